package proof

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

// forcedTogether finds a cover or a pairing that is broken by cells which have no other choice,
// such as two pins to a shift that takes one person.
func forcedTogether(problem *solver.Problem) *Conflict {
	if forcedBreakers(problem) == nil {
		return nil
	}
	var rules []int
	for i, rule := range problem.Rules {
		if rule.Level == solver.Hard {
			rules = append(rules, i)
		}
	}
	rules = withoutSpare(rules, func(rules []int) bool { return forcedBreakers(only(problem, rules)) != nil })
	return &Conflict{Staff: forcedBreakers(only(problem, rules)), Rules: rules}
}

func forcedBreakers(problem *solver.Problem) (staff []int) {
	c := cells(problem.Allowed())
	for _, rule := range problem.Rules {
		if rule.Level != solver.Hard {
			continue
		}
		for _, cover := range rule.Covers {
			for _, day := range cover.Days {
				if forced := c.forced(cover.Staff, day, cover.Values); int64(len(forced)) > cover.Max {
					return forced
				}
			}
		}
		for _, pairing := range rule.Pairings {
			for _, day := range pairing.Days {
				if staff := c.breakers(pairing, day); staff != nil {
					return staff
				}
			}
		}
	}
	return nil
}

// cells is the allowed values by person and day.
type cells [][]solver.Set

func (c cells) forced(staff []int, day int, values solver.Set) []int {
	return slices.DeleteFunc(slices.Clone(staff), func(person int) bool { return !c[person][day].Within(values) })
}

func (c cells) breakers(pairing solver.Pairing, day int) []int {
	for _, shift := range pairing.Shifts {
		if !c[pairing.Person][day].Within(shift) {
			continue
		}
		mayJoin := func(other int) bool { return shift.Minus(c[other][day]) != shift }
		if pairing.Together && !slices.ContainsFunc(pairing.Others, mayJoin) {
			return append([]int{pairing.Person}, pairing.Others...)
		}
		if met := c.forced(pairing.Others, day, shift); !pairing.Together && len(met) > 0 {
			return []int{pairing.Person, met[0]}
		}
	}
	return nil
}
