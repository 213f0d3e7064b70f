package cli

import (
	"strings"
	"testing"

	"github.com/wardrota/wardrota/solver"
)

func TestTheProgressLineShowsTheGapOfALegalRoster(t *testing.T) {
	cost, bound := solver.CostOf(40), new(solver.CostOf(39))
	for want, best := range map[string]solver.Result{
		"  cost 40.00  ":                                     {Score: solver.Score{Soft: cost}},
		"  cost 40.00, bound 39.00, gap 2.50%  ":             {Score: solver.Score{Soft: cost}, LowerBound: bound},
		"  cost 40.00, 2 unfilled, bound 40.00, gap 0.00%  ": {Score: solver.Score{Uncovered: 2, Soft: cost}, LowerBound: &cost},
		"  not legal yet  ":                                  {Score: solver.Score{Hard: 1, Soft: cost}, LowerBound: bound},
	} {
		var terminal strings.Builder
		(&progressLine{&terminal, "auto"}).show(best)
		if !strings.Contains(terminal.String(), want) {
			t.Errorf("got %q, want %q", terminal.String(), want)
		}
	}
}
