package genetic

import (
	"slices"

	"github.com/wardrota/wardrota/solver/internal/population"
)

// breeder is one thread's population.
type breeder struct {
	settings
	bench             *population.Bench
	parents, children []*population.Member
}

func newBreeder(s settings, bench *population.Bench, members []*population.Member) *breeder {
	g := &breeder{settings: s, bench: bench, parents: members}
	for _, member := range members {
		g.children = append(g.children, member.Clone())
	}
	return g
}

func (g *breeder) generation() {
	// Children come after the elites, so reversing lets a child displace an elite that it equals.
	slices.Reverse(g.parents)
	slices.SortStableFunc(g.parents, func(a, b *population.Member) int { return a.Score.Compare(b.Score) })
	g.keepElites()
	choose := g.selector()
	for _, child := range g.children[g.elites:] {
		if g.bench.Stopped() {
			return
		}
		g.breed(child, choose(), choose())
	}
	g.parents, g.children = g.children, g.parents
}

// keepElites is elitism: the best parents live on unchanged.
func (g *breeder) keepElites() {
	for i, elite := range g.parents[:g.elites] {
		g.children[i].CopyFrom(elite)
	}
}

func (g *breeder) breed(child, mother, father *population.Member) {
	b := g.bench
	if b.Float64() < g.crossoverRate {
		cross(b.Rand, g.crossover, child.Grid, mother.Grid, father.Grid)
		b.Load(child.Grid)
		b.RepairCover()
	} else {
		b.Load(mother.Grid)
	}
	if b.Float64() < g.inversionRate {
		first, end := stretch(b.Rand, b.Staff)
		invertColumn(b, b.IntN(b.Days), first, end)
	}
	if b.Float64() < g.mutationRate {
		mutateWrongGene(b)
	}
	if b.Float64() < g.searchRate {
		searchNeighbourhood(b, g.searchPatience)
	}
	b.Store(child)
}

// invertColumn reverses the order of a day's values among the staff from first to before end,
// which keeps the day's head counts. A pair that may not have each other's values stays.
func invertColumn(b *population.Bench, day, first, end int) {
	for top, bottom := first, end-1; top < bottom; top, bottom = top+1, bottom-1 {
		b.Trade(top, bottom, day)
	}
}

// mutateWrongGene is the targeted mutation.
func mutateWrongGene(b *population.Bench) {
	b.FindViolations()
	if cell, found := b.WrongCell(); found {
		b.Mutate(cell)
	}
}

// searchNeighbourhood gives wrong genes their best values until so many in a row were no better.
func searchNeighbourhood(b *population.Bench, patience int) {
	b.FindViolations()
	for failures := 0; failures < patience; failures++ {
		cell, found := b.WrongCell()
		if !found {
			return
		}
		if b.Improve(cell) {
			b.FindViolations()
			failures = -1
		}
	}
}
