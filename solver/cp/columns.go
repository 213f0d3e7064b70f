package cp

import "github.com/wardrota/wardrota/solver"

func (r ruleModel) addCover(cover *solver.Cover) {
	member := r.membership(cover.Staff)
	for _, day := range cover.Days {
		c := &headcount{Cover: cover, rule: r.rule, day: day}
		c.tally = r.watchColumn(r.post(c), member, day, cover.Values)
	}
}

// headcount is a cover on one day: the paper's cardinality constraint.
type headcount struct {
	*solver.Cover
	rule *solver.Rule
	day  int
	tally
}

func (c *headcount) price(sure, possible int64) int64 {
	return c.rule.Price(float64(shortfall(sure, possible, c.Min, c.Max)))
}

func (c *headcount) bound(s *store) int64 { return c.price(s.memo[c.sure], s.memo[c.possible]) }

func (c *headcount) filter(s *store, limit int64) {
	sure, possible := s.memo[c.sure], s.memo[c.possible]
	if sure == possible {
		return
	}
	if c.price(sure+1, possible) > limit {
		s.settle(c.Staff, c.day, c.Values, false)
	} else if c.price(sure, possible-1) > limit {
		s.settle(c.Staff, c.day, c.Values, true)
	}
}

// settle puts everyone who is undecided about some values on a day into them, or out of them.
func (s *store) settle(staff []int, day int, values solver.Set, in bool) {
	for _, person := range staff {
		switch domain := s.domains[person*s.days+day]; {
		case domain.Within(values) || !meets(domain, values):
		case in:
			s.keep(person, day, values)
		default:
			s.remove(person, day, values)
		}
	}
}

func (r ruleModel) addPairing(pairing *solver.Pairing) {
	member := r.membership(pairing.Others)
	for _, day := range pairing.Days {
		c := &company{Pairing: pairing, day: day, price: r.rule.Price(1)}
		id := r.post(c)
		r.watchRow(id, pairing.Person, day, day)
		for _, shift := range pairing.Shifts {
			c.tallies = append(c.tallies, r.watchColumn(id, member, day, shift))
		}
	}
}

// company is a pairing on one day.
type company struct {
	*solver.Pairing
	day     int
	price   int64
	tallies []tally // of the others, by shift
}

// priceOn bounds the price if the person takes one of the shifts.
func (c *company) priceOn(s *store, shift int) int64 {
	if c.Together {
		return c.price * count(s.memo[c.tallies[shift].possible] == 0)
	}
	return c.price * s.memo[c.tallies[shift].sure]
}

func (c *company) bound(s *store) int64 {
	domain, least := s.row(c.Person)[c.day], int64(unlimited)
	for i, shift := range c.Shifts {
		if meets(domain, shift) {
			domain, least = domain.Minus(shift), min(least, c.priceOn(s, i))
		}
	}
	if domain.Len() > 0 {
		return 0
	}
	return least
}

func (c *company) filter(s *store, limit int64) {
	for i, shift := range c.Shifts {
		price := c.priceOn(s, i)
		switch {
		case price > limit:
			s.remove(c.Person, c.day, shift)
		case price+c.price <= limit || !s.row(c.Person)[c.day].Within(shift):
		case !c.Together:
			s.settle(c.Others, c.day, shift, false)
		case s.memo[c.tallies[i].possible] == 1:
			s.settle(c.Others, c.day, shift, true)
		}
	}
}
