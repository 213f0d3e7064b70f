package cp

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

const (
	// firstSize is the cells that a neighbourhood frees at first.
	firstSize = 24
	// resize is the factor by which that grows after a complete search, and shrinks after any other.
	resize = 1.03
)

// shape is a kind of neighbourhood: some people over a span of days.
type shape struct {
	// staff and days bound its height or its width. The other follows from the size.
	staff, days int
	size        float64
}

func newShapes() []shape {
	return []shape{
		{staff: 1, size: firstSize}, {staff: 2, size: firstSize}, {staff: 3, size: firstSize}, {staff: 5, size: firstSize},
		{days: 1, size: firstSize}, {days: 2, size: firstSize}, {days: 4, size: firstSize}, {days: 7, size: firstSize},
	}
}

// searchNeighbourhood frees some cells of the current roster, fixes the others, and searches for a
// roster that is as good or better. Taking one that is as good lets it cross the plateaus of a
// measure such as Range.
func (s *searcher) searchNeighbourhood(sh *shape, failures int64) {
	defer s.undo(s.mark())
	cells := s.choose(sh)
	free := slices.Sorted(slices.Values(cells))
	for cell := range s.domains {
		if len(free) > 0 && free[0] == cell {
			free = free[1:]
			continue
		}
		person, day := cell/s.days, cell%s.days
		s.keep(person, day, solver.SetOf(s.current.Row(person)[day]))
	}
	if s.ceiling = s.current.Score(); !s.ceiling.Legal() {
		s.ceiling.Uncovered, s.ceiling.Soft = unlimited, unlimited
	}
	if !s.propagate() || s.explore(&tree{cells, s.lowestBoundFirst, failures}, 0) {
		sh.size = min(sh.size*resize, float64(len(s.domains)))
	} else {
		sh.size = max(sh.size/resize, 2)
	}
}

func (s *searcher) choose(sh *shape) []int {
	staff, days := sh.staff, sh.days
	if staff == 0 {
		staff = max(int(sh.size)/min(days, s.days), 2)
	} else {
		days = max(int(sh.size)/min(staff, s.staff), 1)
	}
	// A span may hang over an edge, so that the first and last days are freed as often as any.
	from := s.random.IntN(s.days+days-1) - days + 1
	from = max(min(from, s.days-days), 0)
	return s.dayByDay(s.random.Perm(s.staff)[:min(staff, s.staff)], from, min(from+days, s.days)-1)
}
