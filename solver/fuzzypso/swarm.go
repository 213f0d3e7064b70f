package fuzzypso

import (
	"math"
	"slices"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/population"
)

// flightPatience is the failed attempts to mend a particle's roster in one iteration.
const flightPatience = 5

// swarm is one thread's particles.
type swarm struct {
	settings
	fitness fuzzyFitness
	bench   *population.Bench
	all     []particle
	gbest   *population.Member
	// aim is the roster that the particle in flight would have if no rule stood in its way.
	aim solver.Grid
}

// particle has a position and a velocity for each open cell. A position is a place among the
// cell's choices: 0 for the first, 1 for the second.
type particle struct {
	roster, pbest      *population.Member
	position, velocity []float32
}

func newSwarm(s settings, fitness fuzzyFitness, b *population.Bench, members []*population.Member) *swarm {
	w := &swarm{settings: s, fitness: fitness, bench: b, gbest: population.Best(members).Clone(), aim: members[0].Grid.Clone()}
	for _, member := range members {
		if !b.Spend(len(b.Open) / 8) {
			break
		}
		p := particle{member, member.Clone(), make([]float32, len(b.Open)), make([]float32, len(b.Open))}
		for i, cell := range b.Open {
			p.position[i], p.velocity[i] = place(b.Choices(cell.Person, cell.Day), member, cell), b.Float32()-0.5
		}
		w.all = append(w.all, p)
	}
	return w
}

func place(choices []solver.Value, member *population.Member, cell population.Cell) float32 {
	return float32(slices.Index(choices, member.Grid[cell.Person][cell.Day]))
}

func (w *swarm) iterate() {
	for _, p := range w.all {
		if !w.bench.Spend(len(w.bench.Open) / 4) {
			return
		}
		w.fly(p)
		w.bench.Load(p.roster.Grid)
		w.followAim()
		w.bench.Mend(flightPatience)
		w.bench.Store(p.roster)
		for _, best := range []*population.Member{p.pbest, w.gbest} {
			if w.fitness.asFit(p.roster.Score, best.Score) {
				best.CopyFrom(p.roster)
			}
		}
	}
}

// fly updates a particle's velocity and position, and aims at the nearest values.
func (w *swarm) fly(p particle) {
	b := w.bench
	gust := w.turbulence / float64(len(b.Open))
	for i, cell := range b.Open {
		choices := b.Choices(cell.Person, cell.Day)
		x, last := p.position[i], float32(len(choices)-1)
		v := w.nextVelocity(p.velocity[i], place(choices, p.pbest, cell)-x, place(choices, w.gbest, cell)-x, b.Float32(), b.Float32())
		if b.Float64() < gust {
			v = float32(b.IntN(len(choices))) - x
		}
		p.position[i] = min(max(x+v, 0), last)
		p.velocity[i] = p.position[i] - x
		w.aim[cell.Person][cell.Day] = choices[int(math.Round(float64(p.position[i])))]
	}
}

// nextVelocity is the paper's equation 9, given the distances to pbest and gbest.
func (s *settings) nextVelocity(velocity, toPbest, toGbest, eta1, eta2 float32) float32 {
	return float32(s.inertia)*velocity + float32(s.c1)*eta1*toPbest + float32(s.c2)*eta2*toGbest
}

// followAim moves the roster on the bench towards the aim, without a loss in hard rules or cover.
// A shift is sought first from colleagues who are to leave it anyway, and then from any.
func (w *swarm) followAim() {
	b := w.bench
	for i, from := 0, b.IntN(max(len(b.Open), 1)); i < len(b.Open) && !b.Stopped(); i++ {
		cell := b.Open[(from+i)%len(b.Open)]
		value := w.aim[cell.Person][cell.Day]
		if value == b.At(cell.Person, cell.Day) {
			continue
		}
		if !b.Steer(cell, value, func(colleague int) bool { return w.aim[colleague][cell.Day] != value }) {
			b.Steer(cell, value, func(colleague int) bool { return w.aim[colleague][cell.Day] == value })
		}
	}
}
