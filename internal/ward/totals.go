package ward

import (
	"math"
	"slices"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/solver"
)

// amounts returns the patterns that count each of some shifts, on some days, at its amount.
func amounts(days []int, shifts solver.Set, amount func(day int, value solver.Value) int64) (patterns []solver.Pattern) {
	for _, value := range shifts.Values() {
		var byAmount grouping[int64]
		for _, day := range days {
			if n := amount(day, value); n > 0 {
				byAmount.add(n, day)
			}
		}
		for n, starts := range byAmount.all() {
			patterns = append(patterns, solver.Pattern{Starts: starts, Sequence: []solver.Set{solver.SetOf(value)}, Amount: n})
		}
	}
	return patterns
}

func (r *Request) paidTime(days []int, shifts solver.Set) []solver.Pattern {
	return amounts(days, shifts.Minus(rest), func(day int, value solver.Value) int64 { return r.paid(day, value).Milliseconds() })
}

// limits lets the people who have the same bounds in a window share a limit.
func limits(staff []int, windows []window, boundsFor func(person int, w window) (least, most int64)) (limits []solver.Limit) {
	for _, w := range windows {
		var byBounds grouping[[2]int64]
		for _, person := range staff {
			if least, most := boundsFor(person, w); least > 0 || most != solver.Unlimited {
				byBounds.add([2]int64{min(least, most), most}, person)
			}
		}
		for bounds, staff := range byBounds.all() {
			limits = append(limits, solver.Limit{Staff: staff, From: w.known.first, To: w.known.last, Min: bounds[0], Max: bounds[1]})
		}
	}
	return limits
}

// prorated scales a bound by a person's percent, rounding down.
func (p *person) prorated(bound int64, prorate bool) int64 {
	if !prorate || bound == solver.Unlimited {
		return bound
	}
	return bound * int64(math.Round(p.share*100)) / 100
}

// shrunk scales a minimum to the known part of a window, rounding down.
func (w window) shrunk(least int64) int64 {
	return least * int64(w.known.length()) / int64(w.whole.length())
}

func (p *Plan) addHours(rule *solver.Rule, c cohort, spec *v1alpha1.HoursRule) {
	least, most := calendar.Duration(spec.Min).Milliseconds(), int64(solver.Unlimited)
	if spec.Max != "" {
		most = calendar.Duration(spec.Max).Milliseconds()
	}
	week := calendar.Duration(p.Ward.FullTimeHours).Milliseconds()
	rule.Totals = append(rule.Totals, solver.Total{
		Of: "paid hours", Patterns: p.paidTime(c.known.list(), p.work()),
		Limits: limits(c.staff, p.windows(spec.Window, c.known), func(i int, w window) (int64, int64) {
			person := &p.people[i]
			credit := person.prorated(week*int64(person.creditedDays(w.known)), true) / 7
			least, most := w.shrunk(person.prorated(least, spec.Prorate)), person.prorated(most, spec.Prorate)
			if rule.Level == solver.Soft && most != solver.Unlimited {
				most = max(most-credit, 0)
			}
			return max(least-credit, 0), most
		}),
	})
}

func (p *person) creditedDays(days interval) (count int) {
	for day := days.first; day <= days.last; day++ {
		if p.away[day] == credited {
			count++
		}
	}
	return count
}

func (p *Plan) addCount(rule *solver.Rule, c cohort, spec *v1alpha1.CountRule) {
	least, most := boundsOf(spec.Bounds)
	counted := p.pick(spec.DaySet, c.known)
	// Rolling windows that hold the same counted days are one window, and are charged once.
	windows := slices.CompactFunc(p.windows(spec.Window, c.known), func(a, b window) bool {
		return spec.Kind == v1alpha1.WindowRolling && slices.Equal(keep(counted, a.known), keep(counted, b.known))
	})
	rule.Totals = append(rule.Totals, solver.Total{
		Of:       "days of " + either(spec.Shifts),
		Patterns: []solver.Pattern{{Starts: counted, Sequence: []solver.Set{p.set(spec.Shifts)}, Amount: 1}},
		Limits: limits(c.staff, windows, func(i int, w window) (int64, int64) {
			least := p.people[i].prorated(least, spec.Prorate)
			// The proportion is that of the counted days, lest a minimum ask for days that aren't there.
			if all := len(p.pick(spec.DaySet, w.whole)); all > 0 {
				least = least * int64(len(keep(counted, w.known))) / int64(all)
			} else {
				least = 0
			}
			return least, p.people[i].prorated(most, spec.Prorate)
		}),
	})
}
