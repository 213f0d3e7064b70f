package cp

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

func (r ruleModel) addBan(ban solver.Ban) {
	pattern := ban.Pattern
	price := r.rule.Price(r.rule.Units(pattern.Amount))
	for _, person := range ban.Staff {
		if len(pattern.Sequence) == 1 {
			for _, day := range pattern.Starts {
				r.priceValues(person, day, pattern.Sequence[0], price)
			}
			continue
		}
		// Few starts to a constraint make a revision quick, and few constraints make a long period small.
		for starts := range slices.Chunk(pattern.Starts, max(4, r.days/8)) {
			id := r.post(&succession{person, pattern.Sequence, starts, price})
			r.watchRow(id, person, starts[0], starts[len(starts)-1]+len(pattern.Sequence)-1)
		}
	}
}

// priceValues gathers a cell's one-day bans by account, so that it pays for its cheapest value at least.
func (r ruleModel) priceValues(person, day int, values solver.Set, price int64) {
	if !meets(values, r.allowed[person][day]) && r.allowed[person][day].Len() > 0 {
		return
	}
	ids := &r.byCell[person*r.days+day]
	index := slices.IndexFunc(*ids, func(id int32) bool { return r.accounts[id] == r.account })
	if index < 0 {
		index, *ids = len(*ids), append(*ids, r.post(&pricedCell{person, day, make([]int64, len(r.problem.Values))}))
	}
	cell := r.constraints[(*ids)[index]].(*pricedCell)
	for _, value := range values.Values() {
		cell.prices[value] += price
	}
}

// pricedCell is the one-day bans on a cell.
type pricedCell struct {
	person, day int
	prices      []int64 // by value
}

func (c *pricedCell) bound(s *store) int64 {
	domain, least := s.row(c.person)[c.day], int64(unlimited)
	for value, price := range c.prices {
		if domain.Has(solver.Value(value)) {
			least = min(least, price)
		}
	}
	return least
}

func (c *pricedCell) filter(s *store, limit int64) {
	for value, price := range c.prices {
		if price > limit {
			s.remove(c.person, c.day, solver.SetOf(solver.Value(value)))
		}
	}
}

// succession is a ban on several days, at some of its starts.
type succession struct {
	person   int
	sequence []solver.Set
	starts   []int
	price    int64
}

func (c *succession) bound(s *store) (price int64) {
	row := s.row(c.person)
	for _, start := range c.starts {
		if open, _ := match(row[start:], c.sequence); open == 0 {
			price += c.price
		}
	}
	return price
}

func (c *succession) filter(s *store, limit int64) {
	if c.bound(s)+c.price > limit {
		for _, start := range c.starts {
			s.prevent(c.person, start, c.sequence)
		}
	}
}

// impossible is what match counts for a sequence that cannot occur.
const impossible = -1

// match counts the days on which a sequence may or may not match the beginning of a row, and gives
// the last of them. With none, it is sure to occur.
func match(row, sequence []solver.Set) (open, last int) {
	for offset, set := range sequence {
		switch outside := row[offset].Minus(set); outside {
		case row[offset]:
			return impossible, 0
		case solver.Set{}:
		default:
			open, last = open+1, offset
		}
	}
	return open, last
}

// prevent keeps a sequence from occurring, once only one day is left to do so.
func (s *store) prevent(person, start int, sequence []solver.Set) {
	if open, last := match(s.row(person)[start:], sequence); open == 1 {
		s.remove(person, start+last, sequence[last])
	}
}
