package roster

import (
	"encoding/csv"
	"io"
	"strings"

	"github.com/wardrota/wardrota/internal/table"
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
	// Outdated is for a roster from before people or shifts were added or removed. The roster
	// that is read has a warning for each.
	Outdated Leniency = true
)

// ReadCSV reads a roster in CSV or xlsx with the days of blank, and spells names as blank does.
func ReadCSV(data []byte, blank *Document, leniency Leniency) (document *Document, err error) {
	err = table.Use(data, table.Options{}, func(t *table.Table) error {
		grid, err := FindGrid(t, blank.Days)
		if err == nil {
			document, err = grid.Read(blank, leniency)
		}
		return err
	})
	return document, err
}
