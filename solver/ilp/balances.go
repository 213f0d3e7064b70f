package ilp

import (
	"math"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/amounts"
)

func (r ruleModel) addBalance(balance solver.Balance) {
	if len(balance.Members) < 2 {
		return
	}
	loads, unit, whole := r.loads(balance)
	if balance.Measure == solver.Entropy {
		r.replaced[r.rule.Level] = true
	}
	var v violation
	if balance.Measure == solver.Range {
		v = violation{[]linear{r.spread(loads, whole)}, unit, whole}
	} else {
		v = violation{[]linear{r.deviation(loads)}, unit / float64(len(loads)), whole}
	}
	r.penalise(v)
	// The scorer rounds a measure to millionths before it prices it.
	if r.rule.Level == solver.Soft && (!whole || !new(account).expect(v.unit)) {
		r.account.grain = 1
		r.account.blur += r.price(1) * millionth
		if r.rule.Penalty == solver.Quadratic {
			r.account.blur += r.price(1) * millionth * r.highest(v.parts...) * v.unit
		}
	}
}

// loads returns the members' loads in some unit. Each member's amount is a whole variable that
// counts steps of its lattice. With equal shares the loads have one lattice, whose step is the unit.
func (r ruleModel) loads(balance solver.Balance) (loads []linear, unit float64, whole bool) {
	var step int64
	whole = true
	for _, member := range balance.Members {
		amount := sum(r.amounts(balance.Patterns, member.Person)...).plus(float64(member.Carried)).merged()
		step = amounts.GCD(amounts.GCD(step, amount.step()), int64(amount.constant))
		whole = whole && member.Share == balance.Members[0].Share
		loads = append(loads, amount)
	}
	step = max(step, 1)
	for i, member := range balance.Members {
		steps := loads[i].over(step)
		least, most := r.span(steps)
		loads[i] = r.declare(variable{name: "load", least: max(least, 0), most: most, whole: true})
		r.equal(steps, loads[i])
		loads[i] = loads[i].times(balance.Members[0].Share / member.Share)
	}
	return loads, r.rule.Units(step) / balance.Members[0].Share, whole
}

// spread is the paper's Pmax - Pmin.
func (m *model) spread(loads []linear, whole bool) linear {
	ceiling := math.Inf(1)
	for _, load := range loads {
		ceiling = min(ceiling, m.highest(load))
	}
	lowest := m.declare(variable{name: "pmin", most: ceiling, whole: whole, greatest: true})
	for _, load := range loads {
		m.atMost(lowest, load)
	}
	return m.above("pmax", whole, loads...).minus(lowest)
}

// deviation is the summed distance from the mean, times the number of loads so that it stays whole.
// The loads above the mean make up half of it.
func (m *model) deviation(loads []linear) (distance linear) {
	total := m.declare(variable{name: "loads", most: m.highest(sum(loads...))})
	m.equal(sum(loads...), total)
	for _, load := range loads {
		distance.add(2, m.above("over", false, load.times(float64(len(loads))).minus(total)))
	}
	return distance
}
