package cells_test

import (
	"reflect"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/cells"
)

func TestFitReplacesOnlyWhatIsBarred(t *testing.T) {
	// The last cell has no allowed value, and so may keep any.
	problem := &solver.Problem{Values: []string{"rest", "early", "late"}}
	domains := cells.DomainsOf(problem, [][]solver.Set{{solver.SetOf(0, 2), solver.SetOf(1), {}}})
	if got := cells.Fit(domains, solver.Grid{{2, 2, 2}}); !reflect.DeepEqual(got, solver.Grid{{2, 1, 2}}) {
		t.Errorf("late shifts became %v", got)
	}
	if got := cells.Fit(domains, nil); !reflect.DeepEqual(got, solver.Grid{{0, 1, 0}}) {
		t.Errorf("days off became %v", got)
	}
}
