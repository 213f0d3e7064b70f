package columns

import (
	"github.com/wardrota/wardrota/solver/internal/rows"
)

// precision says when a relaxation is solved well enough.
type precision struct {
	// The first eager rounds give no bound.
	eager, rounds int
	// gap is in the model's units, and misses in heads.
	gap, misses float64
	// Where they are set, steps is the most that may be spent, and share the most of the race's.
	steps, share float64
	// widens lets it raise the master's effort.
	widens bool
}

// The stiffness is turned so that the counts' misses are worth between these multiples of the mixes'
// gap. Too soft, and the duals creep; too stiff, and the mixes do.
const (
	leastWorthPerGap = 2
	mostWorthPerGap  = 15
	stiffnessStep    = 1.3
	// softest is in the model's units.
	softest = 0.3
)

// sweeps are made between two rounds of pricing.
const sweeps = 20

// relax takes turns at mixing the columns and pricing new ones. It stops early at a bound above
// cutoff, and reports whether the race goes on.
func (c *crew) relax(m *master, cutoff float64, wanted precision) bool {
	started := c.lane.Steps
	for round := 0; ; round++ {
		misses, worth, ok := c.sweep(m)
		if !ok {
			return false
		}
		gap, ok := c.priceAll(m, m.effort, round < wanted.eager)
		if !ok || m.likely > cutoff {
			return ok
		}
		solved := gap <= wanted.gap*m.unit && misses <= wanted.misses
		if solved && round < wanted.eager {
			wanted.eager = 0
			continue
		}
		if wanted.widens && round >= wanted.eager && (solved || round%widenEvery == 0) && c.widen(m, gap) {
			solved = false
		}
		if solved || round+1 >= wanted.rounds || c.overspent(started, wanted) {
			return true
		}
		m.turnStiffness(worth, gap)
	}
}

// widenEvery is the number of rounds from one trial of a wider beam to the next.
const widenEvery = 20

// widen keeps a wider beam if it finds far more than the usual one has just found.
func (c *crew) widen(m *master, gap float64) bool {
	const widest = 256
	if m.effort.Width >= widest || m.likely-m.bound <= gap+m.unit {
		return false
	}
	wider := rows.Effort{Passes: m.effort.Passes + 1, Width: 4 * m.effort.Width}
	if found, ok := c.priceAll(m, wider, false); !ok || found <= 2*gap+m.unit {
		return false
	}
	m.effort = wider
	return true
}

// sharpen raises the bound where pricing was not exact, by wider beams, within some steps.
func (c *crew) sharpen(m *master, steps float64) {
	started, effort := c.lane.Steps, m.effort
	for cost := 0.0; m.likely-m.bound > rootPrecision.gap*m.unit && effort.Width < widestBeam && float64(c.lane.Steps-started)+2*cost < steps; {
		effort = rows.Effort{Passes: effort.Passes + 4, Width: 4 * effort.Width}
		before := c.lane.Steps
		if _, ok := c.priceAll(m, effort, false); !ok {
			return
		}
		cost = float64(c.lane.Steps - before)
	}
}

const widestBeam = 4096

func (c *crew) overspent(started int64, wanted precision) bool {
	spent := float64(c.lane.Steps - started)
	return wanted.steps > 0 && spent >= wanted.steps || wanted.share > 0 && spent >= wanted.share*(spent+c.lane.StepsExpected())
}

func (m *master) turnStiffness(worth, gap float64) {
	switch {
	case worth > mostWorthPerGap*gap:
		m.stiffness = min(m.stiffness*stiffnessStep, m.book.Unfilled)
	case worth < leastWorthPerGap*gap:
		m.stiffness = max(m.stiffness/stiffnessStep, softest*m.unit)
	}
	m.refresh(m.live)
}

// sweep rebalances every member some times, and moves the duals after each.
func (c *crew) sweep(m *master) (misses, worth float64, ok bool) {
	for range sweeps {
		start := c.random.IntN(len(m.members))
		for i := range m.members {
			c.work += m.rebalance(&m.members[(start+i)%len(m.members)], c.weights)
		}
		misses, worth = m.stepDuals()
		if c.work += int64(6 * len(m.live)); !c.goOn() {
			return 0, 0, false
		}
	}
	return misses, worth, true
}
