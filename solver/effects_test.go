package solver_test

import (
	"math/rand/v2"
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
		changed := grid.Clone()
		changed[person][day] = value
		want, before := solver.Evaluate(problem, changed).Rules, solver.Evaluate(problem, grid).Rules
		for _, effect := range solver.Effects(problem, grid, person, day, value) {
			rule := &before[effect.Rule]
			rule.Cost += effect.Cost
			rule.Violations += len(effect.Added) - len(effect.Removed)
		}
		for i, got := range before {
			if got.Cost != want[i].Cost || got.Violations != want[i].Violations {
				t.Errorf("seed %d, rule %d: the effects lead to %+v, and the change to %+v", seed, i, got, want[i])
			}
		}
	}
}
