package incremental

import (
	"fmt"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/amounts"
)

// counter is a sum that is priced: a window of a total, a head count, or a balance's load.
type counter struct {
	bounds          []bound
	balance, member int32
}

const noBalance = -1

type bound struct {
	tariff
	least, most int64
	scale       float64
}

func (b *bound) miss(value int64) int64 { return max(b.least-value, value-b.most, 0) }

func (b *bound) price(miss int64) int64 { return b.rule.Price(float64(miss) / b.scale) }

type count struct{ value, pending int64 }

type movedCount struct {
	counter int32
	value   int64
}

// gauge feeds one person's occurrences of some patterns to the counters of their windows.
type gauge struct {
	amounts      []int64   // by day and value, for the patterns of one day
	windows      [][]int32 // by day, as offsets from firstCounter
	firstCounter int32
}

// group is the people who count towards some covers.
type group struct {
	counters [][]int32 // by day and value
	byShift  map[shiftDay]int32
}

type shiftDay struct {
	values solver.Set
	day    int
}

func (c *compiler) addTotal(total solver.Total, t tariff) {
	amounts := c.dailyAmounts(total.Patterns)
	spans := make([][]span, c.staff)
	counters := make([][]counter, c.staff)
	for _, limit := range total.Limits {
		bounds := []bound{{t, limit.Min, limit.Max, float64(max(t.rule.Scale, 1))}}
		for _, person := range limit.Staff {
			spans[person] = append(spans[person], span{int32(limit.From), int32(limit.To + 1)})
			counters[person] = append(counters[person], counter{bounds: bounds, balance: noBalance})
		}
	}
	for person := range c.staff {
		if len(spans[person]) > 0 {
			c.addGauge(person, total.Patterns, amounts, spans[person], counters[person]...)
		}
	}
}

func (c *compiler) addGauge(person int, patterns []solver.Pattern, amounts []int64, spans []span, counters ...counter) {
	row := &c.rows[person]
	for i := range patterns {
		if pattern := &patterns[i]; len(pattern.Sequence) > 1 {
			c.watches[person] = append(c.watches[person], watch{pattern, effect{gauge: int32(len(row.gauges)), amount: pattern.Amount}})
		}
	}
	row.gauges = append(row.gauges, gauge{amounts, c.windowsByDay(spans), int32(len(c.counters))})
	c.counters = append(c.counters, counters...)
}

func (c *compiler) dailyAmounts(patterns []solver.Pattern) []int64 {
	return amounts.ByCell(patterns, c.days, c.width)
}

// windowsByDay shares its result among the people who have the same windows.
func (c *compiler) windowsByDay(spans []span) [][]int32 {
	key := fmt.Sprint(spans)
	if c.windows[key] == nil {
		windows := make([][]int32, c.days)
		for i, span := range spans {
			for day := span.first; day < span.end; day++ {
				windows[day] = append(windows[day], int32(i))
			}
		}
		c.windows[key] = windows
	}
	return c.windows[key]
}

// addCover lets the minimum, maximum and preferred number of one shift share a counter.
func (c *compiler) addCover(cover solver.Cover, t tariff) {
	group := c.groupOf(cover.Staff)
	for _, day := range cover.Days {
		id, found := group.byShift[shiftDay{cover.Values, day}]
		if !found {
			id = int32(len(c.counters))
			c.counters = append(c.counters, counter{balance: noBalance})
			group.byShift[shiftDay{cover.Values, day}] = id
			for _, value := range cover.Values.Values() {
				at := day*c.width + int(value)
				group.counters[at] = append(group.counters[at], id)
			}
		}
		c.counters[id].bounds = append(c.counters[id].bounds, bound{t, cover.Min, cover.Max, 1})
	}
}

func (c *compiler) groupOf(staff []int) *group {
	key := fmt.Sprint(staff)
	if c.groups[key] == nil {
		c.groups[key] = &group{make([][]int32, c.days*c.width), map[shiftDay]int32{}}
		for _, person := range staff {
			c.rows[person].groups = append(c.rows[person].groups, c.groups[key])
		}
	}
	return c.groups[key]
}

// openCounters charges for the minimums that the void roster misses.
func (s *State) openCounters() {
	for _, counter := range s.counters {
		for _, b := range counter.bounds {
			s.accounts[b.account] += b.price(b.miss(0))
		}
	}
}

func (s *State) bumpGauge(g *gauge, day int, amount int64) {
	for _, window := range g.windows[day] {
		s.bump(g.firstCounter+window, amount)
	}
}

func (s *State) bump(counter int32, amount int64) {
	s.counts[counter].pending += amount
	s.bumped = append(s.bumped, counter)
}

// tryCounters prices each counter once, after the move's changes have had the chance to cancel.
func (s *State) tryCounters() {
	for _, id := range s.bumped {
		count := &s.counts[id]
		if count.pending == 0 {
			continue
		}
		before, after := count.value, count.value+count.pending
		count.pending = 0
		s.moved = append(s.moved, movedCount{id, after})
		counter := &s.counters[id]
		for i := range counter.bounds {
			b := &counter.bounds[i]
			if was, is := b.miss(before), b.miss(after); was != is {
				s.trialAccounts[b.account] += b.price(is) - b.price(was)
			}
		}
		if counter.balance != noBalance {
			s.tip(counter, after)
		}
	}
	s.bumped = s.bumped[:0]
}
