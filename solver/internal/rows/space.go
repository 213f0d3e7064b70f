package rows

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

// Space is the rows that are open to one person. A search in it folds tallies into its graph and
// tunes their multipliers, so it belongs to one goroutine at a time.
type Space struct {
	book      *Book
	cellCosts []float64
	graph     *graph
	// loose are the tallies that the graph does not know of.
	loose []looseTally
}

type looseTally struct {
	*tally
	// multipliers are by window. They are nil until a search has broken the tally.
	multipliers []multiplier
	// view is nil until it is needed on this graph. Then the tally is known not to fold into it.
	view *view
}

// Open returns all of a person's rows, or nil if their hard rules leave none. If halted returns
// true, it hurries by leaving rules out.
func (f *Finder) Open(book *Book, person int, halted func() bool) *Space {
	p := &book.people[person]
	a := book.automatonOf(p)
	if a.once.Do(func() { a.build(&f.builder, book, p, halted) }); a.graph == nil {
		return nil
	}
	s := &Space{book: book, cellCosts: p.cellCosts, graph: a.graph}
	for _, t := range p.tallies {
		if t.longest <= max(a.memory, 1) {
			s.loose = append(s.loose, looseTally{tally: t})
		}
	}
	return f.Restrict(s, book.allowed[person])
}

// Restrict returns the rows of a space that keep to some values on each day, or nil if it is plain
// that none does.
func (f *Finder) Restrict(s *Space, domains []solver.Set) *Space {
	g := f.builder.restrict(s.graph, domains)
	if f.Work += int64(len(s.graph.events)); g == nil {
		return nil
	}
	restricted := s.Clone()
	if g != s.graph {
		f.Work += buildingWork * int64(len(f.builder.edges))
		restricted.take(g)
	}
	return restricted
}

// Clone returns a space that can be searched without changing this one.
func (s *Space) Clone() *Space {
	clone := *s
	clone.loose = slices.Clone(s.loose)
	for i := range clone.loose {
		clone.loose[i].multipliers = slices.Clone(clone.loose[i].multipliers)
	}
	return &clone
}

// Edges returns the size of the space's graph, which a search's time and memory go by.
func (s *Space) Edges() int { return len(s.graph.edges) }

func (s *Space) take(g *graph) {
	s.graph = g
	for i := range s.loose {
		s.loose[i].view = nil
	}
}

// Cost returns what a row costs by the person's own rules. It is infinite outside the space.
func (s *Space) Cost(row []solver.Value) (cost float64) {
	path, node := make([]int32, len(row)), s.graph.root()
	for day, value := range row {
		edges := s.graph.from(node)
		at := slices.IndexFunc(edges, func(e edge) bool { return s.graph.events[e.event].value == value })
		if at < 0 {
			return never
		}
		node, path[day] = edges[at].to, edges[at].event
		e := &s.graph.events[path[day]]
		cost += e.cost + s.cellCosts[e.cell]
	}
	for _, t := range s.loose {
		for i := range t.windows {
			cost += t.windows[i].cost(t.count(&t.windows[i], s.graph, path))
		}
	}
	return cost
}

// count returns a window's count along a path, which is an event for each day.
func (t *tally) count(w *window, g *graph, path []int32) float64 {
	var count int32
	for _, e := range path[w.first : w.last+1] {
		count += t.amount(&g.events[e])
	}
	return float64(count)
}
