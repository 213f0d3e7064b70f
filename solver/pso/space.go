package pso

import (
	"fmt"
	"slices"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/cells"
	"github.com/wardrota/wardrota/solver/internal/incremental"
)

// longestStretch bounds the days that one swap or one placement spans for a minimum run's sake.
const longestStretch = 7

// space is a problem laid out for all threads to read.
type space struct {
	staff, days, values int
	domains             cells.Domains
	open                []cell
	// tied says of a cell that it and the next day's are both worked or both free.
	tied [][]bool
	// shortestRun is the longest minimum of any run, and shortestHardRun that of a hard one.
	shortestRun, shortestHardRun int
	needs

	// hard is the hard rules alone. exact is nil unless the guide differs from the problem.
	hard, guided, exact *incremental.Model
	// tieBreakers are the balances whose extremes count.
	tieBreakers []fairness
}

type cell struct{ person, day int }

// stretch is the days from first to last.
type stretch struct{ first, last int }

func newSpace(problem *solver.Problem, allowed [][]solver.Set, guide string) (*space, error) {
	s := &space{
		staff: len(problem.Staff), days: len(problem.Days), values: len(problem.Values),
		domains: cells.DomainsOf(problem, allowed), needs: newNeeds(problem),
	}
	measured, replaced := guided(problem, guide)
	if len(replaced) > 0 {
		if err := measured.Validate(); err != nil {
			return nil, fmt.Errorf("with guide %s: %w", guide, err)
		}
		s.exact = incremental.Compile(problem)
	}
	if guide == guideZPlus {
		s.tieBreakers = replaced
	}
	hard := cells.Rewrite(problem, func(rule *solver.Rule) bool { return rule.Level == solver.Hard })
	s.hard, s.guided = incremental.Compile(hard), incremental.Compile(measured)
	s.shortestRun, s.shortestHardRun = longestMinimum(problem), longestMinimum(hard)
	s.findTies(hard)
	for person, row := range s.domains {
		for day, domain := range row {
			if domain.Len() > 1 {
				s.open = append(s.open, cell{person, day})
			}
		}
	}
	return s, nil
}

func longestMinimum(problem *solver.Problem) int {
	longest := int64(1)
	for _, rule := range problem.Rules {
		for _, run := range rule.Runs {
			longest = max(longest, run.Min)
		}
	}
	return int(min(longest, longestStretch))
}

// findTies finds the paper's weekends, without a calendar: pairs of days on which hard bans
// forbid both work before rest and rest before work.
func (s *space) findTies(hard *solver.Problem) {
	notBeforeRest, notAfterRest := make([]solver.Set, s.staff*s.days), make([]solver.Set, s.staff*s.days)
	note := func(barred []solver.Set, ban solver.Ban, values solver.Set) {
		for _, person := range ban.Staff {
			for _, day := range ban.Pattern.Starts {
				barred[person*s.days+day] = barred[person*s.days+day].Union(values)
			}
		}
	}
	for _, rule := range hard.Rules {
		for _, ban := range rule.Bans {
			pair := ban.Pattern.Sequence
			if len(pair) == 2 && pair[1].Has(solver.Rest) {
				note(notBeforeRest, ban, pair[0])
			}
			if len(pair) == 2 && pair[0].Has(solver.Rest) {
				note(notAfterRest, ban, pair[1])
			}
		}
	}
	rest := solver.SetOf(solver.Rest)
	for person, row := range s.domains {
		tied := make([]bool, s.days)
		for day := range s.days - 1 {
			at := person*s.days + day
			tied[day] = row[day].Len() > 1 && row[day+1].Len() > 1 &&
				row[day].Minus(rest).Within(notBeforeRest[at]) && row[day+1].Minus(rest).Within(notAfterRest[at])
		}
		s.tied = append(s.tied, tied)
	}
}

// withTies widens some days of a person by those that are tied to them.
func (s *space) withTies(person int, days stretch) stretch {
	for days.first > 0 && s.tied[person][days.first-1] {
		days.first--
	}
	for s.tied[person][days.last] {
		days.last++
	}
	return days
}

func (s *space) allows(person int, days stretch, value solver.Value) bool {
	return !slices.ContainsFunc(s.domains[person][days.first:days.last+1], func(domain solver.Set) bool { return !domain.Has(value) })
}
