package alternatives_test

import (
	"context"
	"slices"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/alternatives"
	"github.com/wardrota/wardrota/solver/anneal"
)

// oneCheapest needs one of three people on each of four days. They cost 0, 1 and 2 a day, so
// every seed gives all four days to the first.
func oneCheapest() *solver.Problem {
	days, work := []int{0, 1, 2, 3}, solver.SetOf(1)
	costs := solver.Rule{Level: solver.Soft, Weight: 1}
	for person := 1; person < 3; person++ {
		costs.Bans = append(costs.Bans, solver.Ban{Staff: []int{person}, Pattern: solver.Pattern{Starts: days, Sequence: []solver.Set{work}, Amount: int64(person)}})
	}
	return &solver.Problem{
		Staff: []string{"a", "b", "c"}, Days: []string{"1", "2", "3", "4"}, Values: []string{"rest", "day"},
		Rules: []solver.Rule{costs, {Level: solver.Staffing, Covers: []solver.Cover{{Staff: []int{0, 1, 2}, Values: work, Days: days, Min: 1, Max: 1}}}},
	}
}

func TestASingleOptimumStillGetsAnAlternative(t *testing.T) {
	found, err := alternatives.Find(t.Context(), anneal.Solve, oneCheapest(), solver.Options{StepLimit: 100_000}, alternatives.Wanted{Count: 2, Percent: 50})
	if err != nil {
		t.Fatal(err)
	}
	// Half of the shifts must move, and the cheapest way is to the second person.
	if len(found) != 2 || found[0].Score != (solver.Score{}) || found[1].Score != (solver.Score{Soft: 2 * solver.CostUnit}) {
		t.Fatalf("got %+v, want costs of 0 and 2", found)
	}
	if found[1].LowerBound != nil || found[1].Stop == solver.StopOptimal {
		t.Error("the bound of the restricted problem was passed on")
	}
}

func TestACancelledSearchStillGivesOneRoster(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	runs := 0
	counted := func(ctx context.Context, problem *solver.Problem, options solver.Options) (solver.Result, error) {
		runs++
		return anneal.Solve(ctx, problem, options)
	}
	found, err := alternatives.Find(ctx, counted, oneCheapest(), solver.Options{StepLimit: 100_000}, alternatives.Wanted{Count: 3, Percent: 50})
	if err != nil || len(found) != 1 || runs != 1 {
		t.Errorf("got %d rosters from %d runs (%v)", len(found), runs, err)
	}
}

func TestChooseSkipsNearCopiesAndIllegalRosters(t *testing.T) {
	results := []solver.Result{
		{Grid: solver.Grid{{1, 1, 0, 0}, {0, 0, 1, 1}, {0, 0, 0, 0}}, Score: solver.Score{Soft: 2}},
		{Grid: solver.Grid{{1, 1, 1, 0}, {0, 0, 0, 1}, {0, 0, 0, 0}}, Score: solver.Score{Soft: 1}},
		{Grid: solver.Grid{{1, 1, 1, 1}, {0, 0, 0, 0}, {0, 0, 0, 0}}},
		{Grid: solver.Grid{{0, 0, 0, 0}, {0, 0, 0, 0}, {1, 1, 1, 1}}, Score: solver.Score{Hard: 1}},
	}
	if got := alternatives.Choose(oneCheapest(), results, alternatives.Wanted{Count: 4, Percent: 50}); !slices.Equal(got, []int{2, 0}) {
		t.Errorf("chose %v", got)
	}
}
