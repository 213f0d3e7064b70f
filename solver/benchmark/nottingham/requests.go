package nottingham

import (
	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/internal/draft"
)

func (r *reader) requests(root *node) {
	for _, n := range r.list(root, "DayOffRequests", "DayOff") {
		r.expect(n, "@weight", "EmployeeID", "Day", "Date")
		r.request(n, "day-off requests", r.Work(), "asked for the day off")
	}
	for _, n := range r.list(root, "DayOnRequests", "DayOn") {
		r.expect(n, "@weight", "EmployeeID", "Day", "Date")
		r.request(n, "day-on requests", solver.SetOf(solver.Rest), "asked to work")
	}
	for _, n := range r.list(root, "ShiftOffRequests", "ShiftOff") {
		r.request(n, "shift-off requests", r.requested(n), "asked not to")
	}
	for _, n := range r.list(root, "ShiftOnRequests", "ShiftOn") {
		wanted := r.requested(n)
		r.request(n, "shift-on requests", r.Any().Minus(wanted), "asked for "+r.Describe(wanted))
	}
}

// requested reads the shifts of a request. Here a <ShiftGroup> lists its members.
func (r *reader) requested(n *node) solver.Set {
	r.expect(n, "@weight", "EmployeeID", "Day", "Date", "Shift", "ShiftTypeID", "ShiftGroup", "ShiftGroupID")
	shifts := r.required(n, "Shift", "ShiftTypeID", "ShiftGroup", "ShiftGroupID")
	if shifts.name != "ShiftGroup" || len(shifts.children) == 0 {
		return r.values(shifts)
	}
	r.expect(shifts, "Shift")
	return r.members(shifts)
}

func (r *reader) request(n *node, name string, unwanted solver.Set, why string) {
	r.Ban(r.priceByAttributes(n, name), solver.Ban{
		Staff: []int{r.person(n)}, Pattern: draft.On([]int{r.day(n, "Day", "Date")}, unwanted), Why: why,
	})
}

func (r *reader) person(n *node) int {
	return lookUp(&r.fields, r.personOf, "employee", r.required(n, "EmployeeID"))
}

type cell struct{ person, day int }

func (r *reader) fixedAssignments(root *node) {
	fixed := map[cell]solver.Set{}
	for _, employee := range r.list(root, "FixedAssignments", "Employee") {
		r.expect(employee, "EmployeeID", "Assign")
		person := r.person(employee)
		for _, n := range all(employee, "Assign") {
			r.expect(n, "Shift", "Day", "Date")
			at, values := cell{person, r.day(n, "Day", "Date")}, r.values(r.required(n, "Shift"))
			if earlier, exists := fixed[at]; exists && earlier != values {
				r.At(n.line, "a second %s for %s on %s is not supported", n, r.Staff[person], r.Days[at.day])
			}
			fixed[at] = values
			r.Ban(draft.Hard("fixed assignments"), solver.Ban{
				Staff: []int{person}, Pattern: draft.On([]int{at.day}, r.Any().Minus(values)),
				Why: "is assigned " + r.Describe(values),
			})
		}
	}
	for value, shift := range r.shifts {
		if shift.onlyFixed {
			r.onlyWhereFixed(solver.SetOf(solver.Value(value)), fixed)
		}
	}
}

func (r *reader) onlyWhereFixed(shift solver.Set, fixed map[cell]solver.Set) {
	for person := range r.Staff {
		var days []int
		for day := range r.Days {
			if fixed[cell{person, day}] != shift {
				days = append(days, day)
			}
		}
		r.Ban(draft.Hard("shifts that are not allocated"), solver.Ban{
			Staff: []int{person}, Pattern: draft.On(days, shift), Why: "is not assigned it by the instance",
		})
	}
}
