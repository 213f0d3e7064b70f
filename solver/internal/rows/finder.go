package rows

import (
	"math"
	"slices"

	"github.com/wardrota/wardrota/solver"
)

// Finder searches spaces. It keeps its memory between searches, and belongs to one goroutine.
type Finder struct {
	// Work counts what has been done, in units of the time that it takes to look along one edge.
	Work int64

	builder builder
	beam    beam

	space  *Space
	prices []float64
	answer Answer
	// costs are by event, with the prices and the multipliers.
	costs []float64
	// toGo is by node: the cost of the shortest way on.
	toGo []float64
	path []int32
	// refund is what a path is overcharged by the multipliers, at most.
	refund float64
	// regret is the mean cost of leaving the shortest path at some node.
	regret float64
}

// The work of adding an edge to a graph, and of counting a tally along one.
const (
	buildingWork = 12
	countingWork = 4
)

// Effort bounds a search that cannot be exact at once.
type Effort struct {
	// Passes is the number of shortest paths by which the multipliers are tuned.
	Passes int
	// Width is the most partial rows that the beam keeps on each day.
	Width int
}

// Answer is the outcome of a search.
type Answer struct {
	// Row is nil if none was found below the cutoff.
	Row []solver.Value
	// Cost is the row's, with the prices, or else the cutoff.
	Cost float64
	// Bound is a cost that no row is below. The answer is exact if it equals Cost.
	Bound float64
}

// Best returns the cheapest row that it can find below cutoff. Prices are by day and value.
func (f *Finder) Best(s *Space, prices []float64, cutoff float64, effort Effort) Answer {
	f.space, f.prices, f.answer = s, prices, Answer{Cost: cutoff, Bound: -never}
	for again := true; again; {
		again = f.attempt(effort) && !f.settled()
	}
	f.answer.Bound = min(f.answer.Bound, f.answer.Cost)
	return f.answer
}

func (f *Finder) settled() bool {
	const rounding = 1e-11
	return f.answer.Bound >= f.answer.Cost || f.answer.Cost-f.answer.Bound <= rounding*math.Abs(f.answer.Bound) && f.answer.Bound > -never
}

// attempt searches with the tallies that are known to matter, and reports whether it met another.
func (f *Finder) attempt(effort Effort) (again bool) {
	if f.foldTracked() {
		return true
	}
	for pass := 1; ; pass++ {
		f.shorten()
		if again = f.judge(); again || f.settled() {
			return again
		}
		if pass >= effort.Passes {
			break
		}
		f.tune()
	}
	// The beam's path takes the place of the shortest, which the multipliers must see first.
	f.beam.prepare(f)
	f.tune()
	return f.beam.search(f, effort.Width) && f.judge()
}

// foldTracked folds one tally that has been broken into the graph, if any fits.
func (f *Finder) foldTracked() (folded bool) {
	s := f.space
	for i := range s.loose {
		t := &s.loose[i]
		if t.multipliers == nil || t.view != nil {
			continue
		}
		t.view = newView(s.graph, t.tally)
		f.Work += 2 * countingWork * int64(len(s.graph.edges))
		g, fits := f.builder.fold(s.graph, t.view, s.book.foldLimit)
		switch {
		case !fits:
			continue
		case g == nil:
			t.view, f.answer.Bound = nil, never
		default:
			if g.folds == nil {
				f.Work += 2 * buildingWork * int64(len(g.edges))
			}
			s.loose = slices.Delete(s.loose, i, i+1)
			s.take(g)
		}
		return true
	}
	return false
}

// shorten finds the shortest path with the loose tallies priced by their multipliers.
func (f *Finder) shorten() {
	g := f.space.graph
	f.costs, f.toGo = sized(f.costs, len(g.events)), sized(f.toGo, int(g.root())+1)
	costs, toGo := f.costs, f.toGo
	for i := range g.events {
		e := &g.events[i]
		costs[i] = e.cost + f.space.cellCosts[e.cell] + f.prices[e.cell]
	}
	f.chargeMultipliers()
	toGo[0] = 0
	edges := g.edges
	for node, end := range g.first[2:] {
		least := never
		for _, e := range edges[g.first[node+1]:end] {
			least = min(least, costs[e.event]+toGo[e.to])
		}
		toGo[node+1] = least
	}
	f.Work += int64(len(g.edges) + 2*len(g.events))
	f.answer.Bound = max(f.answer.Bound, toGo[g.root()]-f.refund)

	f.path, f.regret = f.path[:0], 0
	others := 0
	for node := g.root(); node != 0; {
		for _, e := range g.from(node) {
			f.regret += costs[e.event] + toGo[e.to] - toGo[node]
		}
		others += len(g.from(node)) - 1
		e := f.bestEdge(node)
		node, f.path = e.to, append(f.path, e.event)
	}
	f.regret /= float64(max(others, 1))
}

func (f *Finder) bestEdge(node int32) edge {
	edges := f.space.graph.from(node)
	for _, e := range edges[1:] {
		if f.costs[e.event]+f.toGo[e.to] == f.toGo[node] {
			return e
		}
	}
	return edges[0]
}

// judge keeps the path if it is the best row so far. It reports whether the path breaks a tally
// that none has broken before, which is tracked from then on.
func (f *Finder) judge() (news bool) {
	s, cost := f.space, 0.0
	for _, index := range f.path {
		e := &s.graph.events[index]
		cost += e.cost + s.cellCosts[e.cell] + f.prices[e.cell]
	}
	for i := range s.loose {
		t := &s.loose[i]
		for j := range t.windows {
			charge := t.windows[j].cost(t.count(&t.windows[j], s.graph, f.path))
			if cost += charge; charge > 0 && t.multipliers == nil {
				t.multipliers, news = make([]multiplier, len(t.windows)), true
			}
		}
	}
	f.Work += countingWork * int64(len(f.path)*(len(s.loose)+4))
	if cost < f.answer.Cost {
		f.answer.Cost, f.answer.Row = cost, sized(f.answer.Row, len(f.path))
		for day, index := range f.path {
			f.answer.Row[day] = s.graph.events[index].value
		}
	}
	return news
}
