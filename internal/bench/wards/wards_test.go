package wards

import (
	"encoding/json"
	"reflect"
	"slices"
	"testing"

	"github.com/wardrota/wardrota/internal/manifest"
	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/anneal"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAClusterWouldTakeTheSmallestAndTheLargest(t *testing.T) {
	for _, staff := range []int{FewestStaff, MostStaff} {
		spec, err := Request(staff)
		must(t, err)
		content, err := json.Marshal(map[string]any{
			"apiVersion": "rostering.wardrota.io/v1alpha1", "kind": "RosterRequest", "metadata": map[string]string{"name": "generated"}, "spec": spec,
		})
		must(t, err)
		var set manifest.Set
		must(t, set.Add("generated.json", content))
		if got := len(set.Requests[0].Spec.Ward.Staff); got != staff {
			t.Errorf("asked for %d staff and got %d", staff, got)
		}
	}
}

func TestCoverCanBeMet(t *testing.T) {
	for _, staff := range []int{FewestStaff, 16, 17, 19, 23, 30, 60} {
		plan, err := FirstSolve(staff)
		must(t, err)
		result, err := anneal.Solve(t.Context(), plan.Problem, solver.Options{StepLimit: 5_000_000, Target: &solver.Score{Soft: solver.MaxCost}})
		if must(t, err); result.Stop != solver.StopTarget {
			t.Errorf("%d staff end at %s", staff, result.Score)
		}
	}
}

func TestARepairIsNeededPricesChangesAndIsTheSameEachTime(t *testing.T) {
	plan, err := Repair(FewestStaff)
	must(t, err)
	if plan.Start == nil || plan.Begun == 0 || plan.Holds() {
		t.Errorf("%d shifts have begun, and the absences %v leave nothing to repair", plan.Begun, plan.Absences)
	}
	if !slices.ContainsFunc(plan.Problem.Rules, func(rule solver.Rule) bool { return rule.Name == "changes" }) {
		t.Error("changes are free")
	}
	afresh, err := newRepair(FewestStaff)
	if must(t, err); !reflect.DeepEqual(afresh.Problem, plan.Problem) || !reflect.DeepEqual(afresh.Start, plan.Start) {
		t.Error("making it again gives another problem")
	}
	if again, _ := Repair(FewestStaff); again != plan {
		t.Error("the published roster was made twice")
	}
}
