package cp

import "github.com/wardrota/wardrota/solver"

// meter is some patterns laid out for summing. All the people of a total or a balance share it.
type meter struct {
	// daily is, by day, the values grouped by what the one-day patterns count them for.
	daily  [][]grade
	longer []solver.Pattern
	// stride is the most that one choice can add to a sum or take from it.
	stride int64
	// reach is how many days an occurrence can go on after its start.
	reach int
}

type grade struct {
	values solver.Set
	amount int64
}

func (m *model) newMeter(patterns []solver.Pattern) *meter {
	mt, width := &meter{daily: make([][]grade, m.days)}, len(m.problem.Values)
	amounts := make([]int64, m.days*width)
	for _, pattern := range patterns {
		if len(pattern.Sequence) > 1 {
			mt.longer = append(mt.longer, pattern)
			mt.stride, mt.reach = max(mt.stride, pattern.Amount), max(mt.reach, len(pattern.Sequence)-1)
			continue
		}
		for _, value := range pattern.Sequence[0].Values() {
			for _, day := range pattern.Starts {
				amounts[day*width+int(value)] += pattern.Amount
			}
		}
	}
	for i, amount := range amounts {
		mt.daily[i/width] = graded(mt.daily[i/width], solver.SetOf(solver.Value(i%width)), amount)
		mt.stride = max(mt.stride, amount)
	}
	return mt
}

func graded(grades []grade, values solver.Set, amount int64) []grade {
	for i := range grades {
		if grades[i].amount == amount {
			grades[i].values = grades[i].values.Union(values)
			return grades
		}
	}
	return append(grades, grade{values, amount})
}

func extremes(grades []grade, domain solver.Set) (low, high int64) {
	low = unlimited
	for _, g := range grades {
		if meets(domain, g.values) {
			low, high = min(low, g.amount), max(high, g.amount)
		}
	}
	return low, high
}

// sum is what a meter counts in one person's row, of the occurrences that start on the days from to
// to. Its tally remembers the least and the most that this can be.
type sum struct {
	*meter
	person, from, to int
	tally
}

func (m *model) watchSum(id int32, c *sum) { m.watchRow(id, c.person, c.from, c.to+c.reach) }

func (c *sum) remembered(s *store) (low, high int64) { return s.memo[c.sure], s.memo[c.possible] }

func (c *sum) measure(s *store) (low, high int64) {
	row := s.row(c.person)
	for day := c.from; day <= c.to; day++ {
		least, most := extremes(c.daily[day], row[day])
		low, high = low+least, high+most
	}
	for _, pattern := range c.longer {
		for _, start := range between(pattern.Starts, c.from, c.to) {
			open, _ := match(row[start:], pattern.Sequence)
			low, high = low+pattern.Amount*count(open == 0), high+pattern.Amount*count(open != impossible)
		}
	}
	s.write(&s.memo[c.sure], low)
	s.write(&s.memo[c.possible], high)
	return low, high
}

// narrow removes the choices that would leave the sum in a span that is not affordable. A span that
// is remembered from wider domains only makes it remove less.
func (c *sum) narrow(s *store, affordable func(low, high int64) bool) {
	low, high := c.remembered(s)
	if low == high || affordable(low+c.stride, high-c.stride) {
		return
	}
	row := s.row(c.person)
	for day := c.from; day <= c.to; day++ {
		least, most := extremes(c.daily[day], row[day])
		if least == most {
			continue
		}
		for _, g := range c.daily[day] {
			if meets(row[day], g.values) && !affordable(low+g.amount-least, high+g.amount-most) {
				s.remove(c.person, day, g.values)
			}
		}
	}
	for _, pattern := range c.longer {
		mayOccur, mayNot := affordable(low+pattern.Amount, high), affordable(low, high-pattern.Amount)
		for _, start := range between(pattern.Starts, c.from, c.to) {
			if !mayOccur {
				s.prevent(c.person, start, pattern.Sequence)
			}
			if open, _ := match(row[start:], pattern.Sequence); !mayNot && open > 0 {
				for offset, set := range pattern.Sequence {
					s.keep(c.person, start+offset, set)
				}
			}
		}
	}
}

func (r ruleModel) addTotal(total solver.Total) {
	meter := r.newMeter(total.Patterns)
	for _, limit := range total.Limits {
		for _, person := range limit.Staff {
			c := &limitedSum{sum{meter, person, limit.From, limit.To, r.newTally()}, r.rule, limit.Min, limit.Max}
			r.watchSum(r.post(c), &c.sum)
		}
	}
}

// limitedSum is one limit of a total, for one person.
type limitedSum struct {
	sum
	rule        *solver.Rule
	least, most int64
}

func (c *limitedSum) price(low, high int64) int64 {
	return c.rule.Price(c.rule.Units(shortfall(low, high, c.least, c.most)))
}

func (c *limitedSum) bound(s *store) int64 { return c.price(c.measure(s)) }

func (c *limitedSum) filter(s *store, limit int64) {
	c.narrow(s, func(low, high int64) bool { return c.price(low, high) <= limit })
}
