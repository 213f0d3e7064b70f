// Package anneal solves rostering problems by simulated annealing.
//
// Each thread works alone, in rounds that grow longer, so that a good roster is at hand early and
// most of the time still goes into one slow cooling. A round first mends hard rules and cover,
// blind to soft costs, and then cools on the soft costs. It measures its temperatures on the
// roster before it, and prices broken rules by how long they stay broken.
package anneal

import (
	"context"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/cells"
	"github.com/wardrota/wardrota/solver/internal/incremental"
	"github.com/wardrota/wardrota/solver/internal/parameters"
	"github.com/wardrota/wardrota/solver/internal/race"
)

const (
	firstRoundStepsPerCell = 100
	roundGrowth            = 4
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
	floor := race.Floor(problem, allowed)
	space := newSpace(problem, allowed)
	start := cells.Fit(allowed, options.Start)
	whole := incremental.Compile(problem)
	strict := incremental.Compile(cells.Rewrite(problem, func(rule *solver.Rule) bool { return rule.Level != solver.Soft }))

	return r.Run(floor, func(lane *race.Lane) {
		c := chain{
			lane: lane, mover: mover{space: space, random: *lane.Random}, floor: floor, scratch: start.Clone(),
			whole: incremental.NewState(whole, start), strict: incremental.NewState(strict, start),
		}
		lane.Offer(c.whole)
		for steps := float64(firstRoundStepsPerCell * max(len(space.open), 10)); lane.Checkpoint(); steps *= roundGrowth {
			c.round(steps)
		}
	}), nil
}

// CheckParameters refuses any parameter: the annealer has nothing to tune.
func CheckParameters(given map[string]string) error { return parameters.Read(given).Err() }
