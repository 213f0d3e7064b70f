package roster

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/wardrota/wardrota/solver"
)

func TestTheGapIsZeroOnlyAtTheBound(t *testing.T) {
	for _, c := range []struct{ cost, bound, want float64 }{
		{0, 0, 0}, {7, 7, 0}, {200, 150, 25}, {100, 99.93, 0.07}, {3, 2, 33.34}, {1e6, 1e6 - 1e-6, 0.01}, {5, 0, 100}, {0, -1, 0},
	} {
		if got := GapPercent(c.cost, c.bound); got != c.want {
			t.Errorf("from %v down to %v is %v%%, want %v", c.cost, c.bound, got, c.want)
		}
	}
}

func TestJSONHasAGapExactlyWhereItHasABound(t *testing.T) {
	for bound, want := range map[float64]string{
		8: `"lowerBound":8,"gapPercent":20,`, 10: `"lowerBound":10,"gapPercent":0,`, 11: `"uncovered":0,"search"`,
	} {
		document := Document{Cost: 10}
		document.SetSearch(Search{}, new(solver.CostOf(bound)))
		if data, err := json.Marshal(document); err != nil || !strings.Contains(string(data), want) {
			t.Errorf("got %s, want %s: %v", data, want, err)
		}
	}
}

func TestARosterStoredWithOnlyABoundOpensWithItsGap(t *testing.T) {
	document, err := Decode([]byte(`{"formatVersion": 1, "days": ["1"], "cost": 10, "lowerBound": 9}`))
	if err != nil || document.GapPercent == nil || *document.GapPercent != 10 {
		t.Errorf("got %+v: %v", document, err)
	}
}
