// Package chain is one thread's simulated annealing.
//
// It works in rounds that grow longer, so that a good roster is at hand early and most of the time
// still goes into one slow cooling. A round first mends hard rules and cover, blind to soft costs,
// and then cools on the soft costs. It measures its temperatures on the roster before it, and
// prices broken rules by how long they stay broken.
package chain

import (
	"math"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/cells"
	"github.com/wardrota/wardrota/solver/internal/incremental"
	"github.com/wardrota/wardrota/solver/internal/race"
)

// epochSteps are made between two looks at the temperature, the prices and the limits.
const epochSteps = 512

const (
	firstRoundStepsPerCell = 100
	roundGrowth            = 4
)

// Chain searches from its lane's best roster.
type Chain struct {
	mover
	lane       *race.Lane
	roundSteps float64
	// whole scores every rule; strict leaves out the soft ones.
	whole, strict *incremental.State
	scratch       solver.Grid
}

// energy prices the parts of a score, in multiples of the temperature.
type energy struct{ hard, uncovered, soft, overshoot float64 }

func (e energy) rise(state *incremental.State, to solver.Score) float64 {
	from := state.Score()
	return e.hard*float64(to.Hard-from.Hard) + e.uncovered*float64(to.Uncovered-from.Uncovered) +
		e.soft*float64(to.Soft-from.Soft) + e.overshoot*state.OvershootRise()
}

// Offer scores a roster that was found in some other way, and offers it to the lane.
func (c *Chain) Offer(grid solver.Grid) {
	cells.Load(c.whole, grid)
	c.lane.Moves++
	c.lane.Offer(c.whole)
}

// Run makes rounds until the race ends.
func (c *Chain) Run() {
	for c.lane.Checkpoint() {
		c.round()
	}
}

// RoundSteps returns about how many steps the next round takes.
func (c *Chain) RoundSteps() float64 { return c.roundSteps }

// round mends and cools. It takes all the steps that remain if another round would not fit after it.
func (c *Chain) round() {
	steps := c.roundSteps
	c.roundSteps *= roundGrowth
	last := c.lane.StepsExpected() < steps*(1+roundGrowth/2)
	if last {
		steps = c.lane.StepsExpected()
	}
	c.Mend(steps/2, 1)
	if last {
		steps = math.Inf(1)
	}
	best, _ := c.lane.Best()
	c.Cool(best, steps, 0)
}

// MendFirst is the mending before other methods, for which it leaves most of the time.
func (c *Chain) MendFirst() {
	const share = 0.3
	c.Mend(c.roundSteps, share)
}

// isSound reports whether only the soft cost could be better.
func (c *Chain) isSound(score solver.Score) bool {
	return score.Legal() && score.Uncovered <= c.lane.Floor().Uncovered
}

// The inverse temperatures at which mending begins and ends, for one unfilled place. At the
// first, one in twenty moves that open a place is taken; at the last, hardly any.
const (
	mendingHot, mendingCold = 3, 12
	hardPerUncovered        = 1.5
)

// Mend anneals hard rules and cover alone, and offers the best roster that it meets. It takes at most
// so many steps, and about that share of the race's.
func (c *Chain) Mend(steps, share float64) {
	grid, score := c.lane.Best()
	if c.isSound(score) {
		return
	}
	c.strict.Load(grid)
	c.strict.CopyTo(c.scratch)
	best := c.strict.Score()
	hard := toll{price: hardPerUncovered}
	for schedule := c.newSchedule(steps, share); !c.isSound(best) && schedule.next(); {
		coldness := geometric(mendingHot, mendingCold, schedule.progress)
		hard.adjust(c.strict.Score().Hard > best.Hard && best.Legal(), hardPerUncovered)
		e := energy{hard: coldness * hard.price, uncovered: coldness}
		if best.Hard > 0 {
			// Where cover can be had only by breaking rules, legality must come to win.
			e.hard *= geometric(1, 8, schedule.progress)
		}
		for range c.epoch() {
			if c.step(c.strict, e) && c.strict.Score().Compare(best) < 0 {
				best = c.strict.Score()
				c.strict.CopyTo(c.scratch)
			}
		}
	}
	c.whole.Load(c.scratch)
	c.lane.Offer(c.whole)
}

// Cool anneals the whole score from a roster. It skips the hottest part of the way: none at 0,
// and all at 1.
func (c *Chain) Cool(grid solver.Grid, steps, skip float64) {
	c.whole.Load(grid)
	hot, cold := c.measureTemperatures()
	hot = geometric(hot, cold, skip)
	hard, uncovered := newToll(hot), newToll(hot)
	for schedule := c.newSchedule(steps, 1); schedule.next(); {
		temperature := geometric(hot, cold, schedule.progress)
		e := energy{hard: hard.price / temperature, uncovered: uncovered.price / temperature, soft: 1 / temperature}
		// The pull towards unmet goals fades, so that one out of reach does not distort the end.
		e.overshoot = max(1-2*schedule.progress, 0) / temperature
		for range c.epoch() {
			if c.step(c.whole, e) {
				c.lane.Offer(c.whole)
			}
		}
		_, best := c.lane.Best()
		now := c.whole.Score()
		hard.adjust(now.Hard > best.Hard, temperature)
		uncovered.adjust(now.Uncovered > best.Uncovered, temperature)
	}
}

func (c *Chain) epoch() int64 { return min(epochSteps, c.lane.StepsAllowed()) }

// step proposes a move and makes it with the Metropolis probability.
func (c *Chain) step(state *incremental.State, e energy) (made bool) {
	score, found := c.try(state)
	if !found {
		return false
	}
	// Past this rise the chance is below one in a hundred million, and not worth an exponential.
	const hopeless = 19
	if rise := e.rise(state, score); rise > 0 && (rise > hopeless || c.uniform() >= math.Exp(-rise)) {
		state.Discard()
		return false
	}
	state.Commit()
	return true
}

// try leaves a scored move on the state, unless the proposal changed nothing.
func (c *Chain) try(state *incremental.State) (score solver.Score, found bool) {
	c.lane.Steps++
	if len(c.open) == 0 {
		return score, false
	}
	if c.propose(state); !state.Changed() {
		return score, false
	}
	c.lane.Moves++
	return state.Try(), true
}

func (c *Chain) uniform() float64 { return float64(c.random.Uint64()>>11) / (1 << 53) }
