package roster

import (
	"slices"
	"testing"

	"github.com/wardrota/wardrota/solver"
)

func TestAnInstancesNeedIsItsMinimumForEveryone(t *testing.T) {
	least := func(level solver.Level, people int64, day int, staff ...int) solver.Rule {
		cover := solver.Cover{Staff: staff, Values: solver.SetOf(1), Days: []int{day}, Min: people, Max: solver.Unlimited}
		return solver.Rule{Name: "cover", Level: level, Weight: 1, Covers: []solver.Cover{cover}}
	}
	problem := &solver.Problem{Staff: []string{"n01", "n02"}, Days: []string{"1", "2", "3"}, Values: []string{"rest", "D", "N"}}
	need := func(rules ...solver.Rule) []int {
		problem.Rules = rules
		return Describe(problem, solver.NewGrid(2, 3), 0, 3).Shifts[0].Need
	}
	soft := least(solver.Soft, 2, 0, 0, 1)
	if got := need(soft, least(solver.Hard, 1, 1, 0)); !slices.Equal(got, []int{2, 0, 0}) {
		t.Errorf("where gaps are priced, and one minimum is for a group, got %v", got)
	}
	if got := need(soft, least(solver.Staffing, 1, 0, 0, 1)); !slices.Equal(got, []int{1, 0, 0}) {
		t.Errorf("where the soft minimum is only a preference, got %v", got)
	}
}
