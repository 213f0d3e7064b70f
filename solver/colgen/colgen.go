// Package colgen solves rostering problems by column generation, and proves a lower bound.
//
// All threads price rows for one master until its relaxation is solved. Then each dives from it to
// whole rosters, and searches neighbourhoods of the best one in the same way. A short, cold
// annealing settles what the master leaves out or only approximates: fairness and goals.
package colgen

import (
	"context"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/cells"
	"github.com/wardrota/wardrota/solver/internal/chain"
	"github.com/wardrota/wardrota/solver/internal/columns"
	"github.com/wardrota/wardrota/solver/internal/parameters"
	"github.com/wardrota/wardrota/solver/internal/portfolio"
	"github.com/wardrota/wardrota/solver/internal/race"
)

// Solve is a [solver.Algorithm]. One step is about as much work as one move of the annealer.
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
	team := columns.NewTeam(problem, allowed, options.Threads)
	return r.Run(race.Floor(problem, allowed), func(lane *race.Lane) {
		annealer := model.New(lane, start)
		annealer.MendFirst()
		search := team.Join(lane, annealer, true)
		if ways := search.Ways(); len(ways) > 0 {
			portfolio.Run(lane, ways, search.Prove)
		}
	}), nil
}

// CheckParameters refuses any parameter: there is nothing to tune.
func CheckParameters(given map[string]string) error { return parameters.Read(given).Err() }
