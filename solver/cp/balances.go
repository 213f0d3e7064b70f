package cp

import (
	"math"

	"github.com/wardrota/wardrota/solver"
)

// shave keeps a bound below the true measure whatever the order of floating-point operations.
const shave = 1e-9

func (r ruleModel) addBalance(balance *solver.Balance) {
	if len(balance.Members) < 2 {
		return
	}
	meter, c := r.newMeter(balance.Patterns), &evenness{Balance: balance, rule: r.rule}
	for _, member := range balance.Members {
		l := &load{sum{meter, member.Person, 0, r.days - 1, r.newTally()}, c}
		r.watchSum(r.post(l), &l.sum)
		c.sums = append(c.sums, &l.sum)
	}
	c.id = r.post(c)
}

// load has no price. It keeps the span of one member's sum up to date for its balance.
type load struct {
	sum
	of *evenness
}

func (l *load) bound(s *store) int64 {
	wasLow, wasHigh := l.remembered(s)
	if low, high := l.measure(s); low != wasLow || high != wasHigh {
		s.wake(l.of.id)
	}
	return 0
}

func (*load) filter(*store, int64) {}

// evenness is a balance.
type evenness struct {
	*solver.Balance
	rule *solver.Rule
	sums []*sum // by member
	id   int32
}

// outline sums up the spans of the members' loads.
type outline struct {
	highestLow, lowestHigh, highest float64
	lowMean, highMean               float64
	settled                         bool
}

func (c *evenness) load(member int, amount int64) float64 {
	return c.rule.Units(c.Members[member].Carried+amount) / c.Members[member].Share
}

func (c *evenness) span(s *store, member int) (low, high float64) {
	least, most := c.sums[member].remembered(s)
	return c.load(member, least), c.load(member, most)
}

func (c *evenness) outline(s *store) outline {
	o := outline{lowestHigh: math.Inf(1), settled: true}
	for member := range c.sums {
		low, high := c.span(s, member)
		o.highestLow, o.lowestHigh, o.highest = max(o.highestLow, low), min(o.lowestHigh, high), max(o.highest, high)
		o.lowMean, o.highMean, o.settled = o.lowMean+low, o.highMean+high, o.settled && low == high
	}
	o.lowMean, o.highMean = o.lowMean/float64(len(c.sums)), o.highMean/float64(len(c.sums))
	return o
}

func (c *evenness) bound(s *store) int64 {
	o := c.outline(s)
	gap := o.highestLow - o.lowestHigh
	switch {
	case c.Measure == solver.Range:
		return c.priceOfGap(o, gap)
	case c.Measure == solver.Entropy && o.settled && gap > 0:
		return c.price(c.entropy(s, o.lowMean) - shave)
	}
	// The loads above the mean make up half of the deviation, and so do those below it.
	var above, below float64
	for member := range c.sums {
		low, high := c.span(s, member)
		above, below = above+max(low-o.highMean, 0), below+max(o.lowMean-high, 0)
	}
	return c.priceOfGap(o, max(gap, 2*above, 2*below))
}

func (c *evenness) entropy(s *store, mean float64) float64 {
	var total float64
	for member := range c.sums {
		load, _ := c.span(s, member)
		total += (load + 1) * math.Log(load+1)
	}
	return c.entropyScale(mean)*total - 1e4
}

func (c *evenness) entropyScale(mean float64) float64 {
	return 1e4 / (float64(len(c.sums)) * (mean + 1) * math.Log(mean+1))
}

// priceOfGap bounds the price of loads whose range, or for the other measures whose deviation, is at
// least gap. A deviation is never below the range.
func (c *evenness) priceOfGap(o outline, gap float64) int64 {
	switch {
	case gap <= 0:
		return 0
	case c.Measure == solver.Range:
		return c.price(gap)
	case c.Measure == solver.Deviation:
		return c.price(gap - shave)
	}
	// (P+1) ln(P+1) curves by at least 1/(highest+1), and the squared distances sum to gap²/N or more.
	return c.price(c.entropyScale(o.highMean)*gap*gap/float64(2*len(c.sums))/(o.highest+1) - shave)
}

func (c *evenness) price(measure float64) int64 { return c.rule.Price(solver.CostOf(measure).Float()) }

// filter keeps each load near enough to the highest and the lowest that the others must have.
func (c *evenness) filter(s *store, limit int64) {
	o := c.outline(s)
	if o.settled {
		return
	}
	for member, sum := range c.sums {
		sum.narrow(s, func(low, high int64) bool {
			return c.priceOfGap(o, max(c.load(member, low)-o.lowestHigh, o.highestLow-c.load(member, high))) <= limit
		})
	}
}
