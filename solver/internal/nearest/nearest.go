// Package nearest fits a roster to the values that its cells allow.
package nearest

import "github.com/wardrota/wardrota/solver"

// Allowed returns a copy of grid in which a value that is not allowed gives way to the lowest that
// is. A nil grid stands for one in which everyone rests, and a cell that allows nothing rests.
func Allowed(allowed [][]solver.Set, grid solver.Grid) solver.Grid {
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
