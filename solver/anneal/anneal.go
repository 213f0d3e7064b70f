// Package anneal solves rostering problems by simulated annealing, with single changes, swaps
// between two people and swaps of blocks of days. Each thread works alone, and sets its own
// temperatures from the problem.
package anneal

import (
	"context"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/cells"
	"github.com/wardrota/wardrota/solver/internal/chain"
	"github.com/wardrota/wardrota/solver/internal/parameters"
	"github.com/wardrota/wardrota/solver/internal/race"
)

// Solve is a [solver.Algorithm]. One step is one proposed move.
func Solve(ctx context.Context, problem *solver.Problem, options solver.Options) (solver.Result, error) {
	r, err := race.Start(ctx, problem, options)
	if err != nil {
		return solver.Result{}, err
	}
	if err := CheckParameters(options.Parameters); err != nil {
		return solver.Result{}, err
	}
	allowed := problem.Allowed()
	model, start := chain.Compile(problem, allowed), cells.Fit(allowed, options.Start)
	return r.Run(race.Floor(problem, allowed), func(lane *race.Lane) { model.New(lane, start).Run() }), nil
}

// CheckParameters refuses any parameter: the annealer has nothing to tune.
func CheckParameters(given map[string]string) error { return parameters.Read(given).Err() }
