package dpsomo

import (
	"github.com/wardrota/wardrota/solver/internal/population"
)

// The swarms, named for their update rules.
const (
	columnSwarm = iota
	cellSwarm
	velocitySwarm
	swarms
)

// flight is one thread's three swarms.
type flight struct {
	settings
	bench *population.Bench
	all   []particle
	// lbest is each swarm's best position so far, and gbest the best of all.
	lbest [swarms]*population.Member
	gbest *population.Member
}

type particle struct {
	*population.Member
	swarm int
	// velocity has an entry for each open cell, in the velocity swarm only.
	velocity []float32
}

func newFlight(s settings, bench *population.Bench, members []*population.Member) *flight {
	f := &flight{settings: s, bench: bench, gbest: population.Best(members).Clone()}
	for i, member := range members {
		p := particle{Member: member, swarm: i % swarms}
		if p.swarm == velocitySwarm {
			p.velocity = make([]float32, len(bench.Open))
		}
		if i < swarms {
			f.lbest[p.swarm] = member.Clone()
		}
		f.lbest[p.swarm].Follow(member)
		f.all = append(f.all, p)
	}
	return f
}

// iterate takes each particle through the paper's three levels. The position is scored after
// mutation too, or the update would copy over a good mutation before anyone had seen it.
func (f *flight) iterate() {
	for _, p := range f.all {
		if f.bench.Stopped() {
			return
		}
		f.bench.Load(p.Grid)
		f.mutate()
		f.evaluate(p)
		f.updatePosition(p)
		f.bench.RepairCover()
		f.evaluate(p)
	}
}

func (f *flight) evaluate(p particle) {
	f.bench.Store(p.Member)
	f.lbest[p.swarm].Follow(p.Member)
	f.gbest.Follow(p.Member)
}

// mutate changes cells that the violation matrix blames: on average, mutationRate of all the open ones.
func (f *flight) mutate() {
	b := f.bench
	b.FindViolations()
	expected := f.mutationRate * float64(len(b.Open))
	for range int(expected*(0.5+b.Float64()) + b.Float64()) {
		if cell, found := b.WrongCell(); found {
			b.Improve(cell)
		}
	}
}

// updatePosition leaves the particle's next position on the bench, which must hold its present one.
func (f *flight) updatePosition(p particle) {
	b, leader := f.bench, f.gbest
	if b.IntN(2) == 0 {
		leader = f.lbest[p.swarm]
	}
	if p.Distance(leader) < f.collisionDistance {
		f.avoidCollision(p)
		return
	}
	switch p.swarm {
	case columnSwarm:
		copyColumns(b.Rand, p.Grid, leader.Grid, f.copyRate)
	case cellSwarm:
		copyCells(b.Rand, p.Grid, leader.Grid, f.copyRate)
	case velocitySwarm:
		f.followVelocity(b.Rand, b.Open, p, f.gbest.Grid, f.lbest[p.swarm].Grid)
	}
	b.Load(p.Grid)
}

// avoidCollision turns a particle away from the leader that it has all but reached. On a grid,
// away is any other value.
func (f *flight) avoidCollision(p particle) {
	for i := range p.velocity {
		p.velocity[i] = -p.velocity[i]
	}
	if cell, found := f.bench.WrongCell(); found {
		f.bench.Mutate(cell)
	}
}
