package anneal

import (
	"math"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/incremental"
	"github.com/wardrota/wardrota/solver/internal/race"
)

// epochSteps are made between two looks at the temperature, the prices and the limits.
const epochSteps = 512

// chain is one thread's search.
type chain struct {
	mover
	lane  *race.Lane
	floor solver.Score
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

// round mends and cools in about so many steps, or in all that remain if another round would
// not fit after it.
func (c *chain) round(steps float64) {
	last := c.lane.StepsExpected() < steps*(1+roundGrowth/2)
	if last {
		steps = c.lane.StepsExpected()
	}
	if _, best := c.lane.Best(); !c.isSound(best) {
		c.mend(steps / 2)
	}
	if last {
		steps = math.Inf(1)
	}
	c.cool(steps)
}

// isSound reports whether only the soft cost could be better.
func (c *chain) isSound(score solver.Score) bool {
	return score.Legal() && score.Uncovered <= c.floor.Uncovered
}

// The inverse temperatures at which mending begins and ends, for one unfilled place. At the
// first, one in twenty moves that open a place is taken; at the last, hardly any.
const (
	mendingHot, mendingCold = 3, 12
	hardPerUncovered        = 1.5
)

// mend anneals hard rules and cover alone, and offers the best roster that it meets.
func (c *chain) mend(steps float64) {
	grid, _ := c.lane.Best()
	c.strict.Load(grid)
	c.strict.CopyTo(c.scratch)
	best := c.strict.Score()
	hard := toll{price: hardPerUncovered}
	for schedule := c.newSchedule(steps); !c.isSound(best) && schedule.next(); {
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

// cool anneals the whole score from the best roster so far.
func (c *chain) cool(steps float64) {
	grid, _ := c.lane.Best()
	c.whole.Load(grid)
	hot, cold := c.measureTemperatures()
	hard, uncovered := newToll(hot), newToll(hot)
	for schedule := c.newSchedule(steps); schedule.next(); {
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

func (c *chain) epoch() int64 { return min(epochSteps, c.lane.StepsAllowed()) }

// step proposes a move and makes it with the Metropolis probability.
func (c *chain) step(state *incremental.State, e energy) (made bool) {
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
func (c *chain) try(state *incremental.State) (score solver.Score, found bool) {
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

func (c *chain) uniform() float64 { return float64(c.random.Uint64()>>11) / (1 << 53) }
