package importer

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/table"
	"github.com/wardrota/wardrota/internal/text"
)

// isNothing reports whether a cell is empty, or says that it is.
func isNothing(cell string) bool {
	return slices.Contains([]string{"", "-", "–", "—", "n/a", "none"}, text.Fold(cell))
}

// place is a cell.
type place struct {
	row    table.Row
	column int
}

func (p place) text() string { return p.row.Cell(p.column) }

func (p place) errorf(format string, arguments ...any) error {
	return p.row.Errorf(p.column, format, arguments...)
}

func (l *list) places(fields ...field) (places []place) {
	for _, row := range l.rows {
		for _, f := range fields {
			if p := (place{row, l.column(f)}); !isNothing(p.text()) {
				places = append(places, p)
			}
		}
	}
	return places
}

// orders returns those that --date-order leaves open.
func (j *job) orders() []text.DateOrder {
	if j.DateOrder != "" {
		return []text.DateOrder{j.DateOrder}
	}
	return text.DateOrders
}

// date returns the empty date for a cell that is no whole, real date in this order.
func (j *job) date(cell string, order text.DateOrder) v1alpha1.Date {
	// Hardly anyone writes 27/03/15 with the year first, so it takes --date-order to read it so.
	if order == text.YearFirst && j.DateOrder == "" && !strings.Contains(cell, "-") {
		order = text.DayFirst
	}
	written, isDate := j.table.Date(cell, order)
	if day, whole := written.Time(); isDate && whole && day.Year() >= 1970 {
		return v1alpha1.Date(day.Format(time.DateOnly))
	}
	return ""
}

// settleOrder finds the order of day and month that suits all of a file's dates, so that one
// 25/04/2027 settles what 03/04/2027 is.
func (j *job) settleOrder(places []place) (text.DateOrder, error) {
	open := j.orders()
	var problems []error
	var settledBy place
	for _, p := range places {
		fails := func(order text.DateOrder) bool { return j.date(p.text(), order) == "" }
		switch left := slices.DeleteFunc(slices.Clone(open), fails); {
		case len(left) == 0 && len(slices.DeleteFunc(slices.Clone(j.orders()), fails)) > 0:
			problems = append(problems, p.errorf("%s has day and month in another order than %s in row %d", text.Quote(p.text()), text.Quote(settledBy.text()), settledBy.row.Number))
		case len(left) == 0:
			problems = append(problems, p.errorf("%s is not a real date from 1970 on%s, such as 2027-03-15", text.Quote(p.text()), j.inOrder()))
		case len(left) < len(open):
			open, settledBy = left, p
		}
	}
	if len(problems) > 0 {
		return "", joined(problems)
	}
	for _, p := range places {
		for _, other := range open[1:] {
			if one, two := j.date(p.text(), open[0]), j.date(p.text(), other); one != two {
				return "", p.errorf("%s could be %s or %s; give --date-order %s or --date-order %s", text.Quote(p.text()), one, two, open[0], other)
			}
		}
	}
	return open[0], nil
}

func (j *job) inOrder() string {
	if j.DateOrder == "" {
		return ""
	}
	return " in the order " + string(j.DateOrder)
}

// dates reads a row's first and last day, either of which may be empty.
func (j *job) dates(l *list, row table.Row, order text.DateOrder) (first, last v1alpha1.Date, err error) {
	first, last = j.date(l.cell(row, fieldFrom), order), j.date(l.cell(row, fieldTo), order)
	if last != "" && last < first {
		err = row.Errorf(l.column(fieldTo), "the last day, %s, is before the first, %s", last, first)
	}
	return first, last, err
}

var quantity = regexp.MustCompile(`^(\d*[.,]?\d+(?:e[+-]?\d+)?) ?(\D*)$`)

// number reads 0.8 or 0,8, and returns any unit after it.
func number(cell string) (value float64, unit string, isNumber bool) {
	parts := quantity.FindStringSubmatch(text.Fold(cell))
	if parts == nil {
		return 0, "", false
	}
	value, err := strconv.ParseFloat(strings.Replace(parts[1], ",", ".", 1), 64)
	return value, parts[2], err == nil
}

const mostPercent = 200

// percentOf takes a bare number up to 2 as a share of full time, which is how a spreadsheet stores 80%.
func percentOf(cell string) (float64, error) {
	value, unit, isNumber := number(cell)
	switch {
	case !isNumber || !slices.Contains([]string{"", "%", "percent", "fte", "wte"}, unit):
		return 0, fmt.Errorf("%s is not a share of full time, such as 80%% or 0.8", text.Quote(cell))
	case unit != "%" && unit != "percent" && value*100 <= mostPercent:
		return value * 100, nil
	default:
		return value, nil
	}
}

var hoursAndMinutes = regexp.MustCompile(`^(\d+)[:h]([0-5]\d)(?:m|:00)?$`)

func percentOfHours(cell string, fullTime time.Duration) (float64, error) {
	hours, unit, isNumber := number(cell)
	if parts := hoursAndMinutes.FindStringSubmatch(cell); parts != nil {
		length, err := time.ParseDuration(parts[1] + "h" + parts[2] + "m")
		hours, isNumber = length.Hours(), err == nil
	}
	if !isNumber || !slices.Contains([]string{"", "h", "hrs", "hours"}, unit) {
		return 0, fmt.Errorf("%s is not a number of hours a week, such as 37.5", text.Quote(cell))
	}
	// A workbook stores 37:30 as a number of days, which cannot be told from very few hours.
	if 0 < hours && hours < 2.5 {
		return 0, fmt.Errorf("%s hours a week is too few to be meant; if the cell is a time, make it a number such as 37.5", text.Quote(cell))
	}
	return 100 * hours / fullTime.Hours(), nil
}

func (j *job) roundPercent(p place, percent float64) (int32, error) {
	rounded := math.Round(percent)
	if rounded < 1 || rounded > mostPercent {
		return 0, p.errorf("%s is %.4g%% of full time, expected 1%% to %d%%", text.Quote(p.text()), percent, mostPercent)
	}
	if math.Abs(rounded-percent) > 1e-6 {
		j.note("%v", p.errorf("%.4g%% is rounded to %g%%", percent, rounded))
	}
	return int32(rounded), nil
}

const longestName, longestDisplayName = 63, 128

var spreadsheetErrors = []string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}

func checkName(name string, longest int) error {
	switch {
	case name == "":
		return errors.New("the name is missing")
	case slices.Contains(spreadsheetErrors, name):
		return fmt.Errorf("%s is a formula's error, and no name", name)
	case utf8.RuneCountInString(name) > longest:
		return fmt.Errorf("%s is longer than %d characters", text.Quote(name), longest)
	default:
		return nil
	}
}
