package solver

import "slices"

// Explainer says why a cell cannot take a value. It is not safe for concurrent use.
type Explainer struct {
	problem *Problem
	alone   map[int]*Problem
}

// NewExplainer prepares to explain rosters of a valid problem.
func NewExplainer(problem *Problem) *Explainer {
	return &Explainer{problem: problem, alone: map[int]*Problem{}}
}

// Obstacles returns the indexes of the hard rules that would be broken, or broken further, if
// this one cell of grid had the value.
func (e *Explainer) Obstacles(grid Grid, person, day int, value Value) (rules []int) {
	changed := slices.Clone(grid)
	changed[person] = slices.Clone(grid[person])
	changed[person][day] = value
	if e.alone[person] == nil {
		e.alone[person] = e.problem.Alone(person)
	}
	alone := e.alone[person]
	for i := range e.problem.Rules {
		if e.problem.Rules[i].Level != Hard {
			continue
		}
		shared := sharedOn(&e.problem.Rules[i], day)
		worsens := func(problem *Problem, rule *Rule, before, after Grid) bool {
			return units(inspection{problem, after, rule}) > units(inspection{problem, before, rule})
		}
		if worsens(alone, &alone.Rules[i], grid[person:person+1], changed[person:person+1]) || worsens(e.problem, &shared, grid, changed) {
			rules = append(rules, i)
		}
	}
	return rules
}

// sharedOn returns the rule's constraints that tie people together on one day.
func sharedOn(rule *Rule, day int) (shared Rule) {
	for _, cover := range rule.Covers {
		if includes(cover.Days, day) {
			cover.Days = []int{day}
			shared.Covers = append(shared.Covers, cover)
		}
	}
	for _, pairing := range rule.Pairings {
		if includes(pairing.Days, day) {
			pairing.Days = []int{day}
			shared.Pairings = append(shared.Pairings, pairing)
		}
	}
	shared.Balances = rule.Balances
	return shared
}

func units(in inspection) (sum float64) {
	for _, violation := range in.violations() {
		sum += violation.Units
	}
	return sum
}
