package render

import (
	"testing"

	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/solver"
)

func TestTheSummarySaysHowFarFromOptimalARosterCanBe(t *testing.T) {
	for _, c := range []struct {
		bound     *solver.Cost
		uncovered int64
		stop      solver.Stop
		want      string
	}{
		{nil, 0, solver.StopTimeLimit, "Legal, fully covered, cost 40."},
		{new(solver.CostOf(39)), 0, solver.StopTimeLimit, "Legal, fully covered, cost 40, lower bound 39, gap 2.5%."},
		{new(solver.CostOf(40)), 0, solver.StopTimeLimit, "Legal, fully covered, cost 40, optimal."},
		{new(solver.CostOf(40)), 1, solver.StopTimeLimit, "Legal, 1 place unfilled, cost 40, lower bound 40, gap 0%."},
		{new(solver.CostOf(40)), 1, solver.StopOptimal, "Legal, 1 place unfilled, cost 40, optimal."},
	} {
		document := &roster.Document{Cost: 40, Uncovered: c.uncovered}
		document.SetSearch(roster.Search{Stop: string(c.stop)}, c.bound)
		if got := Summary(document); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
