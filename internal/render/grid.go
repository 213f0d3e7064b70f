package render

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/roster"
)

const (
	markOff, markAbsent, markMissed = ".", "-", "!"
	// weeksPerBlock keeps a month together, and a year from running off the screen.
	weeksPerBlock = 6
)

// grid lays a roster out as a line for each person and a head count for each shift.
type grid struct {
	*roster.Document
	codes map[string]string
	// weeks lists the days of each week. A roster without dates has weeks of seven days.
	weeks      [][]int
	dated      bool
	cell, name int // widths
}

func newGrid(d *roster.Document) *grid {
	g := &grid{Document: d, codes: shortCodes(d.Shifts), cell: 1}
	first, err := calendar.Parse(d.Days[0])
	g.dated = err == nil
	for day := range d.Days {
		if day == 0 || (g.dated && (first+calendar.Date(day)).Weekday() == time.Monday) || (!g.dated && day%7 == 0) {
			g.weeks = append(g.weeks, nil)
		}
		g.weeks[len(g.weeks)-1] = append(g.weeks[len(g.weeks)-1], day)
	}
	for _, shift := range d.Shifts {
		g.name = max(g.name, columns(shift.Name))
		g.cell = max(g.cell, columns(g.codes[shift.Name]))
		for day := range d.Days {
			g.cell = max(g.cell, len(g.headCount(shift.Name, day)))
		}
	}
	for _, row := range d.Staff {
		g.name = max(g.name, columns(shownName(row)))
	}
	return g
}

func shownName(row roster.Row) string { return cmp.Or(row.DisplayName, string(row.Name)) }

// shortCodes gives each shift its initial if no two share one, and else its whole name.
func shortCodes(shifts []roster.Shift) map[string]string {
	codes := map[string]string{}
	taken := []string{markOff, markAbsent, markMissed}
	for _, shift := range shifts {
		initial := strings.ToUpper(string([]rune(shift.Name)[:1]))
		if slices.Contains(taken, initial) {
			for _, shift := range shifts {
				codes[shift.Name] = shift.Name
			}
			break
		}
		codes[shift.Name], taken = initial, append(taken, initial)
	}
	return codes
}

func (g *grid) write(w io.Writer) {
	timed := slices.ContainsFunc(g.Shifts, func(s roster.Shift) bool { return s.Start != "" })
	for block := range slices.Chunk(g.weeks, weeksPerBlock) {
		hours := func(text string) string {
			if timed && slices.Contains(block[len(block)-1], len(g.Days)-1) {
				return fmt.Sprintf("%6s", text)
			}
			return ""
		}
		fmt.Fprintln(w)
		g.line(w, "", block, g.weekLabel, "")
		if g.dated {
			g.line(w, "", block, g.eachDay(func(day int) string { return calendar.Must(g.Days[day]).Weekday().String()[:1] }), hours("hours"))
		}
		for _, row := range g.Staff {
			g.line(w, shownName(row), block, g.eachDay(func(day int) string { return g.mark(row, day) }), hours(strconv.FormatFloat(row.Hours, 'f', 1, 64)))
		}
		fmt.Fprintln(w)
		for _, shift := range g.Shifts {
			g.line(w, shift.Name, block, g.eachDay(func(day int) string { return g.headCount(shift.Name, day) }), "")
		}
	}
	fmt.Fprintf(w, "\n%s\n", strings.Join(g.legend(), "   "))
}

func (g *grid) line(w io.Writer, label string, block [][]int, week func([]int) string, tail string) {
	parts := []string{pad(label, g.name)}
	for _, days := range block {
		parts = append(parts, pad(week(days), len(days)*(g.cell+1)-1))
	}
	fmt.Fprintln(w, strings.TrimRight(strings.Join(parts, "  ")+" "+tail, " "))
}

func (g *grid) eachDay(cell func(day int) string) func([]int) string {
	return func(days []int) string {
		cells := make([]string, len(days))
		for i, day := range days {
			cells[i] = pad(cell(day), g.cell)
		}
		return strings.Join(cells, " ")
	}
}

func (g *grid) weekLabel(days []int) string {
	label := "day " + g.Days[days[0]]
	if g.dated {
		label = calendar.Must(g.Days[days[0]]).UTC().Format("2 Jan")
	}
	if len(label) >= len(days)*(g.cell+1) {
		return ""
	}
	return label
}

func (g *grid) mark(row roster.Row, day int) string {
	switch {
	case slices.Contains(row.Missed, g.Days[day]):
		return markMissed
	case row.Shifts[day] != "":
		return g.codes[row.Shifts[day]]
	case slices.Contains(row.Absent, g.Days[day]):
		return markAbsent
	default:
		return markOff
	}
}

func (g *grid) headCount(shift string, day int) string {
	count := 0
	for _, row := range g.Staff {
		if row.Shifts[day] == shift && !slices.Contains(row.Missed, g.Days[day]) {
			count++
		}
	}
	return strconv.Itoa(count)
}

func (g *grid) legend() (entries []string) {
	for _, shift := range g.Shifts {
		if code := g.codes[shift.Name]; code != shift.Name {
			entries = append(entries, code+" "+shift.Name)
		}
	}
	entries = append(entries, markOff+" off")
	if slices.ContainsFunc(g.Staff, func(row roster.Row) bool { return len(row.Absent) > 0 }) {
		entries = append(entries, markAbsent+" absent")
	}
	if slices.ContainsFunc(g.Staff, func(row roster.Row) bool { return len(row.Missed) > 0 }) {
		entries = append(entries, markMissed+" missed")
	}
	return entries
}

func pad(s string, to int) string { return s + strings.Repeat(" ", max(to-columns(s), 0)) }

// columns is the width of s on a terminal, where East Asian characters take two.
func columns(s string) (n int) {
	for _, r := range s {
		if n++; width.LookupRune(r).Kind() == width.EastAsianWide || width.LookupRune(r).Kind() == width.EastAsianFullwidth {
			n++
		}
	}
	return n
}
