package ward

import (
	"fmt"
	"slices"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/solver"
)

// Time is counted in milliseconds, in which shares and sevenths of hours lose nothing that shows.
const millisecondsPerHour = int64(time.Hour / time.Millisecond)

var penalties = map[v1alpha1.Penalty]solver.Penalty{v1alpha1.PenaltyQuadratic: solver.Quadratic, v1alpha1.PenaltyOnce: solver.Once}

func goalOf(goal *v1alpha1.Goal) *solver.Goal { return (*solver.Goal)(goal.DeepCopy()) }

func (p *Plan) compileRule(spec v1alpha1.Rule) solver.Rule {
	rule := solver.Rule{Name: string(spec.Name)}
	if spec.Weight > 0 {
		rule.Level, rule.Weight, rule.Penalty, rule.Goal = solver.Soft, int64(spec.Weight), penalties[spec.Penalty], goalOf(spec.Goal)
	}
	if spec.MinRest != "" || spec.Hours != nil {
		rule.Scale = millisecondsPerHour
	}
	staff := p.selected(spec.For)
	switch {
	case spec.Apart != nil:
		p.addApart(&rule, staff, spec.Apart)
	case spec.Together != nil:
		p.addTogether(&rule, staff, spec.Together)
	case spec.MinRest != "":
		p.addMinRest(&rule, staff, calendar.Duration(spec.MinRest))
	}
	for _, c := range p.cohorts(staff) {
		switch {
		case spec.Hours != nil:
			p.addHours(&rule, c, spec.Hours)
		case spec.Count != nil:
			p.addCount(&rule, c, spec.Count)
		case spec.Consecutive != nil:
			p.addConsecutive(&rule, c, spec.Consecutive)
		case spec.Pattern != nil:
			p.addPattern(&rule, c, spec.Pattern)
		case spec.Weekends != nil:
			p.addWeekends(&rule, c, spec.Weekends)
		}
	}
	return rule
}

// daysOfRest is the most days off that can lie between two shifts with less than least between
// them: the first may end a day late, and the clocks may change.
func daysOfRest(least time.Duration) int { return int((least+time.Hour)/calendar.Day) + 1 }

// addMinRest bans each shift, days off, shift that leaves too little time. It looks at every
// date, since the time between two shifts changes with the clocks.
func (p *Plan) addMinRest(rule *solver.Rule, staff []int, least time.Duration) {
	type succession struct {
		first, next solver.Set
		daysOff     int
		between     time.Duration
	}
	var successions grouping[succession]
	shifts := p.work().Values()
	begins := make([][]time.Time, p.days)
	for day := range begins {
		for _, value := range shifts {
			begins[day] = append(begins[day], p.begins(day, value))
		}
	}
	for day := range p.days {
		for _, first := range shifts {
			ends := p.ends(day, first)
			for daysOff := 0; daysOff <= daysOfRest(least) && day+daysOff+1 < p.days; daysOff++ {
				for i, next := range shifts {
					if between := begins[day+daysOff+1][i].Sub(ends); between < least {
						successions.add(succession{solver.SetOf(first), solver.SetOf(next), daysOff, between}, day)
					}
				}
			}
		}
	}
	for _, c := range p.cohorts(staff) {
		if fixedSize*len(rule.Bans) > largestSize {
			return // Plan refuses the rule.
		}
		for s, days := range successions.all() {
			sequence := slices.Concat([]solver.Set{s.first}, slices.Repeat([]solver.Set{rest}, s.daysOff), []solver.Set{s.next})
			why := fmt.Sprintf("needs %s of rest between them, not %s", calendar.FormatDuration(least), calendar.FormatDuration(s.between))
			if s.between < 0 {
				why = "they overlap"
			}
			p.ban(rule, c, days, sequence, (least - s.between).Milliseconds(), why)
		}
	}
}

// ban bans a sequence on those of the starts where it lies in the cohort's days and touches the period.
func (p *Plan) ban(rule *solver.Rule, c cohort, starts []int, sequence []solver.Set, amount int64, why string) {
	if starts = keep(starts, p.touching(c.known, len(sequence))); len(starts) > 0 {
		rule.Bans = append(rule.Bans, solver.Ban{Staff: c.staff, Why: why, Pattern: solver.Pattern{Starts: starts, Sequence: sequence, Amount: amount}})
	}
}

// keep returns the part of some ascending days that lies in an interval, without copying it.
func keep(days []int, within interval) []int {
	first, _ := slices.BinarySearch(days, within.first)
	end, _ := slices.BinarySearch(days, within.last+1)
	return days[first:max(first, end)]
}

func boundsOf(bounds v1alpha1.Bounds) (least, most int64) {
	if bounds.Max == nil {
		return int64(valueOr(bounds.Min, 0)), solver.Unlimited
	}
	return int64(valueOr(bounds.Min, 0)), int64(*bounds.Max)
}

func (p *Plan) addConsecutive(rule *solver.Rule, c cohort, spec *v1alpha1.ConsecutiveRule) {
	least, most := boundsOf(spec.Bounds)
	rule.Runs = append(rule.Runs, solver.Run{Staff: c.staff, Values: p.set(spec.Shifts), From: c.known.first, To: c.known.last, Min: least, Max: most})
}

func (p *Plan) addPattern(rule *solver.Rule, c cohort, spec *v1alpha1.PatternRule) {
	var sequence []solver.Set
	for _, set := range spec.Sequence {
		sequence = append(sequence, p.set(set))
	}
	span := p.touching(c.known, len(sequence))
	least, most := boundsOf(spec.Bounds)
	if spec.Min == nil && spec.Max == nil {
		most = 0
	}
	if most == 0 && rule.Penalty == solver.Linear {
		p.ban(rule, c, p.pick(spec.DaySet, span), sequence, 1, "that pattern is ruled out")
		return
	}
	if most > 0 {
		// An occurrence across a seam counts for the period in which it ends, and so only once.
		span.last = min(span.last, p.end-len(sequence))
	}
	if span.length() == 0 {
		return
	}
	least = least * int64(c.known.within(p.period()).length()) / int64(p.period().length())
	rule.Totals = append(rule.Totals, solver.Total{
		Of:       "of the pattern",
		Patterns: []solver.Pattern{{Starts: p.pick(spec.DaySet, span), Sequence: sequence, Amount: 1}},
		Limits:   []solver.Limit{{Staff: c.staff, From: span.first, To: span.last, Min: least, Max: most}},
	})
}

func (p *Plan) addApart(rule *solver.Rule, staff []int, spec *v1alpha1.ApartRule) {
	named := p.among(staff, spec.Staff)
	for i := 0; i+1 < len(named); i++ {
		p.pair(rule, solver.Pairing{Person: named[i], Others: named[i+1:]})
	}
}

func (p *Plan) addTogether(rule *solver.Rule, staff []int, spec *v1alpha1.TogetherRule) {
	if len(spec.Staff) > 0 {
		staff = p.among(staff, spec.Staff)
	}
	companions := p.among(p.selected(nil), spec.With)
	for _, person := range staff {
		others := slices.DeleteFunc(slices.Clone(companions), func(other int) bool { return other == person })
		if len(others) > 0 {
			p.pair(rule, solver.Pairing{Person: person, Others: others, Together: true})
		}
	}
}

func (p *Plan) among(staff []int, names v1alpha1.StaffList) []int {
	return slices.DeleteFunc(slices.Clone(staff), func(person int) bool { return !slices.Contains(names, p.people[person].Name) })
}

// pair adds a pairing for the period. A hard one leaves out the shifts that have begun.
func (p *Plan) pair(rule *solver.Rule, pairing solver.Pairing) {
	var byShifts grouping[solver.Set]
	for _, day := range p.period().list() {
		shifts := p.work()
		if rule.Level == solver.Hard {
			shifts = shifts.Minus(p.begun[day])
		}
		byShifts.add(shifts, day)
	}
	for shifts, days := range byShifts.all() {
		pairing.Days, pairing.Shifts = days, nil
		for _, value := range shifts.Values() {
			pairing.Shifts = append(pairing.Shifts, solver.SetOf(value))
		}
		rule.Pairings = append(rule.Pairings, pairing)
	}
}
