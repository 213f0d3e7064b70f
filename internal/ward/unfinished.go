package ward

import (
	"math"
	"slices"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/solver"
)

const (
	ruleUnfinishedRuns = "unfinished-runs"
	// unfinishedWeight is for an hour. The rule is soft, since the next period may never be rostered.
	unfinishedWeight = 100
)

// unfinishedRuns charges for ending the period in a run that is under a hard minimum, without
// the hours left to finish it. No roster of the next period could then be legal.
func (p *Plan) unfinishedRuns() solver.Rule {
	rule := solver.Rule{Name: ruleUnfinishedRuns, Level: solver.Soft, Weight: unfinishedWeight, Scale: millisecondsPerHour}
	for _, run := range p.Ward.Rules {
		if run.Weight > 0 || run.Consecutive == nil {
			continue
		}
		shifts, least := p.set(run.Consecutive.Shifts), int(valueOr(run.Consecutive.Min, 0))
		if shifts.Has(solver.Rest) || least > solver.MaxSequence {
			continue
		}
		for _, limit := range p.Ward.Rules {
			if limit.Weight > 0 || limit.Hours == nil || limit.Hours.Max == "" || sizeOf(&rule) > largestSize {
				continue
			}
			limited := p.selected(limit.For)
			staff := slices.DeleteFunc(p.selected(run.For), func(i int) bool { return !slices.Contains(limited, i) || !p.endsOpen(i, least-1) })
			for _, c := range p.cohorts(staff) {
				p.addOwedHours(&rule, c, shifts, least, limit.Hours)
			}
		}
	}
	return rule
}

// endsOpen reports whether someone stays for some days after the period, of which nothing is known.
func (p *Plan) endsOpen(i, days int) bool {
	person := &p.people[i]
	return person.known.last == p.end-1 && (person.Until == "" || p.day(person.Until) >= p.end-1+days)
}

// addOwedHours limits the window of each day that a short run still needs, and counts the
// shortest shift for each of those days.
func (p *Plan) addOwedHours(rule *solver.Rule, c cohort, shifts solver.Set, least int, spec *v1alpha1.HoursRule) {
	last, most := p.end-1, calendar.Duration(spec.Max).Milliseconds()
	var owed int64
	for ahead := 1; ahead < least; ahead++ {
		first := p.windowStart(spec.Window, last+ahead)
		if first > last {
			return
		}
		shortest := int64(math.MaxInt64)
		for _, value := range shifts.Values() {
			shortest = min(shortest, p.paid(last+ahead, value).Milliseconds())
		}
		owed += shortest
		patterns := p.paidTime(interval{first, last}.within(c.known).list(), p.work())
		for length := 1; length <= least-ahead && last-length >= c.known.first && owed > 0; length++ {
			sequence := append([]solver.Set{p.anything().Minus(shifts)}, slices.Repeat([]solver.Set{shifts}, length)...)
			patterns = append(patterns, solver.Pattern{Starts: []int{last - length}, Sequence: sequence, Amount: owed})
		}
		rule.Totals = append(rule.Totals, solver.Total{
			Of: "paid hours, with those that the last run still needs", Patterns: patterns,
			Limits: limits(c.staff, []window{{known: interval{min(first, last-least+1), last}.within(c.known)}}, func(i int, _ window) (int64, int64) {
				return 0, p.people[i].prorated(most, spec.Prorate)
			}),
		})
	}
}

// windowStart returns the first day of the earliest window that holds a day after the period.
func (r *Request) windowStart(w v1alpha1.Window, day int) int {
	switch w.Kind {
	case v1alpha1.WindowWeek:
		return int(r.date(day).Monday() - r.origin)
	case v1alpha1.WindowMonth:
		return int(r.date(day).FirstOfMonth(0) - r.origin)
	case v1alpha1.WindowRolling:
		return day - int(w.Length) + 1
	default:
		return r.end
	}
}
