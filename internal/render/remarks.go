package render

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/text"
	"github.com/wardrota/wardrota/solver"
)

// section is a titled list that goes with the grid in every format for people.
type section struct {
	Title string
	Lines []line
}

// line has cells that line up with those of the others, and details to go under it.
type line struct{ Cells, Details []string }

func (s *section) add(cells ...string) {
	for i := range cells {
		cells[i] = printable(cells[i])
	}
	s.Lines = append(s.Lines, line{Cells: cells})
}

// Remarks are what a grid does not show, and its reader must not miss.
func (v *view) Remarks() []section {
	warnings, broken, changes := section{Title: "Warnings"}, section{Title: "Broken hard rules"}, section{Title: "Changes"}
	for _, warning := range v.Warnings {
		warnings.add(warning)
	}
	for _, violation := range v.Violations {
		if violation.Hard {
			broken.add(violation.Rule, violation.Message)
		}
	}
	for _, change := range v.Changes {
		changes.add(change.Date, v.label(change.Staff), fmt.Sprintf("%s -> %s", change.From, change.To))
	}
	return slices.DeleteFunc([]section{warnings, broken, v.gaps(), changes}, func(s section) bool { return len(s.Lines) == 0 })
}

func (v *view) gaps() section {
	s := section{Title: "Gaps"}
	for _, gap := range v.Gaps {
		what := fmt.Sprintf("%s %s: %d short", gap.Date, gap.Shift, gap.Short)
		if gap.Skill != "" {
			what += " with " + string(gap.Skill)
		}
		s.add(what)
		var reasons []string
		staff := map[string][]string{}
		for _, obstacle := range gap.Obstacles {
			why := printable(string(obstacle.Why))
			if staff[why] == nil {
				reasons = append(reasons, why)
			}
			staff[why] = append(staff[why], v.label(obstacle.Staff))
		}
		for i, why := range reasons {
			reasons[i] = why + ": " + strings.Join(staff[why], ", ")
		}
		s.Lines[len(s.Lines)-1].Details = reasons
	}
	return s
}

// SoftCosts explains each unit of cost.
func (v *view) SoftCosts() section {
	s := section{Title: "Soft costs"}
	for _, violation := range v.Violations {
		if !violation.Hard {
			s.add(number(violation.Cost), violation.Rule, violation.Message)
		}
	}
	return s
}

func (v *view) costsByRule() section {
	s := section{Title: "Cost by rule"}
	for _, cost := range v.Costs {
		s.add(string(cost.Rule), number(cost.Cost), extent(cost))
	}
	return s
}

func extent(cost v1alpha1.RuleCost) string {
	violations := text.Plural(cost.Violations, "violation")
	if cost.Satisfaction == nil {
		return violations
	}
	return violations + ", satisfaction " + number(*cost.Satisfaction)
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
		parts = append(parts, proof(d))
	}
	if d.Satisfaction != nil {
		parts = append(parts, "satisfaction "+number(*d.Satisfaction))
	}
	if len(d.Changes) > 0 {
		parts = append(parts, text.Plural(len(d.Changes), "change"))
	}
	return strings.Join(parts, ", ") + "."
}

func proof(d *roster.Document) string {
	gap := roster.GapPercent(d.Cost, *d.LowerBound)
	// A bound on the cost does not say that no more places can be filled.
	fillsAllItCan := d.Uncovered == 0 || (d.Search != nil && d.Search.Stop == string(solver.StopOptimal))
	if gap == 0 && fillsAllItCan {
		return "optimal"
	}
	return fmt.Sprintf("lower bound %s, gap %s%%", number(*d.LowerBound), number(gap))
}

func number(x float64) string { return strconv.FormatFloat(math.Round(x*1e4)/1e4, 'f', -1, 64) }
