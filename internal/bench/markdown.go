package bench

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// alignment is the sign that fmt wants on a width.
type alignment int

const left, right alignment = -1, 1

type column[T any] struct {
	heading   string
	alignment alignment
	cell      func(T) string
}

// writeMarkdown writes a table that also lines up in a terminal, without the columns that are empty.
func writeMarkdown[T any](w io.Writer, items []T, columns []column[T]) error {
	if len(items) == 0 {
		return nil
	}
	lines, rule := make([]string, 1+len(items)), ""
	for _, c := range columns {
		if !slices.ContainsFunc(items, func(item T) bool { return c.cell(item) != "" }) {
			continue
		}
		cells, width := []string{c.heading}, utf8.RuneCountInString(c.heading)
		for _, item := range items {
			cell := strings.ReplaceAll(c.cell(item), "|", `\|`)
			cells, width = append(cells, cell), max(width, utf8.RuneCountInString(cell))
		}
		for i, cell := range cells {
			lines[i] += fmt.Sprintf("| %*s ", int(c.alignment)*width, cell)
		}
		rule += "|-" + strings.Repeat("-", width) + map[alignment]string{left: "-", right: ":"}[c.alignment]
	}
	_, err := io.WriteString(w, strings.Join(slices.Insert(lines, 1, rule), "|\n")+"|\n")
	return err
}
