package ward

import (
	"cmp"
	"math"
	"slices"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/solver"
)

// loadScale is the amount of a load that makes one unit, for all loads but hours. It is fine
// enough to carry a fraction of a shift over to the next period.
const loadScale = 10_000

var measures = map[v1alpha1.Measure]solver.Measure{v1alpha1.MeasureRange: solver.Range, v1alpha1.MeasureEntropy: solver.Entropy}

// load is a compiled fairness measure.
type load struct {
	solver.Balance
	name  string
	scale int64
}

func (p *Plan) addFairness() {
	if len(p.Ward.Fairness) == 0 {
		return
	}
	// Who can work a load is a matter of the rules, and must not change as the days pass.
	timeless := *p.rules
	timeless.Rules = slices.DeleteFunc(slices.Clone(p.rules.Rules), func(rule solver.Rule) bool { return rule.Name == ruleSettled })
	allowed := timeless.Allowed()
	for _, spec := range p.Ward.Fairness {
		l := load{name: string(spec.Name), Balance: solver.Balance{Measure: measures[spec.Measure]}}
		l.Patterns, l.scale = p.loadPatterns(spec)
		for _, person := range p.selected(spec.For) {
			if share := p.fairShare(person); share > 0 && canOccur(l.Patterns, allowed[person]) {
				l.Members = append(l.Members, solver.Member{Person: person, Share: share})
			}
		}
		p.carryOver(&l)
		p.loads = append(p.loads, l)
		p.add(solver.Rule{
			Name: l.name, Level: solver.Soft, Weight: int64(cmp.Or(spec.Weight, 1)), Goal: goalOf(spec.Goal),
			Scale: l.scale, Balances: []solver.Balance{l.Balance},
		})
	}
}

func (p *Plan) loadPatterns(spec v1alpha1.Fairness) (patterns []solver.Pattern, scale int64) {
	days, shifts := p.pick(spec.DaySet, p.period()), p.set(spec.Shifts)
	switch spec.Of {
	case v1alpha1.LoadHours:
		return p.paidTime(days, shifts), millisecondsPerHour
	case v1alpha1.LoadBurden:
		return amounts(days, shifts.Minus(rest), func(day int, value solver.Value) int64 {
			burden := valueOr(p.shifts[value].Burden, 100)
			if p.date(day).IsWeekend() {
				burden = valueOr(p.shifts[value].WeekendBurden, burden)
			}
			return int64(burden) * loadScale / 100
		}), loadScale
	case v1alpha1.LoadWeekends:
		patterns = p.workedWeekends(p.period(), shifts)
	default:
		patterns = []solver.Pattern{{Starts: days, Sequence: []solver.Set{shifts}}}
	}
	for i := range patterns {
		patterns[i].Amount = loadScale
	}
	return patterns, loadScale
}

// fairShare is a person's percent, less the part of the period that they are on leave or not employed.
func (p *Plan) fairShare(i int) float64 {
	person := &p.people[i]
	employed := person.known.within(p.period())
	return person.share * float64(employed.length()-person.creditedDays(employed)) / float64(p.period().length())
}

func canOccur(patterns []solver.Pattern, allowed []solver.Set) bool {
	return slices.ContainsFunc(patterns, func(pattern solver.Pattern) bool {
		return slices.ContainsFunc(pattern.Starts, func(start int) bool {
			for offset, set := range pattern.Sequence {
				if set.Minus(allowed[start+offset]) == set {
					return false
				}
			}
			return true
		})
	})
}

// carryOver adds what each member has had above a fair share so far. Loads cannot be negative,
// so all are raised alike until the lowest is zero.
func (p *Plan) carryOver(l *load) {
	surplus := p.surplusByHistory(l.name)
	lowest := 0.0
	for _, member := range l.Members {
		surplus[member.Person] += p.people[member.Person].surplus[l.name]
		lowest = min(lowest, surplus[member.Person]/member.Share)
	}
	for i, member := range l.Members {
		l.Members[i].Carried = max(int64(math.Round((surplus[member.Person]-lowest*member.Share)*float64(l.scale))), 0)
	}
}

// surplusByHistory turns the totals that a request gives by hand into surpluses, by person.
func (p *Plan) surplusByHistory(name string) []float64 {
	totals, shares := make([]float64, len(p.people)), make([]float64, len(p.people))
	for _, history := range p.Spec.History {
		if total, found := history.Totals[name]; found && p.usesHistory {
			person := p.byName[history.Staff]
			totals[person], shares[person] = total, p.people[person].share
		}
	}
	return surpluses(totals, shares)
}

// surpluses returns how far each total lies above its share of the sum.
func surpluses(totals, shares []float64) []float64 {
	var allTotals, allShares float64
	for i := range totals {
		allTotals, allShares = allTotals+totals[i], allShares+shares[i]
	}
	surplus := make([]float64, len(totals))
	for i := range totals {
		if shares[i] > 0 {
			surplus[i] = totals[i] - allTotals*shares[i]/allShares
		}
	}
	return surplus
}

// recordSurpluses notes what later periods are to make up for. A history given by hand is passed
// on with it, since they have no other way to learn of it.
func (p *Plan) recordSurpluses(document *roster.Document, grid solver.Grid) {
	for _, l := range p.loads {
		totals, shares := make([]float64, len(p.people)), make([]float64, len(p.people))
		for _, member := range l.Members {
			totals[member.Person] = float64(solver.Total{Patterns: l.Patterns}.Sum(grid[member.Person], 0, p.days-1)) / float64(l.scale)
			shares[member.Person] = member.Share
		}
		inherited := p.surplusByHistory(l.name)
		for person, surplus := range surpluses(totals, shares) {
			if surplus = roster.Round(surplus + inherited[person]); surplus != 0 {
				row := &document.Staff[person]
				if row.Surplus == nil {
					row.Surplus = map[string]float64{}
				}
				row.Surplus[l.name] = surplus
			}
		}
	}
}
