// Package table reads a spreadsheet, in CSV or xlsx, as people really save it.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/wardrota/wardrota/internal/text"
)

// These leave room for the largest roster, of 500 people by 366 days, and bound the memory that
// any file can take.
const (
	largestFile = 16 << 20
	mostRows    = 20_000
	mostColumns = 1024
	mostCells   = 1 << 20
)

// Table is the rows of one sheet that are not empty.
type Table struct {
	Rows []Row
	// IsWorkbook tells that a row may end early, since a workbook stores no empty cells.
	IsWorkbook bool
	// Sheet is the name of a workbook's sheet.
	Sheet string
	// IsWestern tells that the file was taken to be in Windows-1252.
	IsWestern bool

	// later are the visible sheets after this one, unless it was asked for.
	later        []string
	from1904     bool
	cells, bytes int
}

// Row is a row of cells, with the number that a spreadsheet shows beside it.
type Row struct {
	Number int
	// Cells are trimmed and have no control characters, but for line breaks.
	Cells []string
}

// Options settle what a file does not say.
type Options struct {
	// Sheet names a sheet of a workbook. The default is the first that is not hidden.
	Sheet string
	// Encoding names the code page of a CSV.
	Encoding string
}

// Read tells CSV from xlsx by the content.
func Read(data []byte, options Options) (*Table, error) {
	t := &Table{IsWorkbook: IsZipped(data)}
	var err error
	switch {
	case len(data) > largestFile:
		err = fmt.Errorf("the file is larger than %d MiB", largestFile>>20)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = errors.New("this is an xls workbook, or one with a password; save it as xlsx, without a password")
	case t.IsWorkbook:
		err = t.readWorkbook(data, options.Sheet)
	case options.Sheet != "":
		err = errors.New("the file is not a workbook, and has no sheets")
	default:
		err = t.readCSV(data, options.Encoding)
	}
	if err == nil && len(t.Rows) == 0 {
		err = errEmpty
	}
	return t, err
}

// ErrNoHeader is for a table that holds nothing of what is looked for.
var ErrNoHeader = errors.New("found no header")

var errEmpty = errors.New("the table is empty")

// Use reads a table and hands it to use. In a workbook it goes on to the next sheet while use
// returns [ErrNoHeader], as the first may be a cover. If none will do, the error is the first's.
func Use(data []byte, options Options, use func(*Table) error) error {
	const mostTries = 8
	try := func() (later []string, err error) {
		t, err := Read(data, options)
		if err == nil {
			err = use(t)
		}
		return t.later, err
	}
	isCover := func(err error) bool { return errors.Is(err, ErrNoHeader) || errors.Is(err, errEmpty) }
	later, first := try()
	if !isCover(first) {
		return first
	}
	for _, options.Sheet = range later[:min(len(later), mostTries)] {
		if _, err := try(); err == nil {
			return nil
		} else if !isCover(err) {
			return fmt.Errorf("sheet %s: %w", text.Quote(options.Sheet), err)
		}
	}
	return first
}

// IsZipped reports whether data is a zip archive, as a workbook is.
func IsZipped(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

func (t *Table) add(number int, cells []string) error {
	for i, cell := range cells {
		if t.bytes += len(cell) + 1; t.bytes > largestFile {
			return fmt.Errorf("the table has more than %d MiB of text", largestFile>>20)
		}
		cells[i] = clean(cell)
	}
	width := Row{Cells: cells}.Width()
	if width == 0 {
		return nil
	}
	if width > mostColumns {
		return fmt.Errorf("row %d has more than %d columns", number, mostColumns)
	}
	row := Row{number, slices.Clone(cells[:min(len(cells), mostColumns)])}
	if t.cells += len(row.Cells); len(t.Rows) == mostRows || t.cells > mostCells {
		return fmt.Errorf("the table has more than %d rows or %d cells", mostRows, mostCells)
	}
	t.Rows = append(t.Rows, row)
	return nil
}

var colour = regexp.MustCompile("\x1b\\[[0-9;]*m")

// clean drops what cannot be seen in a cell, and composes accents.
func clean(cell string) string {
	if strings.Contains(cell, "\x1b") {
		cell = colour.ReplaceAllString(cell, "")
	}
	return strings.TrimSpace(norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case r == '\n':
			return r
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), strings.ContainsRune("\ufeff\u200b\u200e\u200f\u00ad", r):
			return -1
		default:
			return r
		}
	}, cell)))
}

// Cell returns a cell on one line with single spaces. It is empty outside the row.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return strings.Join(strings.Fields(r.Cells[column]), " ")
}

// Width counts the cells up to the last that is not empty.
func (r Row) Width() int {
	width := len(r.Cells)
	for width > 0 && r.Cells[width-1] == "" {
		width--
	}
	return width
}

// Errorf returns an error that names a cell as a spreadsheet does.
func (r Row) Errorf(column int, format string, arguments ...any) error {
	letters, _ := excelize.ColumnNumberToName(column + 1)
	return fmt.Errorf("cell %s%d: %w", letters, r.Number, fmt.Errorf(format, arguments...))
}

// IsTotal reports whether a label is that of a row of totals.
func IsTotal(label string) bool {
	label = strings.ToLower(strings.TrimRight(label, ": "))
	return slices.Contains([]string{"total", "totals", "subtotal", "grand total", "sum", "summe", "gesamt", "totaal", "totale"}, label)
}
