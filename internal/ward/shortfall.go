package ward

import (
	"fmt"
	"math"
	"slices"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/solver"
)

// Shortfall warns that the minimum cover needs more hours than the staff can work, in the period
// or in one of its weeks, on the whole ward or of one skill. It is empty unless that is proved:
// only hard rules, absences and employment limit the hours.
func (p *Plan) Shortfall() string {
	spans := []interval{p.period()}
	for _, week := range p.windows(v1alpha1.Window{Kind: v1alpha1.WindowWeek}, p.period()) {
		spans = append(spans, week.known)
	}
	demands, capacities := p.demands(), p.capacities()
	for _, days := range spans {
		supplies := make([]int64, len(p.people))
		for person, capacity := range capacities {
			supplies[person] = capacity.within(days)
		}
		for _, d := range demands {
			if needed, available := sumOf(d.byDay, days.list()), sumOf(supplies, d.staff); needed > available {
				return p.wordShortfall(d.skill, days, needed, available)
			}
		}
	}
	return ""
}

func sumOf(amounts []int64, indexes []int) (sum int64) {
	for _, i := range indexes {
		sum += amounts[i]
	}
	return sum
}

func (p *Plan) wordShortfall(skill string, days interval, needed, available int64) string {
	who := "the staff"
	if skill != "" {
		who += " with the skill " + skill
	}
	tenths := func(milliseconds int64) float64 { return float64(milliseconds*10) / float64(millisecondsPerHour) }
	return fmt.Sprintf("the minimum cover from %s to %s needs %g hours, but %s can work at most %g under the hard rules, so the roster will have gaps",
		p.date(days.first), p.date(days.last), math.Ceil(tenths(needed))/10, who, math.Floor(tenths(available))/10)
}

// demand is the paid time that the minimum cover asks of those with a skill, or of everyone.
type demand struct {
	skill string
	staff []int
	byDay []int64
}

func (p *Plan) demands() []demand {
	demands := []demand{{staff: p.selected(nil), byDay: make([]int64, p.days)}}
	for _, rule := range p.rules.Rules {
		if rule.Level != solver.Staffing {
			continue
		}
		for _, cover := range rule.Covers {
			at := slices.IndexFunc(demands, func(d demand) bool { return d.skill == cover.Group })
			if at < 0 {
				at, demands = len(demands), append(demands, demand{cover.Group, cover.Staff, make([]int64, p.days)})
			}
			for _, day := range cover.Days {
				demands[at].byDay[day] += cover.Min * p.paid(day, cover.Values.Values()[0]).Milliseconds()
			}
		}
	}
	return demands
}

// capacity bounds one person's paid time: on each day, and over some stretches of days.
type capacity struct {
	daily    []int64
	ceilings []ceiling
}

type ceiling struct {
	days interval
	most int64
}

// within returns the least sum of bounds that between them cover the days.
func (c capacity) within(days interval) int64 {
	endingOn := make([][]ceiling, days.length())
	for _, ceiling := range c.ceilings {
		if ceiling.days = ceiling.days.within(days); ceiling.days.length() > 0 {
			endingOn[ceiling.days.last-days.first] = append(endingOn[ceiling.days.last-days.first], ceiling)
		}
	}
	before := make([]int64, days.length()+1)
	for i, ceilings := range endingOn {
		before[i+1] = before[i] + c.daily[days.first+i]
		for _, ceiling := range ceilings {
			before[i+1] = min(before[i+1], before[ceiling.days.first-days.first]+ceiling.most)
		}
	}
	return before[days.length()]
}

func (p *Plan) capacities() []capacity {
	paid := p.amountsByDay(p.paidTime(p.period().list(), p.work()))
	allowed, capacities := p.rules.Allowed(), make([]capacity, len(p.people))
	for person := range capacities {
		capacities[person].daily = make([]int64, p.days)
		for day, values := range allowed[person] {
			for _, value := range values.Values() {
				capacities[person].daily[day] = max(capacities[person].daily[day], paid[day][value])
			}
		}
	}
	for _, rule := range p.rules.Rules {
		if rule.Level != solver.Hard {
			continue
		}
		for _, total := range rule.Totals {
			counted := p.amountsByDay(total.Patterns)
			for _, limit := range total.Limits {
				for _, person := range limit.Staff {
					capacities[person].addLimit(limit, allowed[person], paid, counted)
				}
			}
		}
		for _, run := range rule.Runs {
			for _, person := range run.Staff {
				if p.work().Within(run.Values) {
					capacities[person].addLongestRun(run)
				}
			}
		}
	}
	return capacities
}

// amountsByDay returns what each value adds on each day, by the patterns that span one day.
func (p *Plan) amountsByDay(patterns []solver.Pattern) [][]int64 {
	table := make([][]int64, p.days)
	for day := range table {
		table[day] = make([]int64, len(p.shifts))
	}
	for _, pattern := range patterns {
		for _, value := range pattern.Sequence[0].Values() {
			for i := 0; i < len(pattern.Starts) && len(pattern.Sequence) == 1; i++ {
				table[pattern.Starts[i]][value] += pattern.Amount
			}
		}
	}
	return table
}

// addLimit turns a maximum of hours or shifts into one of time, if it counts every shift that the
// person may work: they do best with the one that pays most for what it counts.
func (c *capacity) addLimit(limit solver.Limit, allowed []solver.Set, paid, counted [][]int64) {
	if limit.Max == solver.Unlimited {
		return
	}
	bestRate := 0.0
	for day := limit.From; day <= limit.To; day++ {
		for value, pay := range paid[day] {
			if pay == 0 || !allowed[day].Has(solver.Value(value)) {
				continue
			}
			if counted[day][value] == 0 {
				return
			}
			bestRate = max(bestRate, float64(pay)/float64(counted[day][value]))
		}
	}
	c.ceilings = append(c.ceilings, ceiling{interval{limit.From, limit.To}, int64(math.Ceil(bestRate * float64(limit.Max)))})
}

// addLongestRun takes a day off in each stretch that is a day longer than a run may be.
func (c *capacity) addLongestRun(run solver.Run) {
	for first := run.From; int64(run.To-first) >= run.Max; first++ {
		days := interval{first, first + int(run.Max)}
		c.ceilings = append(c.ceilings, ceiling{days, sumOf(c.daily, days.list()) - slices.Min(c.daily[days.first:days.last+1])})
	}
}
