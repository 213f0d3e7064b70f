package incremental

import "github.com/wardrota/wardrota/solver"

type pairing struct {
	person   int
	others   []int
	together bool
	shiftOf  []solver.Set // by value
	applies  []bool       // by day
	account  int32
	price    int64
}

func (c *compiler) addPairing(p solver.Pairing, t tariff) {
	compiled := pairing{
		person: p.Person, others: p.Others, together: p.Together,
		shiftOf: make([]solver.Set, c.width), applies: make([]bool, c.days),
		account: t.account, price: t.rule.Price(1),
	}
	for _, shift := range p.Shifts {
		for _, value := range shift.Values() {
			compiled.shiftOf[value] = shift
		}
	}
	for _, day := range p.Days {
		compiled.applies[day] = true
	}
	for _, person := range append([]int{p.Person}, p.Others...) {
		c.rows[person].pairings = append(c.rows[person].pairings, int32(len(c.pairings)))
	}
	c.pairings = append(c.pairings, compiled)
}

func (s *State) tryPairing(index, day int) {
	p, visited := &s.pairings[index], &s.visited[index*s.days+day]
	if p.applies[day] && *visited != s.trial {
		*visited = s.trial
		s.trialAccounts[p.account] += p.price * (p.violations(s.trialCells[day:], s.days) - p.violations(s.cells[day:], s.days))
	}
}

// violations reads one day's column, whose cells lie stride apart.
func (p *pairing) violations(column []solver.Value, stride int) int64 {
	shift := p.shiftOf[column[p.person*stride]]
	if shift == (solver.Set{}) {
		return 0
	}
	var company int64
	for _, other := range p.others {
		company += indicator(shift.Has(column[other*stride]))
	}
	if p.together {
		return indicator(company == 0)
	}
	return company
}
