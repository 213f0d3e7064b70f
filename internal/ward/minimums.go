package ward

import (
	"context"
	"slices"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/anneal"
)

// reachStepsPerDay bounds the search for one person's fullest row. Being a step limit, it gives
// the same minimums each time the same input is compiled.
const reachStepsPerDay = 3000

// lowerMinimums lowers each hard minimum that an absence or the past has put out of reach. How
// much is within reach depends on all the person's other hard rules, so it is found by solving
// their row alone; that row also shows that the lowered minimums can be met together.
func (p *Plan) lowerMinimums() error {
	for person := range p.people {
		mayYield := func(limit solver.Limit) bool {
			return limit.Min > 0 && slices.ContainsFunc(p.cells[person][limit.From:limit.To+1], cell.isFated)
		}
		if !slices.ContainsFunc(p.cells[person], cell.isFated) {
			continue
		}
		row, err := p.fullestRow(person, mayYield)
		if err != nil {
			return err
		}
		for i := range p.rules.Rules {
			if rule := &p.rules.Rules[i]; row != nil && rule.Level == solver.Hard {
				p.lowerToRow(rule, person, row, mayYield)
			}
		}
	}
	return nil
}

// fullestRow returns nil if the person has no minimum that may yield, or no legal row even so.
func (p *Plan) fullestRow(person int, mayYield func(solver.Limit) bool) ([]solver.Value, error) {
	alone := p.rules.Alone(person)
	var wanted []solver.Rule
	for _, rule := range alone.Rules {
		for _, total := range rule.Totals {
			minimums := solver.Total{Patterns: total.Patterns}
			for i, limit := range total.Limits {
				if mayYield(limit) {
					total.Limits[i].Min, limit.Max = 0, solver.Unlimited
					minimums.Limits = append(minimums.Limits, limit)
				}
			}
			if len(minimums.Limits) > 0 {
				wanted = append(wanted, solver.Rule{Level: solver.Soft, Weight: 1, Scale: rule.Scale, Totals: []solver.Total{minimums}})
			}
		}
	}
	if len(wanted) == 0 {
		return nil, nil
	}
	alone.Rules = append(alone.Rules, wanted...)
	result, err := anneal.Solve(context.Background(), alone, solver.Options{
		StepLimit: int64(reachStepsPerDay * p.period().length()), Start: solver.Grid{p.startingRow(person)},
	})
	if err != nil || !result.Score.Legal() {
		return nil, err
	}
	return result.Grid[0], nil
}

func (p *Plan) lowerToRow(rule *solver.Rule, person int, row []solver.Value, mayYield func(solver.Limit) bool) {
	lowered := false
	for i := range rule.Totals {
		total := &rule.Totals[i]
		total.Limits = rewrite(total.Limits, person, limitStaff, func(limit solver.Limit) ([]solver.Limit, bool) {
			reached := total.Sum(row, limit.From, limit.To)
			if reached >= limit.Min || !mayYield(limit) {
				return nil, false
			}
			limit.Min, lowered = reached, true
			return []solver.Limit{limit}, true
		})
	}
	if lowered {
		p.warn("the minimum of %s is lowered for %s: absences or days already settled put it out of reach", rule.Name, p.people[person].Name)
	}
}
