package explain

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/text"
)

// WriteTable writes the answer for people to read. With detail, it says what makes up each cost.
func (a *Answer) WriteTable(w io.Writer, detail bool) error {
	var out strings.Builder
	columns := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(columns, "%s on %s: %s", a.Shift, a.Date, cmp.Or(strings.Join(a.Working, ", "), "nobody"))
	if len(a.Without) > 0 {
		fmt.Fprintf(columns, " (without %s)", strings.Join(a.Without, ", "))
	}
	fmt.Fprintln(columns)
	for _, gap := range a.Gaps {
		fmt.Fprintf(columns, "  %s\n", gap)
	}
	if detail {
		for _, candidate := range a.Candidates {
			a.writeDetail(columns, candidate)
		}
	} else {
		a.writeRanking(columns)
	}
	columns.Flush()
	_, err := io.WriteString(w, text.Printable(out.String()))
	return err
}

func (a *Answer) writeDetail(w io.Writer, c Candidate) {
	switch {
	case c.Has == a.Shift:
		fmt.Fprintf(w, "\n%s has it already.\n", c.Staff)
	case !c.Possible:
		fmt.Fprintf(w, "\n%s cannot take it. If they did:\n", c.Staff)
		for _, obstacle := range c.Obstacles {
			for _, cause := range obstacle.Causes {
				fmt.Fprintf(w, "  %s\t%s\n", obstacle.Rule, cause)
			}
		}
	default:
		fmt.Fprintf(w, "\n%s could take it, at a cost of %s%s.\n", c.Staff, signed(c.Cost), gaps(c))
		for _, effect := range c.Effects {
			writeEffect(w, effect)
		}
	}
}

func writeEffect(w io.Writer, effect Reason) {
	cost := ""
	if effect.Cost != 0 {
		cost = signed(effect.Cost)
	}
	var lines []string
	for _, end := range effect.Ends {
		lines = append(lines, "before: "+end)
	}
	for _, cause := range effect.Causes {
		lines = append(lines, "after:  "+cause)
	}
	for _, line := range lines {
		fmt.Fprintf(w, "  %s\t%s\t%s\n", cost, effect.Rule, line)
		cost, effect.Rule = "", ""
	}
}

func (a *Answer) writeRanking(w io.Writer) {
	able := slices.IndexFunc(a.Candidates, func(c Candidate) bool { return !c.Possible })
	if able < 0 {
		able = len(a.Candidates)
	}
	if able == 0 {
		fmt.Fprintln(w, "\nNobody could take it without another change.")
	} else {
		fmt.Fprint(w, "\nCould take it, best first\n  staff\tnow\tcost\tgaps\tcost by rule\n")
	}
	for _, c := range a.Candidates[:able] {
		var costs []string
		for _, effect := range c.Effects {
			if effect.Cost != 0 {
				costs = append(costs, effect.Rule+" "+signed(effect.Cost))
			}
		}
		fmt.Fprintf(w, "  %s\t%s\t%s\t%s\t%s\n", c.Staff, now(c), signed(c.Cost), signed(float64(c.Uncovered)), cmp.Or(strings.Join(costs, ", "), "none"))
	}
	if able < len(a.Candidates) {
		fmt.Fprint(w, "\nCannot take it\n  staff\tnow\twould break\n")
	}
	for _, c := range a.Candidates[able:] {
		var rules []string
		for _, obstacle := range c.Obstacles {
			rules = append(rules, obstacle.Rule)
		}
		fmt.Fprintf(w, "  %s\t%s\t%s\n", c.Staff, now(c), strings.Join(slices.Compact(rules), ", "))
	}
}

func now(c Candidate) string {
	if c.Has == string(v1alpha1.Rest) {
		return "off"
	}
	return c.Has
}

func gaps(c Candidate) string {
	switch {
	case c.Uncovered < 0:
		return ", and fill " + text.Plural(-c.Uncovered, "gap")
	case c.Uncovered > 0:
		return ", and open " + text.Plural(c.Uncovered, "gap")
	default:
		return ""
	}
}

func signed(x float64) string {
	number := strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%+.2f", x), "0"), ".")
	if number[1:] == "0" {
		return "0"
	}
	return number
}
