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
	changed := withCell(grid, person, day, value)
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

// Effect is what changing one cell does to one rule.
type Effect struct {
	// Rule is an index into [Problem.Rules].
	Rule int
	// Units and Cost are what the change adds. They are negative where it helps.
	Units float64
	Cost  Cost
	// Added are the violations that only the changed roster has, and Removed those that it no
	// longer has. One that changes its size is among both.
	Added, Removed []Violation
}

// Effects returns what would become of each rule, hard or soft, if this one cell of grid had the
// value. It leaves out the rules that would be kept or broken just as before.
func (e *Explainer) Effects(grid Grid, person, day int, value Value) (effects []Effect) {
	changed := withCell(grid, person, day, value)
	for i := range e.problem.Rules {
		part := *e.problem
		part.Rules = []Rule{concerning(&e.problem.Rules[i], person, day)}
		before, after := Evaluate(&part, grid), Evaluate(&part, changed)
		effect := Effect{
			Rule: i, Units: CostOf(after.Rules[0].Units - before.Rules[0].Units).Float(), Cost: after.Score.Soft - before.Score.Soft,
			Added: lacking(after.Violations, before.Violations, i), Removed: lacking(before.Violations, after.Violations, i),
		}
		if len(effect.Added)+len(effect.Removed) > 0 {
			effects = append(effects, effect)
		}
	}
	return effects
}

func withCell(grid Grid, person, day int, value Value) Grid {
	changed := slices.Clone(grid)
	changed[person] = slices.Clone(grid[person])
	changed[person][day] = value
	return changed
}

// concerning returns the part of a rule that one cell can change. A goal is priced as a whole.
func concerning(rule *Rule, person, day int) Rule {
	if rule.Goal != nil {
		return *rule
	}
	part, own := sharedOn(rule, day), ownPart(rule, person)
	part.Level, part.Weight, part.Penalty, part.Scale = rule.Level, rule.Weight, rule.Penalty, rule.Scale
	part.Bans, part.Totals, part.Runs = own.Bans, own.Totals, own.Runs
	return part
}

func ownPart(rule *Rule, person int) (own Rule) {
	only := []int{person}
	for _, ban := range rule.Bans {
		if includes(ban.Staff, person) {
			own.Bans = append(own.Bans, Ban{Staff: only, Pattern: ban.Pattern, Why: ban.Why})
		}
	}
	for _, total := range rule.Totals {
		total.Limits = limitsOf(total, person)
		for i := range total.Limits {
			total.Limits[i].Staff = only
		}
		own.Totals = append(own.Totals, total)
	}
	for _, run := range rule.Runs {
		if includes(run.Staff, person) {
			run.Staff = only
			own.Runs = append(own.Runs, run)
		}
	}
	return own
}

// lacking returns those of some violations that are not among others, as violations of a rule.
func lacking(some, others []Violation, rule int) (found []Violation) {
	type key struct {
		message string
		units   float64
	}
	counts := map[key]int{}
	for _, other := range others {
		counts[key{other.Message, other.Units}]++
	}
	for _, violation := range some {
		k := key{violation.Message, violation.Units}
		if counts[k]--; counts[k] < 0 {
			violation.Rule = rule
			found = append(found, violation)
		}
	}
	return found
}
