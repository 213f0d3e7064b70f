// Package nottingham reads version 3.0 of the XML format of the University of Nottingham's staff
// rostering benchmarks, by Tim Curtois. What it does not support, it refuses by name.
package nottingham

import (
	"errors"
	"io"
	"slices"
	"time"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/internal/draft"
	"github.com/wardrota/wardrota/solver/benchmark/internal/text"
)

// Read states the problem of an instance. A roster costs what the instance's weights say, and a
// limit without a weight is hard. Staff and shifts go by their IDs, and days by their ISO dates.
func Read(file io.Reader) (*solver.Problem, error) {
	content, err := text.Read(file)
	if err != nil {
		return nil, err
	}
	top, err := parse(content)
	if err != nil {
		return nil, err
	}
	if len(top.children) == 0 {
		return nil, errors.New("line 1: the file has no <SchedulingPeriod>")
	}
	r := &reader{}
	root := r.root(top)
	days, shifts := r.period(root), r.shiftTypes(root)
	staff := r.employees(root)
	if r.Err != nil {
		return nil, r.Err
	}
	r.Draft = draft.New(staff, days, shifts)
	r.shiftGroups(root)
	r.contracts(root)
	r.cover(root)
	r.requests(root)
	r.fixedAssignments(root)
	if r.Err != nil {
		return nil, r.Err
	}
	return r.Finish()
}

type reader struct {
	fields
	*draft.Draft

	firstWeekday time.Weekday
	dayOf        map[time.Time]int
	// shifts is by value, so its first stands for a day off.
	shifts           []shift
	shiftOf, groupOf map[string]solver.Set
	personOf         map[string]int
	// These list the staff under each ID.
	contractStaff, skillStaff, skillGroupStaff map[string][]int
}

func (r *reader) root(top *node) *node {
	root := top.children[0]
	if root.name != "SchedulingPeriod" {
		r.At(root.line, "the file holds %s, not <SchedulingPeriod>", root)
	}
	if len(top.children) > 1 {
		r.At(top.children[1].line, "%s follows the end of %s", top.children[1], root)
	}
	r.expect(root, "@ID", "@OrganisationID", "StartDate", "EndDate", "Skills", "SkillGroups", "ShiftTypes", "ShiftGroups",
		"Contracts", "Employees", "CoverRequirements", "CoverWeights",
		"DayOffRequests", "DayOnRequests", "ShiftOffRequests", "ShiftOnRequests", "FixedAssignments")
	return root
}

func (r *reader) period(root *node) (days []string) {
	first := r.date(r.required(root, "StartDate"))
	end := r.required(root, "EndDate")
	last := r.date(end)
	if last.Before(first) || !last.Before(first.AddDate(0, 0, draft.MaxDays)) {
		r.At(end.line, "the period from %s to %s must have 1 to %d days",
			first.Format(time.DateOnly), last.Format(time.DateOnly), draft.MaxDays)
		return nil
	}
	r.firstWeekday, r.dayOf = first.Weekday(), map[time.Time]int{}
	for date := first; !date.After(last); date = date.AddDate(0, 0, 1) {
		r.dayOf[date] = len(days)
		days = append(days, date.Format(time.DateOnly))
	}
	return days
}

// day reads the one child of n that gives a day, by its index from 0 or by its date.
func (r *reader) day(n *node, byIndex, byDate string) int {
	child := r.required(n, byIndex, byDate)
	if child.name == byIndex {
		return r.whole(child, r.LastDay())
	}
	day, within := r.dayOf[r.date(child)]
	if !within {
		r.At(child.line, "%s is %s, outside the period", child, r.word(child))
	}
	return day
}

// firstOn returns the first day of the period that falls on the weekday in n.
func (r *reader) firstOn(n *node) int {
	return int(r.weekday(n)-r.firstWeekday+7) % 7
}

func (r *reader) employees(root *node) (ids []string) {
	r.personOf, r.contractStaff, r.skillStaff = map[string]int{}, map[string][]int{}, map[string][]int{}
	for _, contract := range r.list(root, "Contracts", "Contract") {
		define(&r.fields, r.contractStaff, contract, nil)
	}
	for _, skill := range r.list(root, "Skills", "Skill") {
		r.expect(skill, "@ID", "Label")
		r.remarks(skill, "Label")
		define(&r.fields, r.skillStaff, skill, nil)
	}
	employees := r.list(root, "Employees", "Employee")
	if len(employees) == 0 || len(employees) > draft.MaxStaff {
		r.At(r.required(root, "Employees").line, "there must be 1 to %d employees, not %d", draft.MaxStaff, len(employees))
		return nil
	}
	for person, employee := range employees {
		r.expect(employee, "@ID", "Name", "ContractID", "Skills")
		r.remarks(employee, "Name")
		ids = append(ids, define(&r.fields, r.personOf, employee, person))
		r.enrol(person, r.contractStaff, "contract", all(employee, "ContractID"))
		r.enrol(person, r.skillStaff, "skill", r.list(employee, "Skills", "Skill"))
	}
	r.skillGroups(root)
	return ids
}

// enrol adds a person to the staff of each contract or skill that is named.
func (r *reader) enrol(person int, staffOf map[string][]int, kind string, names []*node) {
	for _, name := range names {
		if staff := lookUp(&r.fields, staffOf, kind, name); !slices.Contains(staff, person) {
			staffOf[r.word(name)] = append(staff, person)
		}
	}
}

// skillGroups finds those who have any skill of each group.
func (r *reader) skillGroups(root *node) {
	r.skillGroupStaff = map[string][]int{}
	for _, group := range r.list(root, "SkillGroups", "SkillGroup") {
		r.expect(group, "@ID", "Skill")
		var staff []int
		for _, skill := range all(group, "Skill") {
			staff = append(staff, lookUp(&r.fields, r.skillStaff, "skill", skill)...)
			slices.Sort(staff)
			staff = slices.Compact(staff)
		}
		define(&r.fields, r.skillGroupStaff, group, staff)
	}
}
