package roster

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/text"
)

// WriteCSV writes a header of days, then a row for each person.
func (d *Document) WriteCSV(w io.Writer) error {
	records := [][]string{append([]string{"staff"}, d.Days...)}
	for _, row := range d.Staff {
		record := []string{defuse(string(row.Name))}
		for _, shift := range row.Shifts {
			record = append(record, defuse(shift))
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}

// defuse keeps a spreadsheet from running a name as a formula.
func defuse(name string) string {
	if name != "" && strings.ContainsRune("=+-@", rune(name[0])) {
		return "'" + name
	}
	return name
}

// Leniency says how far a CSV may depart from the roster that it should fit.
type Leniency bool

const (
	// Exact wants every person, and no other person or shift.
	Exact Leniency = false
	// Outdated is for a roster from before people or shifts were added or removed.
	Outdated Leniency = true
)

// ReadCSV reads a roster with the days of blank, and spells names as blank does.
func ReadCSV(data []byte, blank *Document, leniency Leniency) (*Document, error) {
	lines, err := readLines(data)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(lines, func(l line) bool { return len(l.trimmed()) > 1 })
	if at < 0 {
		return nil, errors.New("found no header; expected a cell for the names, then one for each day")
	}
	if err := checkHeader(lines[at], blank.Days); err != nil {
		return nil, err
	}
	reader := newRowReader(blank, leniency)
	for _, l := range lines[at+1:] {
		if err := reader.add(l); err != nil {
			return nil, err
		}
	}
	return reader.finish()
}

type line struct {
	number int
	cells  []string
}

func (l line) trimmed() []string {
	cells := l.cells
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// readLines returns the lines that are not empty.
func readLines(data []byte) (lines []line, err error) {
	if data, err = text.Decode(data); err != nil {
		return nil, err
	}
	reader := csv.NewReader(bytes.NewReader(data))
	reader.Comma, reader.FieldsPerRecord = separator(data), -1
	reader.TrimLeadingSpace = reader.Comma != '\t'
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return lines, nil
		}
		if err != nil {
			return nil, err
		}
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(cell)
		}
		number, _ := reader.FieldPos(0)
		if l := (line{number, cells}); len(l.trimmed()) > 0 && !strings.EqualFold(cells[0], "sep=") {
			lines = append(lines, l)
		}
	}
}

// separator picks the commonest of the usual ones: a roster has one for every cell.
func separator(data []byte) rune {
	return slices.MaxFunc([]rune{',', ';', '\t', '|'}, func(a, b rune) int {
		return bytes.Count(data, []byte{byte(a)}) - bytes.Count(data, []byte{byte(b)})
	})
}

func checkHeader(header line, days []string) error {
	labels := header.trimmed()[1:]
	if len(labels) != len(days) {
		return fmt.Errorf("line %d: the header has %d days, but the period from %s has %d", header.number, len(labels), days[0], len(days))
	}
	firstNumber := 1
	if labels[0] == "0" {
		firstNumber = 0
	}
	for i, label := range labels {
		number, err := strconv.Atoi(label)
		if (err != nil || number != firstNumber+i) && !text.SpellsDate(label, days[i]) {
			return fmt.Errorf("line %d, column %d: the header has %q, expected %s or the day's number", header.number, i+2, label, days[i])
		}
	}
	return nil
}

type rowReader struct {
	blank          *Document
	leniency       Leniency
	people, shifts []string
	rows           []Row
	lineOf         map[string]int
}

func newRowReader(blank *Document, leniency Leniency) *rowReader {
	r := &rowReader{blank: blank, leniency: leniency, lineOf: map[string]int{}}
	for _, row := range blank.Staff {
		r.people = append(r.people, string(row.Name))
	}
	for _, shift := range blank.Shifts {
		r.shifts = append(r.shifts, shift.Name)
	}
	return r
}

func (r *rowReader) add(l line) error {
	name, known := match(l.cells[0], r.people)
	if name == "" || (!known && r.leniency == Exact) {
		return fmt.Errorf("line %d: nobody is called %q%s", l.number, name, text.Suggest(name, r.people))
	}
	if earlier, found := r.lineOf[name]; found {
		return fmt.Errorf("line %d: %s has a row on line %d already", l.number, name, earlier)
	}
	r.lineOf[name] = l.number
	days := len(r.blank.Days)
	if len(l.cells) <= days || len(l.trimmed()) > days+1 {
		return fmt.Errorf("line %d: %s has %d days, expected %d", l.number, name, len(l.cells)-1, days)
	}
	row := Row{RosterRow: v1alpha1.RosterRow{Name: v1alpha1.Name(name), Shifts: make([]string, days)}}
	for day, cell := range l.cells[1 : days+1] {
		shift, known := match(cell, r.shifts)
		if !known && (cell == "" || strings.EqualFold(cell, string(v1alpha1.Rest))) {
			continue
		}
		if !known && r.leniency == Exact {
			return fmt.Errorf("line %d, column %d (%s, %s): no shift is called %q%s", l.number, day+2, name, r.blank.Days[day], cell, text.Suggest(cell, r.shifts))
		}
		row.Shifts[day] = shift
	}
	r.rows = append(r.rows, row)
	return nil
}

func (r *rowReader) finish() (*Document, error) {
	missing := slices.DeleteFunc(slices.Clone(r.people), func(name string) bool { return r.lineOf[name] > 0 })
	if len(missing) == len(r.people) || (len(missing) > 0 && r.leniency == Exact) {
		return nil, fmt.Errorf("found no row for %s", text.List(missing))
	}
	return &Document{FormatVersion: FormatVersion, Days: r.blank.Days, Shifts: r.blank.Shifts, Staff: r.rows}, nil
}

func match(cell string, names []string) (name string, known bool) {
	if name, known = text.Match(cell, names); !known && cell != "" && defuse(cell[1:]) == cell {
		return text.Match(cell[1:], names)
	}
	return name, known
}
