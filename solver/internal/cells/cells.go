// Package cells holds what searches that work cell by cell have in common.
package cells

import (
	"cmp"
	"slices"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/incremental"
)

// Domains are the values that a search may give to each person on each day. None is empty.
type Domains [][]solver.Set

// DomainsOf copies allowed. Where the rules bar every value, it leaves the search to pick the least bad.
func DomainsOf(problem *solver.Problem, allowed [][]solver.Set) Domains {
	domains := make(Domains, len(allowed))
	for person, row := range allowed {
		for _, set := range row {
			domains[person] = append(domains[person], cmp.Or(set, problem.Any()))
		}
	}
	return domains
}

// Fit returns a copy of grid, or days off if that is nil, in which each value that is not allowed
// gives way to the lowest that is. A cell that allows nothing rests.
func Fit(allowed [][]solver.Set, grid solver.Grid) solver.Grid {
	fitted := solver.NewGrid(len(allowed), len(allowed[0]))
	for person, row := range allowed {
		for day, values := range row {
			switch {
			case grid != nil && values.Has(grid[person][day]):
				fitted[person][day] = grid[person][day]
			case !values.Has(solver.Rest) && values.Len() > 0:
				fitted[person][day] = values.Values()[0]
			}
		}
	}
	return fitted
}

// Stage adds to a state's move whatever it takes to give a person this row.
func Stage(state *incremental.State, person int, row []solver.Value) {
	for day, value := range row {
		state.Set(person, day, value)
	}
}

// Put gives a person this row.
func Put(state *incremental.State, person int, row []solver.Value) {
	if !slices.Equal(state.Row(person), row) {
		Stage(state, person, row)
		state.Try()
		state.Commit()
	}
}

// Load gives a state this roster, at little cost for the rows that it has already.
func Load(state *incremental.State, grid solver.Grid) {
	for person, row := range grid {
		Put(state, person, row)
	}
}

// View returns the state's own cells, which follow its commits. The caller must not write to them.
func View(state *incremental.State, staff int) solver.Grid {
	grid := make(solver.Grid, staff)
	for person := range grid {
		grid[person] = state.Row(person)
	}
	return grid
}

// Rewrite returns a problem with the rules for which edit returns true, as it leaves them.
// Edit may replace a rule's fields, but must not write to the lists in them.
func Rewrite(problem *solver.Problem, edit func(*solver.Rule) bool) *solver.Problem {
	rewritten := *problem
	rewritten.Rules = nil
	for _, rule := range problem.Rules {
		if edit(&rule) {
			rewritten.Rules = append(rewritten.Rules, rule)
		}
	}
	return &rewritten
}

// Strict returns a problem without its soft rules.
func Strict(problem *solver.Problem) *solver.Problem {
	return Rewrite(problem, func(rule *solver.Rule) bool { return rule.Level != solver.Soft })
}
