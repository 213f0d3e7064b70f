// Package curtois reads the text format of the shift scheduling benchmarks of Tim Curtois and Rong Qu.
package curtois

import (
	"io"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/internal/draft"
	"github.com/wardrota/wardrota/solver/benchmark/internal/text"
)

// Read states the problem of an instance. A roster costs its unmet requests and its people over or
// under cover. Staff and shifts go by their IDs; days are numbered from 1, which is a Monday.
func Read(file io.Reader) (*solver.Problem, error) {
	content, err := text.Read(file)
	if err != nil {
		return nil, err
	}
	r := &reader{}
	steps := []func(){
		func() { r.split(content) }, r.outline, r.shifts, r.contracts, r.daysOff, r.requests, r.cover,
	}
	for _, step := range steps {
		if step(); r.Err != nil {
			return nil, r.Err
		}
	}
	return r.Finish()
}

type reader struct {
	text.Fault
	*draft.Draft
	sections                   map[string]*section
	shiftRecords, staffRecords []record
	shiftOf, personOf          map[string]int
	// minutes sums the lengths of the shifts worked.
	minutes []solver.Pattern
}

// outline reads the days, the shifts' IDs and the staff's.
func (r *reader) outline() {
	horizon := r.records(horizonSection, "days")
	if len(horizon) != 1 {
		r.At(r.sections[horizonSection].line, "%s must have one line, with the number of days", horizonSection)
		return
	}
	days := r.Whole(horizon[0].line, horizon[0].fields[0], "the number of days", 1, draft.MaxDays)
	r.shiftRecords = r.records(shiftsSection, "ID", "minutes", "shifts that cannot follow")
	r.staffRecords = r.records(staffSection, "ID", "most of each shift", "most minutes", "fewest minutes",
		"most shifts in a row", "fewest shifts in a row", "fewest days off in a row", "most weekends")
	var shifts, staff []string
	shifts, r.shiftOf = r.names(shiftsSection, r.shiftRecords, draft.MaxShifts)
	staff, r.personOf = r.names(staffSection, r.staffRecords, draft.MaxStaff)
	if index, exists := r.shiftOf[draft.RestName]; exists {
		r.At(r.shiftRecords[index].line, "%q means a day off, and cannot be the ID of a shift", draft.RestName)
	}
	r.Draft = draft.New(staff, draft.Numbered("", days), shifts)
}

func (r *reader) shift(line int, id string) solver.Set {
	index, exists := r.shiftOf[id]
	if !exists {
		r.At(line, "the shift %.40q is not in %s", id, shiftsSection)
	}
	return solver.SetOf(solver.Value(index + 1))
}

// person returns the one person whose ID begins the record.
func (r *reader) person(record record) []int {
	person, exists := r.personOf[record.fields[0]]
	if !exists {
		r.At(record.line, "the employee %.40q is not in %s", record.fields[0], staffSection)
	}
	return []int{person}
}

func (r *reader) day(line int, word string) int {
	return r.Whole(line, word, "the day", 0, r.LastDay())
}

func (r *reader) requests() {
	request := func(record record, name string, unwanted solver.Set, why string) {
		staff, pattern := r.person(record), draft.On([]int{r.day(record.line, record.fields[1])}, unwanted)
		pattern.Amount = r.number(record, 3, "the weight")
		r.Ban(draft.Soft(name, 1), solver.Ban{Staff: staff, Pattern: pattern, Why: why})
	}
	for _, record := range r.records(onRequestsSection, "employee", "day", "shift", "weight") {
		id := record.fields[2]
		request(record, "shift-on requests", r.Any().Minus(r.shift(record.line, id)), "asked for "+id)
	}
	for _, record := range r.records(offRequestsSection, "employee", "day", "shift", "weight") {
		request(record, "shift-off requests", r.shift(record.line, record.fields[2]), "asked not to")
	}
}

func (r *reader) cover() {
	records := r.records(coverSection, "day", "shift", "people", "weight for under", "weight for over")
	shifts, inOrder, lastLine := len(r.shiftRecords), true, r.sections[coverSection].line
	for index, record := range records {
		day, shift := r.day(record.line, record.fields[0]), r.shift(record.line, record.fields[1])
		need := r.number(record, 2, "the number of people")
		cover := solver.Cover{Staff: r.Everyone(), Values: shift, Days: []int{day}, Min: need, Max: solver.Unlimited}
		r.Cover(draft.Soft("under cover", int(r.number(record, 3, "the weight for under"))), cover)
		cover.Min, cover.Max = 0, need
		r.Cover(draft.Soft("over cover", int(r.number(record, 4, "the weight for over"))), cover)
		inOrder = inOrder && day == index/shifts && r.shiftOf[record.fields[1]] == index%shifts
		lastLine = record.line
	}
	// Nothing marks the end of a file, so a table that breaks off is the only sign that one was cut short.
	if next := len(records); inOrder && next < len(r.Days)*shifts {
		r.At(lastLine, "%s breaks off before day %d, shift %s; if no cover is needed there, say so with weights of 0",
			coverSection, next/shifts, r.Values[next%shifts+1])
	}
}
