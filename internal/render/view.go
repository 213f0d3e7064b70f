package render

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/roster"
)

// view is a document indexed by person, day and shift, so that no format searches for a cell.
// Fields that the HTML template reads are exported.
type view struct {
	*roster.Document
	// Dated and Timed are false for most benchmark instances.
	Dated, Timed bool
	Kinds        []*shift
	People       []*person

	zone    *time.Location
	days    []day
	weeks   [][]day
	dayOf   map[string]int
	shiftOf map[string]*shift
	byName  map[v1alpha1.Name]*person
}

type day struct {
	index            int
	label            string
	date             calendar.Date
	Weekend, Holiday bool
}

type person struct {
	*roster.Row
	Index int
	// Label is safe to show, and tells namesakes apart.
	Label string
	cells []cell
}

type cell struct {
	// Shift is nil for a day off.
	Shift          *shift
	Absent, Missed bool
	// Was is what the revision before had, if that differs.
	Was string
}

func (c cell) isWorked() bool { return c.Shift != nil && !c.Missed }

func newView(d *roster.Document) (v *view, err error) {
	v = &view{Document: d, dayOf: map[string]int{}, shiftOf: map[string]*shift{}, byName: map[v1alpha1.Name]*person{}}
	if v.zone, err = calendar.Zone(d.TimeZone); err != nil {
		return nil, fmt.Errorf("the roster's time zone %q %w", d.TimeZone, err)
	}
	v.addDays()
	for _, s := range d.Shifts {
		v.addShift(s)
	}
	v.addPeople()
	v.markChangesAndGaps()
	assignCodes(v.Kinds)
	return v, nil
}

// addDays gives a roster without dates weeks of seven days.
func (v *view) addDays() {
	v.Dated = !slices.ContainsFunc(v.Days, func(label string) bool {
		_, err := calendar.Parse(label)
		return err != nil
	})
	for i, label := range v.Days {
		d, startsWeek := day{index: i, label: printable(label)}, i%7 == 0
		if v.Dated {
			d.date = calendar.Must(label)
			d.Weekend, d.Holiday = d.date.IsWeekend(), slices.Contains(v.Holidays, label)
			startsWeek = i == 0 || d.date.Weekday() == time.Monday
		}
		if startsWeek {
			v.weeks = append(v.weeks, nil)
		}
		v.weeks[len(v.weeks)-1] = append(v.weeks[len(v.weeks)-1], d)
		v.days, v.dayOf[label] = append(v.days, d), i
	}
}

func (v *view) addShift(spec roster.Shift) *shift {
	s := newShift(spec, len(v.Kinds), len(v.days))
	v.Kinds, v.shiftOf[spec.Name], v.Timed = append(v.Kinds, s), s, v.Dated && (v.Timed || s.isTimed())
	return s
}

func (v *view) addPeople() {
	namesakes := map[string]int{}
	for i := range v.Staff {
		row := &v.Staff[i]
		p := &person{Row: row, Index: i, Label: printable(cmp.Or(row.DisplayName, string(row.Name))), cells: v.cellsOf(row)}
		v.People, v.byName[row.Name] = append(v.People, p), p
		namesakes[p.Label]++
	}
	for _, p := range v.People {
		if namesakes[p.Label] > 1 && p.DisplayName != "" {
			p.Label += " (" + printable(string(p.Name)) + ")"
		}
		for day, c := range p.cells {
			if c.isWorked() {
				c.Shift.cover[day].Have++
			}
		}
	}
}

func (v *view) cellsOf(row *roster.Row) []cell {
	cells := make([]cell, len(v.days))
	for day, name := range row.Shifts {
		if cells[day].Shift = v.shiftOf[name]; name != "" && cells[day].Shift == nil {
			cells[day].Shift = v.addShift(roster.Shift{Name: name})
		}
	}
	for _, date := range row.Absent {
		if day, found := v.dayOf[date]; found {
			cells[day].Absent = true
		}
	}
	for _, date := range row.Missed {
		if day, found := v.dayOf[date]; found {
			cells[day].Missed = cells[day].Shift != nil
		}
	}
	return cells
}

func (v *view) markChangesAndGaps() {
	for _, change := range v.Changes {
		if day, found := v.dayOf[change.Date]; found && v.byName[change.Staff] != nil {
			v.byName[change.Staff].cells[day].Was = printable(string(change.From))
		}
	}
	for _, gap := range v.Gaps {
		if day, found := v.dayOf[gap.Date]; found && v.shiftOf[string(gap.Shift)] != nil {
			v.shiftOf[string(gap.Shift)].cover[day].hasGap = true
		}
	}
}

// label also serves for someone who has left, and has no row.
func (v *view) label(name v1alpha1.Name) string {
	if p := v.byName[name]; p != nil {
		return p.Label
	}
	return printable(string(name))
}

// Title names the roster, its days and its revision.
func (v *view) Title() string {
	title := v.Name + ", "
	if !v.Dated {
		title += "days "
	}
	title += v.Days[0] + " to " + v.Days[len(v.Days)-1]
	if v.Revision > 0 {
		title += fmt.Sprintf(", revision %d", v.Revision)
	}
	if v.Cause != "" {
		title += " (" + v.Cause + ")"
	}
	return printable(title)
}

// marks says which marks a key must explain.
type marks struct{ Absent, Missed, Changed, Short bool }

// Marks returns those that the roster has.
func (v *view) Marks() (m marks) {
	for _, row := range v.Staff {
		m.Absent, m.Missed = m.Absent || len(row.Absent) > 0, m.Missed || len(row.Missed) > 0
	}
	m.Changed = len(v.Changes) > 0
	m.Short = slices.ContainsFunc(v.Kinds, func(s *shift) bool { return slices.ContainsFunc(s.cover, cover.Short) })
	return m
}

// totals count what someone works. A missed shift is not worked.
type totals struct {
	byShift                                    []int
	Shifts, Nights, Weekends, Holidays, Absent int
}

func (v *view) totalsOf(p *person) totals {
	t := totals{byShift: make([]int, len(v.Kinds)), Absent: len(p.Absent)}
	for _, week := range v.weeks {
		weekends := 0
		for _, d := range week {
			if c := p.cells[d.index]; c.isWorked() {
				t.Shifts++
				t.byShift[c.Shift.index]++
				t.Nights += oneIf(c.Shift.isNight())
				t.Holidays += oneIf(d.Holiday)
				weekends |= oneIf(d.Weekend)
			}
		}
		t.Weekends += weekends
	}
	return t
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// evenChunks splits weeks into the fewest blocks that fit, and those as evenly as it can.
func evenChunks(weeks [][]day, fits func([][]day) bool) [][][]day {
	for count := 1; ; count++ {
		size := (len(weeks) + count - 1) / count
		blocks := slices.Collect(slices.Chunk(weeks, size))
		if size == 1 || !slices.ContainsFunc(blocks, func(block [][]day) bool { return !fits(block) }) {
			return blocks
		}
	}
}
