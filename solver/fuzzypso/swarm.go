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
	// aim is the rounded position of the particle in flight, before any repair.
	aim solver.Grid
	// roster is the aim once repaired.
	roster *population.Member
}

// particle has a position and a velocity for each open cell. A position is a place among the
// cell's choices: 0 for the first, 1 for the second.
type particle struct {
	pbest              *population.Member
	position, velocity []float32
}

func newSwarm(s settings, fitness fuzzyFitness, b *population.Bench, members []*population.Member) *swarm {
	w := &swarm{settings: s, fitness: fitness, bench: b}
	w.gbest, w.roster, w.aim = population.Best(members).Clone(), members[0].Clone(), members[0].Grid.Clone()
	for _, member := range members {
		if !b.Spend(len(b.Open) / 8) {
			break
		}
		p := particle{member, make([]float32, len(b.Open)), make([]float32, len(b.Open))}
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
		w.bench.Load(w.aim)
		w.bench.RepairCover()
		w.bench.Mend(flightPatience)
		w.bench.Store(w.roster)
		for _, best := range []*population.Member{p.pbest, w.gbest} {
			if w.fitness.asFit(w.roster.Score, best.Score) {
				best.CopyFrom(w.roster)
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
		// Without a gust now and then, a swarm that has gathered never tries another value.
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
