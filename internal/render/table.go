package render

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/text"
)

func writeTable(w io.Writer, d *roster.Document, everyViolation bool) error {
	var out strings.Builder
	fmt.Fprintf(&out, "%s, %s to %s", d.Name, d.Days[0], d.Days[len(d.Days)-1])
	if d.Revision > 0 {
		fmt.Fprintf(&out, ", revision %d (%s)", d.Revision, d.Cause)
	}
	out.WriteString("\n")
	newGrid(d).write(&out)

	writeRemarks(&out, d)
	if everyViolation {
		section(&out, "Soft costs", violationLines(d, false))
	}
	section(&out, "Cost by rule", costLines(d))
	fmt.Fprintf(&out, "\n%s\n", Summary(d))
	_, err := io.WriteString(w, printable(out.String()))
	return err
}

// printable keeps names, which come from users' files, from steering the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

func writeRemarks(out io.Writer, d *roster.Document) {
	section(out, "Warnings", d.Warnings)
	section(out, "Broken hard rules", violationLines(d, true))
	section(out, "Gaps", gapLines(d))
	section(out, "Changes", changeLines(d))
}

// Remarks writes what a roster's grid does not show, and its reader must not miss.
func Remarks(w io.Writer, d *roster.Document) {
	var out strings.Builder
	writeRemarks(&out, d)
	fmt.Fprint(w, printable(strings.TrimPrefix(out.String(), "\n")))
}

// Alternatives writes the costs of some rosters side by side.
func Alternatives(w io.Writer, documents []*roster.Document) {
	rows := [][]string{{"alternative"}, {"cost"}, {"unfilled places"}, {"cells unlike 1"}}
	for i, d := range documents {
		for row, cell := range []string{strconv.Itoa(i + 1), number(d.Cost), strconv.FormatInt(d.Uncovered, 10), strconv.Itoa(d.Difference(documents[0]))} {
			rows[row] = append(rows[row], cell)
		}
		for _, cost := range d.Costs {
			label := "  " + string(cost.Rule)
			row := slices.IndexFunc(rows, func(cells []string) bool { return cells[0] == label })
			if row < 0 {
				row, rows = len(rows), append(rows, append([]string{label}, slices.Repeat([]string{"0"}, len(documents))...))
			}
			rows[row][i+1] = number(cost.Cost)
		}
	}
	columns := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	for _, cells := range rows {
		fmt.Fprintln(columns, strings.Join(cells, "\t"))
	}
	fmt.Fprintln(columns)
	columns.Flush()
}

func section(out io.Writer, title string, lines []string) {
	if len(lines) == 0 {
		return
	}
	fmt.Fprintf(out, "\n%s\n", title)
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, line := range lines {
		fmt.Fprintf(columns, "  %s\n", line)
	}
	columns.Flush()
}

func violationLines(d *roster.Document, hard bool) (lines []string) {
	for _, v := range d.Violations {
		if v.Hard && hard {
			lines = append(lines, v.Rule+"\t"+v.Message)
		} else if !v.Hard && !hard {
			lines = append(lines, number(v.Cost)+"\t"+v.Rule+"\t"+v.Message)
		}
	}
	return lines
}

func gapLines(d *roster.Document) (lines []string) {
	for _, gap := range d.Gaps {
		line := fmt.Sprintf("%s %s: %d short", gap.Date, gap.Shift, gap.Short)
		if gap.Skill != "" {
			line += " with " + string(gap.Skill)
		}
		lines = append(lines, line)
		var reasons []string
		staff := map[string][]string{}
		for _, obstacle := range gap.Obstacles {
			why := string(obstacle.Why)
			if !slices.Contains(reasons, why) {
				reasons = append(reasons, why)
			}
			staff[why] = append(staff[why], string(obstacle.Staff))
		}
		for _, why := range reasons {
			lines = append(lines, fmt.Sprintf("  %s: %s", why, strings.Join(staff[why], ", ")))
		}
	}
	return lines
}

func changeLines(d *roster.Document) (lines []string) {
	for _, change := range d.Changes {
		lines = append(lines, fmt.Sprintf("%s\t%s\t%s -> %s", change.Date, change.Staff, change.From, change.To))
	}
	return lines
}

func costLines(d *roster.Document) (lines []string) {
	for _, cost := range d.Costs {
		line := fmt.Sprintf("%s\t%s\t%s", cost.Rule, number(cost.Cost), text.Plural(cost.Violations, "violation"))
		if cost.Satisfaction != nil {
			line += ", satisfaction " + number(*cost.Satisfaction)
		}
		lines = append(lines, line)
	}
	return lines
}

// Summary is one sentence on how good a roster is.
func Summary(d *roster.Document) string {
	parts := []string{"Legal", "fully covered", "cost " + number(d.Cost)}
	if d.HardViolations > 0 {
		parts[0] = "NOT LEGAL (" + text.Plural(d.HardViolations, "hard violation") + ")"
	}
	if d.Uncovered > 0 {
		parts[1] = text.Plural(d.Uncovered, "place") + " unfilled"
	}
	if d.LowerBound != nil {
		parts = append(parts, "lower bound "+number(*d.LowerBound))
	}
	if d.Satisfaction != nil {
		parts = append(parts, "satisfaction "+number(*d.Satisfaction))
	}
	if len(d.Changes) > 0 {
		parts = append(parts, text.Plural(len(d.Changes), "change"))
	}
	return strings.Join(parts, ", ") + "."
}

func number(x float64) string { return strconv.FormatFloat(math.Round(x*1e4)/1e4, 'f', -1, 64) }
