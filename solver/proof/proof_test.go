package proof

import (
	"math/rand/v2"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/randomproblem"
)

func hardProblem(seed uint64, staff, days int) *solver.Problem {
	problem := randomproblem.New(rand.New(rand.NewPCG(seed, 0)), staff, days, 3)
	problem.Rules = problem.Rules[:min(len(problem.Rules), 3)]
	for i := range problem.Rules {
		problem.Rules[i].Level, problem.Rules[i].Goal = solver.Hard, nil
	}
	return problem
}

func TestTheSearchOfARowAgreesWithBruteForce(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(200) {
		alone := hardProblem(seed, 1, 5).Alone(0)
		all := []int{0, 1, 2}[:len(alone.Rules)]
		impossible := newSearch(alone, all, searchBudget).isImpossible()
		verdicts[impossible]++
		if best := randomproblem.Optimum(alone); best.Legal() == impossible {
			t.Errorf("seed %d: impossible is %v, but the best row has %v", seed, impossible, best)
		}
	}
	if verdicts[true] < 20 || verdicts[false] < 20 {
		t.Errorf("the verdicts %v test too little", verdicts)
	}
}

func TestTheNamedRulesAreImpossibleByThemselves(t *testing.T) {
	proofs := 0
	for seed := range uint64(100) {
		problem := hardProblem(seed, 2, 2)
		conflict := Contradiction(problem)
		if conflict == nil {
			continue
		}
		proofs++
		if randomproblem.Optimum(only(problem, conflict.Rules)).Legal() {
			t.Errorf("seed %d: the rules of %+v allow a legal roster", seed, conflict)
		}
	}
	if proofs < 20 {
		t.Errorf("only %d proofs", proofs)
	}
}

func TestASpentBudgetProvesNothing(t *testing.T) {
	alone := &solver.Problem{Staff: []string{"a"}, Days: []string{"1", "2"}, Values: []string{"rest"}, Rules: []solver.Rule{
		{Runs: []solver.Run{{Staff: []int{0}, Values: solver.SetOf(solver.Rest), To: 1, Max: 1}}},
	}}
	if !newSearch(alone, []int{0}, 100).isImpossible() || newSearch(alone, []int{0}, 1).isImpossible() {
		t.Error("want a proof with a budget, and none without")
	}
}
