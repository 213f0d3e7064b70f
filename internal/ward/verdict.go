package ward

import (
	"fmt"
	"slices"

	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/text"
	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/proof"
)

// Contradiction says why no roster can be legal, or is empty if that is not proved.
func Contradiction(problem *solver.Problem) string {
	conflict := proof.Contradiction(problem)
	if conflict == nil {
		return ""
	}
	var staff, rules []string
	for _, person := range conflict.Staff {
		staff = append(staff, problem.Staff[person])
	}
	for _, rule := range conflict.Rules {
		rules = append(rules, problem.Rules[rule].Name)
	}
	return fmt.Sprintf("a legal roster is impossible: %s cannot keep all of these hard rules: %s", text.List(staff), text.List(rules))
}

// WhyIllegal says what the best of a search that ended without a legal roster still breaks.
func WhyIllegal(best *roster.Document) string {
	first := best.Violations[slices.IndexFunc(best.Violations, func(v roster.Violation) bool { return v.Hard })]
	verdict := "was not found in time"
	if best.Search != nil && best.Search.Stop == string(solver.StopImpossible) {
		verdict = "is impossible, as " + best.Search.Algorithm + " has proved"
	}
	return fmt.Sprintf("a legal roster %s; the best has %s, such as of %s: %s",
		verdict, text.Plural(best.HardViolations, "hard violation"), first.Rule, first.Message)
}
