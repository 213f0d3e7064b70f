package nottingham

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/wardrota/wardrota/solver/benchmark/internal/text"
)

const minutesPerDay = 24 * 60

// fields reads the parts of elements. After an error it goes on giving harmless values.
//
// Nothing is skipped as long as each element is given either to expect, which refuses the children
// that it isn't told of, or to one of the methods that read text, which refuse all children.
type fields struct{ text.Fault }

// expect refuses text in n, and any child that has none of the names.
func (f *fields) expect(n *node, names ...string) {
	f.allow(n, names...)
	if stray := bytes.TrimSpace(n.text); len(stray) > 0 {
		f.At(n.line, "%s holds the stray text %.40q", n, stray)
	}
}

func (f *fields) allow(n *node, names ...string) {
	for _, child := range n.children {
		if !slices.Contains(names, child.name) {
			f.At(child.line, "%s in %s is not supported", child, n)
		}
	}
}

// all returns the children of n that have one of the names, in the file's order.
func all(n *node, names ...string) (found []*node) {
	for _, child := range n.children {
		if slices.Contains(names, child.name) {
			found = append(found, child)
		}
	}
	return found
}

// optional returns the only child of n with one of the names, or nil.
func (f *fields) optional(n *node, names ...string) *node {
	found := all(n, names...)
	if len(found) == 0 {
		return nil
	}
	if len(found) > 1 {
		f.At(found[1].line, "%s has %s after %s, but takes only one", n, found[1], found[0])
	}
	return found[0]
}

// required returns the only child of n with one of the names.
func (f *fields) required(n *node, names ...string) *node {
	if found := f.optional(n, names...); found != nil {
		return found
	}
	var missing []string
	for _, name := range names {
		missing = append(missing, (&node{name: name}).String())
	}
	f.At(n.line, "%s lacks %s", n, strings.Join(missing, " or "))
	return &node{name: names[0], line: n.line}
}

// list returns the items in n's children of one name, such as each <Shift> of <ShiftTypes>.
func (f *fields) list(n *node, name string, items ...string) (found []*node) {
	for _, holder := range all(n, name) {
		f.expect(holder, items...)
		found = append(found, holder.children...)
	}
	return found
}

// word returns the text of n, which may have the given attributes. It is empty if n is nil.
func (f *fields) word(n *node, attributes ...string) string {
	if n == nil {
		return ""
	}
	f.allow(n, attributes...)
	return string(bytes.TrimSpace(n.text))
}

// remarks checks that the children of n with these names, which have no bearing on a roster, hold only text.
func (f *fields) remarks(n *node, names ...string) {
	for _, child := range all(n, names...) {
		f.word(child)
	}
}

func (f *fields) whole(n *node, most int, attributes ...string) int {
	word := f.word(n, attributes...)
	// The schema's numbers are often doubles, written as in 8.0.
	if whole, fraction, found := strings.Cut(word, "."); found && strings.Trim(fraction, "0") == "" {
		word = whole
	}
	return f.Whole(n.line, word, n.String(), 0, most)
}

// perUnit is how finely time units are read.
const perUnit = 1000

// fine reads a decimal number in parts of which perUnit make one.
func (f *fields) fine(n *node) int64 {
	word := f.word(n)
	number, err := strconv.ParseFloat(word, 64)
	parts := math.Round(number * perUnit)
	if err != nil || !(0 <= number && number <= text.MaxNumber) || parts/perUnit != number {
		f.At(n.line, "%s is %.40q, not a number from 0 to %d with at most three decimals", n, word, text.MaxNumber)
		return 0
	}
	return int64(parts)
}

func (f *fields) boolean(n *node) bool {
	word := f.word(n)
	truth, err := strconv.ParseBool(word)
	if err != nil {
		f.At(n.line, "%s is %.40q, not true or false", n, word)
	}
	return truth
}

func (f *fields) date(n *node) time.Time {
	word := f.word(n)
	date, err := time.Parse(time.DateOnly, word)
	if err != nil {
		f.At(n.line, "%s is %.40q, not a date such as 2027-01-31", n, word)
	}
	return date
}

// clock reads a time of day in minutes.
func (f *fields) clock(n *node) int {
	word := f.word(n)
	if word == "24:00" || word == "24:00:00" {
		return minutesPerDay
	}
	for _, layout := range []string{"15:4", "15:4:5"} {
		if clock, err := time.Parse(layout, word); err == nil && clock.Second() == 0 {
			return clock.Hour()*60 + clock.Minute()
		}
	}
	f.At(n.line, "%s is %.40q, not a time in whole minutes such as 07:30", n, word)
	return 0
}

func (f *fields) weekday(n *node) time.Weekday {
	word := f.word(n)
	for day := time.Sunday; day <= time.Saturday; day++ {
		if strings.EqualFold(word, day.String()) {
			return day
		}
	}
	f.At(n.line, "%s is %.40q, not a day from Monday to Sunday", n, word)
	return time.Monday
}

// define files a thing under the ID of its element, and returns the ID.
func define[T any](f *fields, things map[string]T, n *node, thing T) string {
	id := f.word(f.required(n, "@ID"))
	if _, exists := things[id]; exists || id == "" {
		f.At(n.line, "%s needs an ID of its own, not %.40q", n, id)
	}
	things[id] = thing
	return id
}

// lookUp returns the thing whose ID is the text of n.
func lookUp[T any](f *fields, things map[string]T, kind string, n *node) T {
	id := f.word(n)
	thing, exists := things[id]
	if !exists {
		f.At(n.line, "%s names the %s %.40q, which is not defined", n, kind, id)
	}
	return thing
}
