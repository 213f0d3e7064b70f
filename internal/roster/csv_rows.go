package roster

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/table"
	"github.com/wardrota/wardrota/internal/text"
	"github.com/wardrota/wardrota/solver"
)

// IsDayOff reports whether a cell that is no shift's name stands for a day off.
func IsDayOff(cell string) bool {
	return slices.Contains([]string{"", string(v1alpha1.Rest), "off", "day off", "-", "–", "—", ".", "·"}, text.Fold(cell))
}

// UnknownShiftError is for a cell that is neither one of the shifts nor a day off.
type UnknownShiftError struct {
	Cell   string
	Shifts []string
}

func (e *UnknownShiftError) Error() string {
	return "no shift is called " + text.Quote(e.Cell) + text.Suggest(e.Cell, e.Shifts)
}

// Read matches the rows to the people of blank, by their names or display names.
func (g *Grid) Read(blank *Document, leniency Leniency) (*Document, error) {
	r := &rowReader{Grid: g, leniency: leniency, people: text.NewNames[string](), shifts: text.NewNames[string](), rowOf: map[string]int{}}
	r.document = &Document{FormatVersion: FormatVersion, Days: blank.Days, Shifts: blank.Shifts}
	for _, row := range blank.Staff {
		r.people.Add(string(row.Name), defuse(string(row.Name)), row.DisplayName)
	}
	for _, shift := range blank.Shifts {
		r.shifts.Add(shift.Name, defuse(shift.Name))
	}
	r.findNames()
	for _, row := range g.Rows {
		if err := r.add(row); err != nil {
			return nil, err
		}
	}
	missing := slices.DeleteFunc(slices.Clone(r.people.All), func(name string) bool { return r.rowOf[name] > 0 })
	if len(r.people.All) == 0 {
		return nil, fmt.Errorf("there is nobody below the header in row %d", g.Header.Number)
	}
	if len(missing) == len(r.people.All) || (len(missing) > 0 && leniency == Exact) {
		return nil, r.missing(missing)
	}
	return r.document, nil
}

type rowReader struct {
	*Grid
	leniency       Leniency
	people, shifts *text.Names
	nameColumn     int
	document       *Document
	rowOf          map[string]int
	// passed are the rows that were taken to be nobody's.
	passed []table.Row
}

// findNames picks the column that names the most people.
func (r *rowReader) findNames() {
	most := 0
	for column := range r.First {
		found := map[string]bool{}
		for _, row := range r.Rows {
			if name, known := r.people.Match(row.Cell(column)); known {
				found[name] = true
			}
		}
		if len(found) > most {
			r.nameColumn, most = column, len(found)
		}
	}
}

func (r *rowReader) add(row table.Row) error {
	name, known := r.people.Match(row.Cell(r.nameColumn))
	if !known && !r.hasShifts(row) {
		r.passed = append(r.passed, row)
		return nil
	}
	if name == "" {
		return row.Errorf(r.nameColumn, "the name is missing")
	}
	if !known {
		_, err := r.people.Find("person", name)
		if err = row.Errorf(r.nameColumn, "%w", err); r.leniency == Exact {
			return err
		}
		r.warn(err, "someone who has left")
	}
	if earlier := r.rowOf[name]; earlier > 0 {
		return row.Errorf(r.nameColumn, "%s has row %d already", name, earlier)
	}
	r.rowOf[name] = row.Number
	// A comma too few or too many would move the days after it.
	if end := r.First + r.Days; (len(row.Cells) < end && !r.isWorkbook) || (row.Cell(end) != "" && r.Header.Cell(end) == "" && !isFigure(row.Cell(end))) {
		return fmt.Errorf("row %d: %s has %s, expected %d", row.Number, name, text.Plural(max(len(row.Cells)-r.First, 0), "day"), r.Days)
	}
	shifts, err := r.readShifts(row, name)
	r.document.Staff = append(r.document.Staff, Row{RosterRow: v1alpha1.RosterRow{Name: v1alpha1.Name(name), Shifts: shifts}})
	return err
}

// hasShifts tells a person's row from one of weekdays, totals or notes.
func (r *rowReader) hasShifts(row table.Row) bool {
	label := row.Cell(r.nameColumn)
	if _, isShift := r.shifts.Match(label); isShift || table.IsTotal(label) || (label == r.Header.Cell(r.nameColumn) && label != "") {
		return false
	}
	found := false
	for day := range r.Days {
		cell := row.Cell(r.First + day)
		_, known := r.shifts.Match(cell)
		// A row of weekdays' initials may well have an M or an S that is also a shift's name.
		if !known && !IsDayOff(cell) && label == "" {
			return false
		}
		found = found || known
	}
	return found
}

func isFigure(cell string) bool {
	_, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return err == nil
}

func (r *rowReader) readShifts(row table.Row, name string) ([]string, error) {
	shifts := make([]string, r.Days)
	for day := range shifts {
		cell := row.Cell(r.First + day)
		shift, known := r.shifts.Match(cell)
		if !known && IsDayOff(cell) {
			continue
		}
		if shifts[day] = shift; !known {
			unknown := &UnknownShiftError{cell, r.shifts.All}
			err := row.Errorf(r.First+day, "%s on %s: %w", name, r.document.Days[day], unknown)
			if r.leniency == Exact || len(r.shifts.All) > solver.MaxValues {
				return nil, err
			}
			r.warn(err, "a shift that the ward no longer has")
			r.shifts.Add(cell)
		}
	}
	return shifts, nil
}

func (r *rowReader) warn(cause error, takenFor string) {
	r.document.Warnings = append(r.document.Warnings, fmt.Sprintf("%v (taken for %s)", cause, takenFor))
}

func (r *rowReader) missing(names []string) error {
	for _, row := range r.passed {
		if nearest, found := text.Nearest(row.Cell(r.nameColumn), names); found && row.Cell(r.nameColumn) != "" {
			return row.Errorf(r.nameColumn, "no person is called %s; did you mean %q?", text.Quote(row.Cell(r.nameColumn)), nearest)
		}
	}
	return fmt.Errorf("found no row for %s", text.List(names))
}
