package roster

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/wardrota/wardrota/internal/table"
	"github.com/wardrota/wardrota/internal/text"
)

// headerDepth is how many rows are searched for the header.
const headerDepth = 30

// Grid is where a roster lies in a table.
type Grid struct {
	// Header has the days, and Rows are all those below it.
	Header table.Row
	Rows   []table.Row
	// First is the column of the first day. The names are in one of the columns before it.
	First, Days int

	isWorkbook bool
}

// Heading is a row's run of cells that look like days.
type Heading struct {
	table.Row
	First, Days int
}

// Labels returns the cells of the days.
func (h Heading) Labels() (labels []string) {
	for day := range h.Days {
		labels = append(labels, h.Cell(h.First+day))
	}
	return labels
}

// Headings returns those of a table's first rows, one for each row. Some have no days.
func Headings(t *table.Table) (headings []Heading) {
	for _, row := range t.Rows[:min(len(t.Rows), headerDepth)] {
		longest, run := Heading{Row: row}, 0
		for column := 1; column < len(row.Cells); column++ {
			if run++; !looksLikeDay(t, row.Cell(column)) {
				run = 0
			} else if run > longest.Days {
				longest.First, longest.Days = column-run+1, run
			}
		}
		headings = append(headings, longest)
	}
	return headings
}

func looksLikeDay(t *table.Table, label string) bool {
	_, err := strconv.Atoi(label)
	return err == nil || slices.ContainsFunc(text.DateOrders, func(order text.DateOrder) bool {
		_, isDate := t.Date(label, order)
		return isDate
	})
}

// FindGrid looks for the row that has just these days.
func FindGrid(t *table.Table, days []string) (*Grid, error) {
	headings := Headings(t)
	// Day numbers fit any period, so they count only if no row has dates, be they right or wrong.
	hasDates := func(h Heading) bool { return 2*h.Days > len(days) && !h.isNumbers() }
	anyDates := slices.ContainsFunc(headings, hasDates)
	merit := func(h Heading) int {
		if anyDates && !hasDates(h) {
			return -1
		}
		return h.fit(t, days)*(len(days)+1) + min(h.Days, len(days))
	}
	at := 0
	for i, h := range headings {
		if merit(h) > merit(headings[at]) {
			at = i
		}
	}
	best := headings[at]
	if best.Days != len(days) || best.fit(t, days) < len(days) {
		return nil, best.mismatch(t, days)
	}
	return &Grid{Header: best.Row, Rows: t.Rows[at+1:], First: best.First, Days: best.Days, isWorkbook: t.IsWorkbook}, nil
}

// isNumbers tells small numbers from dates, which in a workbook are large ones.
func (h Heading) isNumbers() bool {
	number, err := strconv.ParseFloat(h.Cell(h.First), 64)
	return err == nil && number < 10_000
}

// fit counts the labels that are right, up to the first that is wrong. As the days are known, it
// does not matter whether the day or the month comes first, if all are written alike.
func (h Heading) fit(t *table.Table, days []string) (most int) {
	labels := h.Labels()
	try := func(fits func(day int) bool) {
		day := 0
		for day < min(len(labels), len(days)) && fits(day) {
			day++
		}
		most = max(most, day)
	}
	for firstNumber := range 2 {
		try(func(day int) bool {
			number, err := strconv.Atoi(labels[day])
			return err == nil && number == firstNumber+day
		})
	}
	for _, order := range text.DateOrders {
		try(func(day int) bool {
			written, isDate := t.Date(labels[day], order)
			date, err := time.Parse(time.DateOnly, days[day])
			return labels[day] == days[day] || (isDate && err == nil && written.Fits(date))
		})
	}
	return most
}

func (h Heading) mismatch(t *table.Table, days []string) error {
	// One date is more likely a title's.
	if h.Days < min(2, len(days)) {
		return fmt.Errorf("%w; expected a cell for the names, then a date or number for each day", table.ErrNoHeader)
	}
	// A spoilt label cuts the run short, and what is left may be its end.
	if whole := (Heading{h.Row, h.First + h.Days - len(days), len(days)}); whole.First > 0 && whole.First < h.First {
		h = whole
	}
	fit := h.fit(t, days)
	label := h.Cell(h.First + fit)
	if fit == len(days) || label == "" {
		return fmt.Errorf("row %d: the header has %s, but the period from %s has %d", h.Number, text.Plural(h.Days, "day"), days[0], len(days))
	}
	return h.Errorf(h.First+fit, "the header has %s, expected %s or the day's number", text.Quote(t.Shown(label)), days[fit])
}
