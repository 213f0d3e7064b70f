package solver_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/randomproblem"
)

func TestEffectsAddUpToTheChangeOfScore(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		problem := randomproblem.New(random, 4, 10, 3)
		grid := randomproblem.Grid(random, problem)
		person, day, value := random.IntN(len(grid)), random.IntN(len(grid[0])), solver.Value(random.IntN(len(problem.Values)))
		changed, explainer := grid.Clone(), solver.NewExplainer(problem)
		changed[person][day] = value
		var cost solver.Cost
		var added []int
		for _, effect := range explainer.Effects(grid, person, day, value) {
			if cost += effect.Cost; len(effect.Added) > 0 {
				added = append(added, effect.Rule)
			}
		}
		if want := solver.Evaluate(problem, changed).Score.Soft - solver.Evaluate(problem, grid).Score.Soft; cost != want {
			t.Errorf("seed %d: the effects cost %s, and the change %s", seed, cost, want)
		}
		for _, rule := range explainer.Obstacles(grid, person, day, value) {
			if !slices.Contains(added, rule) {
				t.Errorf("seed %d: rule %d is an obstacle without a violation", seed, rule)
			}
		}
	}
}
