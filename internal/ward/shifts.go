package ward

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/solver"
)

type shift struct {
	v1alpha1.Shift
	// start and end are clock times from the midnight that begins the shift's day.
	start, end, unpaid time.Duration
	// retired marks a shift that the ward no longer has, but that a published roster does.
	retired bool
}

func newShift(spec v1alpha1.Shift) shift {
	s := shift{Shift: spec, unpaid: calendar.Duration(spec.Break)}
	s.start, _ = calendar.Clock(spec.Start)
	s.end, _ = calendar.Clock(spec.End)
	if s.end <= s.start {
		s.end += calendar.Day
	}
	return s
}

func (s shift) passesMidnight() bool { return s.end > calendar.Day }

func (r *Request) layOutShifts(neighbours []neighbour) error {
	r.shifts = []shift{{Shift: v1alpha1.Shift{Name: v1alpha1.Rest}}}
	for _, spec := range r.Ward.Shifts {
		r.shifts = append(r.shifts, newShift(spec))
	}
	if r.Published != nil {
		r.addRetiredShifts(r.Published)
	}
	for _, n := range neighbours {
		if n.days.within(interval{0, r.days - 1}).length() > 0 {
			r.addRetiredShifts(n.Document)
		}
	}
	if len(r.shifts) > solver.MaxValues {
		return fmt.Errorf("the ward and its published rosters have %d shifts between them; the most is %d", len(r.shifts)-1, solver.MaxValues-1)
	}
	return nil
}

func (r *Request) addRetiredShifts(document *roster.Document) {
	for _, row := range document.Staff {
		for _, name := range row.Shifts {
			if name == "" || r.value(v1alpha1.Name(name)) != solver.Rest {
				continue
			}
			// A CSV gives no times, and then the shift takes none.
			retired := shift{Shift: v1alpha1.Shift{Name: v1alpha1.Name(name)}}
			if at := slices.IndexFunc(document.Shifts, func(s roster.Shift) bool { return s.Name == name && s.Start != "" }); at >= 0 {
				old := document.Shifts[at]
				retired = newShift(v1alpha1.Shift{
					Name: retired.Name, Start: v1alpha1.ClockTime(old.Start), End: v1alpha1.ClockTime(old.End), Break: v1alpha1.Duration(old.Break),
				})
			}
			retired.retired = true
			r.shifts = append(r.shifts, retired)
		}
	}
}

// value returns Rest for any name that is not a shift's.
func (r *Request) value(name v1alpha1.Name) solver.Value {
	return solver.Value(max(0, slices.IndexFunc(r.shifts, func(s shift) bool { return s.Name == name })))
}

// shiftsWhere returns the set of the shifts that pass a test.
func (r *Request) shiftsWhere(test func(shift) bool) (set solver.Set) {
	for value := 1; value < len(r.shifts); value++ {
		if test(r.shifts[value]) {
			set = set.Union(solver.SetOf(solver.Value(value)))
		}
	}
	return set
}

var rest = solver.SetOf(solver.Rest)

func (r *Request) work() solver.Set { return r.shiftsWhere(func(shift) bool { return true }) }

func (r *Request) anything() solver.Set { return r.work().Union(rest) }

// set resolves a shift set. The empty one is work.
func (r *Request) set(names v1alpha1.ShiftSet) (set solver.Set) {
	for _, name := range names {
		switch name {
		case v1alpha1.Work:
			set = set.Union(r.work())
		case v1alpha1.Any:
			set = r.anything()
		default:
			set = set.Union(solver.SetOf(r.value(name)))
		}
	}
	return cmp.Or(set, r.work())
}

func (r *Request) begins(day int, value solver.Value) time.Time {
	return r.date(day).At(r.shifts[value].start, r.zone)
}

func (r *Request) ends(day int, value solver.Value) time.Time {
	return r.date(day).At(r.shifts[value].end, r.zone)
}

// paid is elapsed time less the break, so it varies across a change of the clocks.
func (r *Request) paid(day int, value solver.Value) time.Duration {
	return max(r.ends(day, value).Sub(r.begins(day, value))-r.shifts[value].unpaid, 0)
}

// barredByAbsence returns the shifts of a day that would overlap the person's absence.
func (r *Request) barredByAbsence(p *person, day int) solver.Set {
	switch {
	case p.away[day] != present:
		return r.work()
	case p.away[day+1] != present:
		return r.shiftsWhere(shift.passesMidnight)
	default:
		return solver.Set{}
	}
}

// begunBy returns the shifts of a day that have begun.
func (r *Request) begunBy(day int, now time.Time) solver.Set {
	return r.shiftsWhere(func(s shift) bool { return !r.date(day).At(s.start, r.zone).After(now) })
}
