package incremental_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/incremental"
	"github.com/wardrota/wardrota/solver/internal/randomproblem"
)

// stageMove sets a few cells, now and then the same one twice, in both the state and a copy of grid.
func stageMove(random *rand.Rand, problem *solver.Problem, state *incremental.State, grid solver.Grid) solver.Grid {
	next := grid.Clone()
	for range 1 + random.IntN(4) {
		person, first := random.IntN(len(problem.Staff)), random.IntN(len(problem.Days))
		value := solver.Value(random.IntN(len(problem.Values)))
		for day := first; day < min(first+1+random.IntN(6), len(problem.Days)); day++ {
			state.Set(person, day, value)
			next[person][day] = value
		}
	}
	return next
}

func TestEveryMoveScoresAsTheReferenceDoes(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		days := 1 + random.IntN(16)
		if seed%15 == 0 {
			days = 70 // longer than a matcher's word
		}
		problem := randomproblem.New(random, 1+random.IntN(5), days, 2+random.IntN(4))
		if err := problem.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		grid := randomproblem.Grid(random, problem)
		state := incremental.NewState(incremental.Compile(problem), grid)
		if got, want := state.Score(), solver.Evaluate(problem, grid).Score; got != want {
			t.Fatalf("seed %d: first score %v, want %v", seed, got, want)
		}
		for move := range 30 {
			next := stageMove(random, problem, state, grid)
			if random.IntN(10) == 0 {
				state.Discard()
				continue
			}
			if got, want := state.Try(), solver.Evaluate(problem, next).Score; got != want {
				t.Fatalf("seed %d, move %d: tried score %v, want %v", seed, move, got, want)
			}
			if random.IntN(2) == 0 {
				state.Commit()
				grid = next
			} else {
				state.Discard()
			}
		}
		held := grid.Clone()
		state.CopyTo(held)
		if !reflect.DeepEqual(held, grid) || state.Score() != solver.Evaluate(problem, grid).Score {
			t.Fatalf("seed %d: the state holds %v at %v, want %v", seed, held, state.Score(), grid)
		}
	}
}

func TestMovesAllocateNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	problem := randomproblem.New(random, 8, 28, 4)
	for range 5 {
		problem.Rules = append(problem.Rules, randomproblem.New(random, 8, 28, 4).Rules...)
	}
	state := incremental.NewState(incremental.Compile(problem), randomproblem.Grid(random, problem))
	// AllocsPerRun calls this once to warm up, which is when the buffers reach their size.
	allocations := testing.AllocsPerRun(5, func() {
		for move := range 2000 {
			for range 4 {
				state.Set(random.IntN(8), random.IntN(28), solver.Value(random.IntN(4)))
			}
			state.Try()
			if move%2 == 0 {
				state.Commit()
			} else {
				state.Discard()
			}
		}
	})
	if allocations != 0 {
		t.Errorf("2000 moves made %v allocations", allocations)
	}
}
