package roster

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/solver"
)

// Blank returns the roster of a problem's days from first to before end, with everyone off.
func Blank(problem *solver.Problem, first, end int) *Document {
	document := &Document{FormatVersion: FormatVersion, Days: problem.Days[first:end]}
	for _, name := range problem.Values[1:] {
		document.Shifts = append(document.Shifts, Shift{Name: name})
	}
	for _, name := range problem.Staff {
		document.Staff = append(document.Staff, Row{RosterRow: v1alpha1.RosterRow{Name: v1alpha1.Name(name), Shifts: make([]string, end-first)}})
	}
	return document
}

// Describe scores a grid with the reference scorer, and shows its days from first to before end.
func Describe(problem *solver.Problem, grid solver.Grid, first, end int) *Document {
	document := Blank(problem, first, end)
	for person, row := range grid {
		for day, value := range row[first:end] {
			if value != solver.Rest {
				document.Staff[person].Shifts[day] = problem.Values[value]
			}
		}
	}
	report := solver.Evaluate(problem, grid)
	document.Cost, document.HardViolations = report.Score.Soft.Float(), report.HardViolations()
	document.addViolations(problem, report)
	document.addCosts(problem, report)
	document.addGaps(problem, grid, report)
	return document
}

func (d *Document) addViolations(problem *solver.Problem, report solver.Report) {
	for _, v := range report.Violations {
		if v.Level == solver.Staffing {
			continue
		}
		violation := Violation{
			Rule: problem.Rules[v.Rule].Name, Hard: v.Level == solver.Hard, From: problem.Days[v.From], To: problem.Days[v.To],
			Units: Round(v.Units), Cost: v.Cost.Float(), Message: v.Message,
		}
		for _, person := range v.Staff {
			violation.Staff = append(violation.Staff, problem.Staff[person])
		}
		d.Violations = append(d.Violations, violation)
	}
}

func (d *Document) addCosts(problem *solver.Problem, report solver.Report) {
	var satisfied, weights float64
	for i, summary := range report.Rules {
		rule := &problem.Rules[i]
		if summary.Cost == 0 && summary.Satisfaction == nil {
			continue
		}
		// A front end may split one rule by weight, as it does the wishes.
		at := slices.IndexFunc(d.Costs, func(c v1alpha1.RuleCost) bool {
			return string(c.Rule) == rule.Name && c.Satisfaction == nil && summary.Satisfaction == nil
		})
		if at < 0 {
			at, d.Costs = len(d.Costs), append(d.Costs, v1alpha1.RuleCost{Rule: v1alpha1.Name(rule.Name)})
		}
		cost := &d.Costs[at]
		cost.Violations += int32(summary.Violations)
		cost.Units, cost.Cost = Round(cost.Units+summary.Units), Round(cost.Cost+summary.Cost.Float())
		if summary.Satisfaction != nil {
			cost.Satisfaction = new(Round(*summary.Satisfaction))
			satisfied += float64(rule.Weight) * *summary.Satisfaction
			weights += float64(rule.Weight)
		}
	}
	if weights > 0 {
		d.Satisfaction = new(Round(satisfied / weights))
	}
}

// Round keeps six decimal places, as costs do.
func Round(x float64) float64 { return math.Round(x*1e6) / 1e6 }

// NewSearch sums up the runs of an algorithm, of which there are several for alternatives.
func NewSearch(algorithm string, options solver.Options, results ...solver.Result) Search {
	search := Search{Algorithm: algorithm, Seed: options.Seed, Threads: max(options.Threads, 1)}
	var elapsed time.Duration
	for _, result := range results {
		search.Moves, elapsed = search.Moves+result.Moves, elapsed+result.Elapsed
		search.Stop = cmp.Or(search.Stop, string(result.Stop))
	}
	search.Seconds = Round(elapsed.Round(time.Millisecond).Seconds())
	return search
}

// SetSearch records how the roster was found, and a bound on its cost if one is given.
func (d *Document) SetSearch(search Search, lowerBound *solver.Cost) {
	d.Search = &search
	if lowerBound != nil && d.HardViolations == 0 && lowerBound.Float() <= d.Cost {
		d.LowerBound = new(lowerBound.Float())
	}
}

// Difference counts the cells in which two rosters of the same people and days differ.
func (d *Document) Difference(other *Document) (cells int) {
	rows := other.Rows()
	for _, row := range d.Staff {
		for day, shift := range row.Shifts {
			if theirs := rows[row.Name]; theirs == nil || theirs.Shifts[day] != shift {
				cells++
			}
		}
	}
	return cells
}

// Grid returns the document's rows as a roster of problem, beginning on its day first. The
// document must have the problem's people and shifts, as one from ReadCSV has.
func (d *Document) Grid(problem *solver.Problem, first int) solver.Grid {
	grid, rows := solver.NewGrid(len(problem.Staff), len(problem.Days)), d.Rows()
	for person, name := range problem.Staff {
		for day, shift := range rows[v1alpha1.Name(name)].Shifts {
			if shift != "" {
				grid[person][first+day] = solver.Value(slices.Index(problem.Values, shift))
			}
		}
	}
	return grid
}
