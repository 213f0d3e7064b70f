package ward

import (
	"fmt"
	"slices"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/solver"
)

// Aim says what a re-solve is for.
type Aim int

const (
	// Repair moves as few people as possible.
	Repair Aim = iota
	// Improve may also polish soft rules, if the period is still a draft.
	Improve
)

// Plan is a request compiled as of one moment.
type Plan struct {
	// Problem is what to solve. For a re-solve it prices each change.
	Problem *solver.Problem
	// Start is the published roster less the shifts that can no longer be worked. It is nil for a
	// first solve, which plans the whole period whatever the time.
	Start solver.Grid
	// Begun counts the period's shifts that have begun, and are frozen.
	Begun int

	*Request
	// rules is Problem without the price of changes.
	rules    *solver.Problem
	aim      Aim
	now      time.Time
	begun    []solver.Set // by day
	cells    [][]cell     // by person and day
	loads    []load
	warnings []string
}

// Plan compiles the request.
func (r *Request) Plan(aim Aim, now time.Time) (*Plan, error) {
	p := &Plan{Request: r, aim: aim, now: now, begun: make([]solver.Set, r.days), rules: r.emptyProblem()}
	resolving := r.overlapsPublished()
	if resolving {
		for _, day := range r.period().list() {
			p.begun[day] = r.begunBy(day, now)
			p.Begun += p.begun[day].Len()
		}
	}
	p.addCells()
	p.addCover()
	size := 0
	for _, spec := range r.Ward.Rules {
		rule := p.compileRule(spec)
		if size += sizeOf(&rule); size > largestSize {
			return nil, fmt.Errorf("at rule %s: %w", spec.Name, ErrTooLarge)
		}
		p.excuse(&rule)
		p.add(rule)
	}
	if rule := p.unfinishedRuns(); size+sizeOf(&rule) > largestSize {
		return nil, fmt.Errorf("at rule %s: %w", rule.Name, ErrTooLarge)
	} else if len(rule.Totals) > 0 {
		p.excuse(&rule)
		p.add(rule)
	}
	p.addWishes()
	p.addFairness()
	if err := p.rules.Validate(); err != nil {
		return nil, err
	}
	if err := p.lowerMinimums(); err != nil {
		return nil, err
	}
	p.Problem = p.rules
	if resolving {
		p.Start = p.startingGrid()
		p.priceChanges()
	}
	return p, p.Problem.Validate()
}

func (r *Request) emptyProblem() *solver.Problem {
	problem := &solver.Problem{}
	for _, person := range r.people {
		problem.Staff = append(problem.Staff, string(person.Name))
	}
	for day := range r.days {
		problem.Days = append(problem.Days, r.date(day).String())
	}
	for _, shift := range r.shifts {
		problem.Values = append(problem.Values, string(shift.Name))
	}
	return problem
}

func (p *Plan) add(rules ...solver.Rule) { p.rules.Rules = append(p.rules.Rules, rules...) }

func (p *Plan) warn(format string, arguments ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, arguments...))
}

// Blank returns the roster that a CSV for this request must fit.
func (r *Request) Blank() *roster.Document { return roster.Blank(r.emptyProblem(), r.first, r.end) }

// Grid returns a roster from [roster.ReadCSV] with the days around the period filled in.
func (p *Plan) Grid(document *roster.Document) solver.Grid {
	grid := document.Grid(p.Problem, p.first)
	for i, person := range p.people {
		copy(grid[i][:p.first], person.context)
		copy(grid[i][p.end:], person.context[p.end:])
	}
	return grid
}

// selected returns the people whom a selector picks.
func (r *Request) selected(selector *v1alpha1.StaffSelector) (staff []int) {
	for i, p := range r.people {
		if selector == nil || slices.Contains(selector.Staff, p.Name) || slices.Contains(selector.Contracts, p.Contract) ||
			slices.ContainsFunc(p.Skills, func(skill v1alpha1.Name) bool { return slices.Contains(selector.Skills, skill) }) {
			staff = append(staff, i)
		}
	}
	return staff
}

// cohort is people of whom the same days are known, and who can share constraints.
type cohort struct {
	staff []int
	known interval
}

func (r *Request) cohorts(staff []int) (cohorts []cohort) {
	var byKnown grouping[interval]
	for _, person := range staff {
		if known := r.people[person].known; known.within(r.period()).length() > 0 {
			byKnown.add(known, person)
		}
	}
	for known, staff := range byKnown.all() {
		cohorts = append(cohorts, cohort{staff, known})
	}
	return cohorts
}
