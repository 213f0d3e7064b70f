package ward

import (
	"cmp"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/solver"
)

// saturdays returns those of the weekends that have a day in days. The first may lie before them.
func (r *Request) saturdays(days interval) (saturdays []int) {
	for day := days.first - 1; day <= days.last && days.length() > 0; day++ {
		if r.date(day).Weekday() == time.Saturday {
			saturdays = append(saturdays, day)
		}
	}
	return saturdays
}

// workedWeekends returns patterns of which one occurs for each weekend with one of the shifts. It
// starts on the Saturday, or on the Sunday if that is the first of the days.
func (r *Request) workedWeekends(days interval, shifts solver.Set) []solver.Pattern {
	firstDay := solver.Pattern{Sequence: []solver.Set{shifts}, Amount: 1}
	sundayOnly := solver.Pattern{Sequence: []solver.Set{r.anything().Minus(shifts), shifts}, Amount: 1}
	for _, saturday := range r.saturdays(days) {
		firstDay.Starts = append(firstDay.Starts, max(saturday, days.first))
		if days.has(saturday) && days.has(saturday+1) {
			sundayOnly.Starts = append(sundayOnly.Starts, saturday)
		}
	}
	if len(sundayOnly.Starts) == 0 {
		return []solver.Pattern{firstDay}
	}
	return []solver.Pattern{firstDay, sundayOnly}
}

func (p *Plan) addWeekends(rule *solver.Rule, c cohort, spec *v1alpha1.WeekendsRule) {
	saturdays, work := p.saturdays(c.known), p.work()
	if spec.Complete {
		const why = "should work both days of a weekend or neither"
		p.ban(rule, c, saturdays, []solver.Set{work, rest}, 1, why)
		p.ban(rule, c, saturdays, []solver.Set{rest, work}, 1, why)
	}
	if spec.SameShift {
		for _, value := range work.Values() {
			shift := solver.SetOf(value)
			p.ban(rule, c, saturdays, []solver.Set{shift, work.Minus(shift)}, 1, "should keep one shift through a weekend")
		}
	}
	if spec.Min == nil && spec.Max == nil {
		return
	}
	if cmp.Or(spec.Kind, v1alpha1.WindowPeriod) == v1alpha1.WindowPeriod {
		// A period answers for its own half of a weekend on the seam.
		c.known = c.known.within(p.period())
	}
	least, most := boundsOf(spec.Bounds)
	rule.Totals = append(rule.Totals, solver.Total{
		Of: "weekends", Patterns: p.workedWeekends(c.known, work),
		Limits: limits(c.staff, p.weekendWindows(spec.Window, c.known), func(_ int, w window) (int64, int64) {
			return least * int64(len(p.saturdays(w.known))) / int64(max(len(p.saturdays(w.whole)), 1)), most
		}),
	})
}

// weekendWindows makes a rolling window a number of consecutive weekends, so that it moves a week
// at a time.
func (r *Request) weekendWindows(w v1alpha1.Window, known interval) (windows []window) {
	if w.Kind != v1alpha1.WindowRolling {
		return r.windows(w, known)
	}
	saturdays, count := r.saturdays(known), (int(w.Length)+6)/7
	for i, saturday := range saturdays {
		whole := interval{saturday, saturday + 7*(count-1) + 1}
		if part := whole.within(known); (i == 0 || i+count <= len(saturdays)) && part.within(r.period()).length() > 0 {
			windows = append(windows, window{whole, part})
		}
	}
	return windows
}
