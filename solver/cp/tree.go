package cp

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/incremental"
	"github.com/wardrota/wardrota/solver/internal/race"
)

// searcher is one thread's search.
type searcher struct {
	*store
	lane   *race.Lane
	random *rand.Rand
	// current is the roster whose neighbourhoods are searched, with its true score.
	current *incremental.State
	leaf    solver.Grid
	// isOver says that another thread has ended the search.
	isOver  func() bool
	stopped bool
}

// tree is one depth-first branch and bound.
type tree struct {
	// cells are chosen in this order: always the first that has more than one value.
	cells []int
	// order lists a cell's values in the order in which to try them.
	order func(person, day int) []solver.Value
	// failures is how many dead ends it may still meet.
	failures int64
}

// explore searches below the store's state, which it leaves as it was, and reports whether it saw
// everything there.
func (s *searcher) explore(t *tree, next int) (complete bool) {
	for next < len(t.cells) && s.domains[t.cells[next]].Len() == 1 {
		next++
	}
	if next == len(t.cells) {
		s.takeLeaf()
		t.failures--
		return true
	}
	person, day := t.cells[next]/s.days, t.cells[next]%s.days
	values := t.order(person, day)
	if len(values) == 0 {
		t.failures--
	}
	for _, value := range values {
		if t.failures <= 0 || !s.step() {
			return false
		}
		before := s.mark()
		s.keep(person, day, solver.SetOf(value))
		complete = true
		if s.propagate() {
			complete = s.explore(t, next+1)
		} else {
			t.failures--
		}
		s.undo(before)
		if !complete {
			return false
		}
	}
	return true
}

// checkpointSteps is the steps between two looks at the clock.
const checkpointSteps = 16

func (s *searcher) step() bool {
	if !s.stopped && (s.lane.Steps%checkpointSteps == 0 || s.lane.StepsAllowed() <= 0) {
		if s.stopped = !s.lane.Checkpoint() || s.isOver(); s.stopped && !s.current.Score().Legal() {
			// A roster that is partly built may be the best that there is.
			s.ceiling = justBelow(s.current.Score())
			s.takeLeaf()
		}
	}
	s.lane.Steps += count(!s.stopped)
	return !s.stopped
}

// takeLeaf moves to the roster in the store if it is under the ceiling, and then wants a better one.
func (s *searcher) takeLeaf() {
	s.copyTo(s.leaf)
	for person, row := range s.leaf {
		for day, value := range row {
			s.current.Set(person, day, value)
		}
	}
	s.lane.Moves++
	changed := s.current.Changed()
	if s.current.Try().Compare(s.ceiling) > 0 || !changed {
		s.current.Discard()
		return
	}
	s.current.Commit()
	s.lane.Offer(s.current)
	s.ceiling = justBelow(s.current.Score())
}

// justBelow returns the ceiling that wants the rosters which beat a score. Those that merely cost
// less are not wanted while a hard rule is broken.
func justBelow(score solver.Score) solver.Score {
	switch {
	case !score.Legal():
		return solver.Score{Hard: score.Hard - 1, Uncovered: unlimited, Soft: unlimited}
	case score.Soft == 0:
		return solver.Score{Uncovered: score.Uncovered - 1, Soft: unlimited}
	}
	score.Soft--
	return score
}

// leastUsedFirst is the paper's value order: the values that the person has had least often on
// earlier days, and among those the highest.
func (s *store) leastUsedFirst(person, day int) []solver.Value {
	row := s.row(person)
	values := row[day].Values()
	var uses [solver.MaxValues]int
	for _, value := range values {
		for _, domain := range row[:day] {
			if domain == solver.SetOf(value) {
				uses[value]++
			}
		}
	}
	slices.SortFunc(values, func(a, b solver.Value) int { return cmp.Or(uses[a]-uses[b], cmp.Compare(b, a)) })
	return values
}

// lowestBoundFirst propagates each value, drops those that fail, and orders the rest by the bound
// that they leave. Ties fall at random.
func (s *searcher) lowestBoundFirst(person, day int) []solver.Value {
	var bounds [solver.MaxValues]solver.Score
	values := slices.DeleteFunc(s.row(person)[day].Values(), func(value solver.Value) bool {
		defer s.undo(s.mark())
		s.keep(person, day, solver.SetOf(value))
		holds := s.propagate()
		bounds[value] = s.bound()
		return !holds
	})
	shuffle(s.random, values)
	slices.SortStableFunc(values, func(a, b solver.Value) int { return bounds[a].Compare(bounds[b]) })
	return values
}

func shuffle[T any](random *rand.Rand, list []T) {
	random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}

// dayByDay is the paper's variable order: the people in turn, on one day after another.
func (m *model) dayByDay(staff []int, from, to int) (cells []int) {
	for day := from; day <= to; day++ {
		for _, person := range staff {
			cells = append(cells, person*m.days+day)
		}
	}
	return cells
}
