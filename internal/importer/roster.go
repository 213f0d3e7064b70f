package importer

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"k8s.io/apimachinery/pkg/util/validation"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/revision"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/table"
	"github.com/wardrota/wardrota/internal/text"
	"github.com/wardrota/wardrota/internal/ward"
)

const (
	longestPeriod = 366
	// largestRoster leaves some of a ConfigMap's 1 MiB for its metadata.
	largestRoster = 1000 << 10
)

// isRoster looks for a row of days, with no header of a list above it.
func (j *job) isRoster() bool {
	const fewestDays = 3
	for _, heading := range roster.Headings(j.table) {
		if heading.Days >= fewestDays {
			return true
		}
		if l := (list{columns: j.columnsOf(heading.Row)}); l.has(identifying...) && len(l.columns) > 1 && heading.Width() < 2*len(l.columns)+fewestDays {
			return false
		}
	}
	return false
}

func (j *job) importRoster() error {
	days, err := j.rosterDays()
	if err != nil {
		return err
	}
	grid, err := roster.FindGrid(j.table, days)
	if err != nil {
		return err
	}
	for _, row := range grid.Rows {
		for column := grid.First; column < min(grid.First+grid.Days, len(row.Cells)); column++ {
			row.Cells[column] = j.decoded(row.Cell(column))
		}
	}
	var blank *roster.Document
	if j.existing != nil {
		blank = ward.BlankOf(j.existing.WardSpec, days)
	} else {
		blank = blankOf(grid, days)
		j.note("people and shifts are taken as they are; add -f with the ward's file to check them")
	}
	document, err := grid.Read(blank, roster.Exact)
	if _, isShift := errors.AsType[*roster.UnknownShiftError](err); isShift {
		return fmt.Errorf("%w (--code CODE=SHIFT or --code CODE=rest says what a cell stands for)", err)
	} else if err != nil {
		return err
	}
	rows := document.Rows()
	for i := range blank.Staff {
		blank.Staff[i].Shifts = rows[blank.Staff[i].Name].Shifts
	}
	return j.writeConfigMap(blank)
}

func daysFrom(first calendar.Date, count int) (days []string) {
	for day := range calendar.Date(count) {
		days = append(days, (first + day).String())
	}
	return days
}

// rosterDays goes by --start, or else by the header, or else by the ward's one request.
func (j *job) rosterDays() ([]string, error) {
	headings := roster.Headings(j.table)
	longest := slices.MaxFunc(headings, func(a, b roster.Heading) int { return a.Days - b.Days })
	if longest.Days == 0 || longest.Days > longestPeriod {
		return nil, fmt.Errorf("%w with a cell for the names, then a date or number for each of up to %d days", table.ErrNoHeader, longestPeriod)
	}
	if j.Start != "" {
		first, err := calendar.Parse(j.Start)
		if err != nil {
			return nil, fmt.Errorf("--start %w", err)
		}
		return daysFrom(first, longest.Days), nil
	}
	for _, heading := range headings {
		if 2*heading.Days > longest.Days {
			if days, err := j.daysOf(heading); days != nil || err != nil {
				return days, err
			}
		}
	}
	if j.existing != nil && len(j.existing.requests) == 1 {
		first, last, err := ward.Dates(j.existing.requests[0].Spec.Period)
		return daysFrom(first, min(max(int(last-first)+1, 1), longestPeriod)), err
	}
	return nil, longest.Errorf(longest.First, "%s does not tell the date; give the first day, as in --start 2027-03-15", text.Quote(longest.Cell(longest.First)))
}

// daysOf returns nothing unless the heading begins with a whole date. That its days follow one
// another settles the order of day and month.
func (j *job) daysOf(heading roster.Heading) (best []string, err error) {
	most := 0
	for _, order := range j.orders() {
		first, invalid := calendar.Parse(j.date(heading.Cell(heading.First), order))
		if invalid != nil {
			continue
		}
		days, fit := daysFrom(first, heading.Days), 0
		for fit < len(days) && string(j.date(heading.Cell(heading.First+fit), order)) == days[fit] {
			fit++
		}
		if fit > most {
			best, most, err = days, fit, nil
		} else if fit == most && days[0] != best[0] {
			err = heading.Errorf(heading.First, "%s could be %s or %s; give --date-order or --start", text.Quote(heading.Cell(heading.First)), best[0], days[0])
		}
	}
	return best, err
}

// blankOf stands in for a ward: its people are the rows with names, and its shifts what they hold.
func blankOf(grid *roster.Grid, days []string) *roster.Document {
	column := 0
	for column < grid.First-1 && !slices.ContainsFunc(grid.Rows, func(row table.Row) bool { return row.Cell(column) != "" }) {
		column++
	}
	var spec v1alpha1.WardSpec
	shifts := text.NewNames[string]()
	for _, row := range grid.Rows {
		name := row.Cell(column)
		if _, isShift := shifts.Match(name); name == "" || isShift || table.IsTotal(name) || name == grid.Header.Cell(column) {
			continue
		}
		spec.Staff = append(spec.Staff, v1alpha1.Person{Name: v1alpha1.Name(name)})
		for day := range grid.Days {
			if cell, known := shifts.Match(row.Cell(grid.First + day)); !known && !roster.IsDayOff(cell) {
				shifts.Add(cell)
				spec.Shifts = append(spec.Shifts, v1alpha1.Shift{Name: v1alpha1.Name(cell)})
			}
		}
	}
	return ward.BlankOf(&spec, days)
}

func (j *job) writeConfigMap(document *roster.Document) error {
	var csv bytes.Buffer
	if err := document.WriteCSV(&csv); err != nil {
		return err
	}
	if csv.Len() > largestRoster {
		return fmt.Errorf("the roster's %d KiB do not fit in a ConfigMap; adopt it as several periods", csv.Len()>>10)
	}
	start := document.Days[0]
	name := cmp.Or(j.Name, revision.Fit(cmp.Or(j.Ward, "ward"), "-adopted-"+start, validation.DNS1123SubdomainMaxLength))
	var out strings.Builder
	fmt.Fprintf(&out, "# To publish this roster, give a RosterRequest:\n#   period: {start: %q, days: %d}\n#   adopt: {configMap: %s}\n", start, len(document.Days), scalar(name))
	fmt.Fprintf(&out, "%sdata:\n  %s: |\n", j.head("ConfigMap", name), revision.KeyCSV)
	for line := range strings.Lines(csv.String()) {
		out.WriteString("    " + line)
	}
	j.Manifests = []byte(out.String())
	return nil
}
