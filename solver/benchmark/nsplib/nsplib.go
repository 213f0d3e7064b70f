// Package nsplib reads NSPLib, the nurse scheduling library of Mario Vanhoucke and Broos Maenhout.
package nsplib

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/internal/draft"
)

// unfilledCost is the library's price for each place that nobody fills.
const unfilledCost = 100

// ErrMismatch is in the error for a case file whose days or shifts are not the instance's.
var ErrMismatch = errors.New("the case is for instances of another size")

// Read states the problem of an instance (.nsp) under the constraints of a case file (.gen).
// A roster costs its nurses' preferences, and 100 for each unfilled place. Nurses and days are
// numbered from 1, and the shifts are S1, S2 and so on.
func Read(instance, constraints io.Reader) (*solver.Problem, error) {
	file, err := parseInstance(instance)
	if err != nil {
		return nil, err
	}
	limits, err := parseCase(constraints, file)
	if err != nil {
		return nil, fmt.Errorf("case file: %w", err)
	}
	b := builder{draft.New(
		draft.Numbered("", len(file.costs)), draft.Numbered("", file.days), draft.Numbered("S", file.shifts-1))}
	b.limits(limits)
	b.forwardRotation()
	b.cover(file.cover)
	for nurse, costs := range file.costs {
		b.preferences(nurse, costs)
	}
	return b.Finish()
}

type builder struct{ *draft.Draft }

// column returns the value of a file's column: the day off is its last, and the problem's first.
func (b builder) column(shift int) solver.Set {
	return solver.SetOf(solver.Value((shift + 1) % len(b.Values)))
}

func (b builder) limits(file caseFile) {
	limit := func(totalName, runName, of string, values solver.Set, total, run bounds) {
		b.Total(draft.Hard(totalName), of, []solver.Pattern{b.Daily(values)}, b.Throughout(b.Everyone(), total.min, total.max))
		b.Run(draft.Hard(runName), solver.Run{
			Staff: b.Everyone(), Values: values, To: b.LastDay(), Min: run.min, Max: run.max, Closed: true,
		})
	}
	limit("shifts worked", "consecutive working days", "shifts", b.Work(), file.worked, file.workingRun)
	for shift := range file.totals {
		values := b.column(shift)
		limit("total of each shift", "consecutive same shifts", "days of "+b.Describe(values),
			values, file.totals[shift], file.runs[shift])
	}
}

func (b builder) forwardRotation() {
	var earlier solver.Set
	for _, shift := range b.Work().Values() {
		b.Ban(draft.Hard("forward rotation"), solver.Ban{
			Staff: b.Everyone(), Pattern: b.Daily(solver.SetOf(shift), earlier),
			Why: "may not follow a shift with an earlier one",
		})
		earlier = earlier.Union(solver.SetOf(shift))
	}
}

func (b builder) cover(needs [][]int) {
	for day, row := range needs {
		for shift, need := range row {
			b.Cover(draft.Soft("cover", unfilledCost), solver.Cover{
				Staff: b.Everyone(), Values: b.column(shift), Days: []int{day}, Min: int64(need), Max: solver.Unlimited,
			})
		}
	}
}

func (b builder) preferences(nurse int, costs [][]int) {
	for shift := range b.Values {
		daysByCost := map[int][]int{}
		for day, row := range costs {
			daysByCost[row[shift]] = append(daysByCost[row[shift]], day)
		}
		for _, cost := range slices.Sorted(maps.Keys(daysByCost)) {
			pattern := draft.On(daysByCost[cost], b.column(shift))
			pattern.Amount = int64(cost)
			b.Ban(draft.Soft("preferences", 1), solver.Ban{
				Staff: []int{nurse}, Pattern: pattern, Why: fmt.Sprintf("puts a cost of %d on it", cost),
			})
		}
	}
}
