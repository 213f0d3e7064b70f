package ward

import (
	"cmp"
	"slices"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
)

// specificity says how a day set picks a day. A more specific entry of the cover wins.
type specificity int

const (
	notPicked specificity = iota
	asAnyDay
	asWeekday
	asHoliday
	asDate
)

func weekdayName(date calendar.Date) v1alpha1.Day { return v1alpha1.Day(date.Weekday().String()[:3]) }

func (r *Request) picks(set v1alpha1.DaySet, day int) specificity {
	date := r.date(day)
	switch {
	case len(set.Days) == 0 && len(set.Dates) == 0:
		return asAnyDay
	case len(set.Dates) > 0 && hasDate(set.Dates, date.String()):
		return asDate
	case r.holidays[date] && slices.Contains(set.Days, v1alpha1.Holiday):
		return asHoliday
	case slices.Contains(set.Days, weekdayName(date)):
		return asWeekday
	default:
		return notPicked
	}
}

func hasDate(dates []v1alpha1.Date, date string) bool {
	return slices.ContainsFunc(dates, func(d v1alpha1.Date) bool { return string(d[:len(date)]) == date })
}

// pick returns those of some days that are in a day set.
func (r *Request) pick(set v1alpha1.DaySet, days interval) []int {
	return slices.DeleteFunc(days.list(), func(day int) bool { return r.picks(set, day) == notPicked })
}

// touching returns the starts of the sequences of a length that lie in known and overlap the period.
func (r *Request) touching(known interval, length int) interval {
	return interval{known.first, known.last - length + 1}.within(interval{r.first - length + 1, r.end - 1})
}

// window is days over which a total is taken. Only the known ones count, and a minimum shrinks
// to their part of the whole.
type window struct {
	whole, known interval
}

func windowReach(w v1alpha1.Window) int {
	return map[v1alpha1.WindowKind]int{v1alpha1.WindowWeek: 6, v1alpha1.WindowMonth: 30, v1alpha1.WindowRolling: int(w.Length) - 1}[w.Kind]
}

// windows returns those that overlap the period, for someone of whom some days are known.
func (r *Request) windows(w v1alpha1.Window, known interval) (windows []window) {
	add := func(whole interval) {
		if part := whole.within(known); part.within(r.period()).length() > 0 {
			windows = append(windows, window{whole, part})
		}
	}
	switch cmp.Or(w.Kind, v1alpha1.WindowPeriod) {
	case v1alpha1.WindowPeriod:
		add(r.period())
	case v1alpha1.WindowWeek:
		for monday := int(r.date(r.first).Monday() - r.origin); monday < r.end; monday += 7 {
			add(interval{monday, monday + 6})
		}
	case v1alpha1.WindowMonth:
		for month := r.date(r.first).FirstOfMonth(0); month < r.date(r.end); month = month.FirstOfMonth(1) {
			add(interval{int(month - r.origin), int(month.FirstOfMonth(1)-r.origin) - 1})
		}
	case v1alpha1.WindowRolling:
		// A window that hangs over the edge adds nothing to the whole one beside it.
		length := int(w.Length)
		for first := known.first; first == known.first || first+length-1 <= known.last; first++ {
			add(interval{first, first + length - 1})
		}
	}
	return windows
}
