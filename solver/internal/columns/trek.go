package columns

import (
	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/race"
)

// trek says whose neighbourhoods are searched. It is the best roster's until they yield nothing for
// a while. Then it makes a detour from a new roster, good or not, for as long as that improves.
type trek struct {
	// detour is nil while the trek is at the best roster, which then had the score last.
	detour solver.Grid
	last   solver.Score
	// fruitless counts the searches since the trek last got on.
	fruitless int
}

// patience is how many fruitless searches end a stay at a roster.
const patience = 16

func (t *trek) needsDetour() bool { return t.detour == nil && t.fruitless >= patience }

func (t *trek) takeDetour(from solver.Grid) { t.detour, t.fruitless = from, 0 }

func (t *trek) roster(lane *race.Lane) solver.Grid {
	best, score := lane.Best()
	if score != t.last {
		*t = trek{last: score}
	}
	if t.detour != nil {
		return t.detour
	}
	return best
}

// note takes what a search has found, which is nil for nothing.
func (t *trek) note(found solver.Grid) {
	t.fruitless++
	switch {
	case t.detour == nil:
	case found != nil:
		t.takeDetour(found)
	case t.fruitless >= patience:
		t.takeDetour(nil)
	}
}
