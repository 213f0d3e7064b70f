// Package ansp states the instances of the anaesthesiology nurse scheduling problem: P1 to P12 of
// Altamirano, Riff, Araya and Trilling, and T1 to T4 of Trilling, Guinet and Le Magny.
package ansp

import (
	"fmt"
	"slices"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/internal/draft"
)

// The shifts: day, emergency day, emergency night and permanence.
const (
	ds solver.Value = iota + 1
	eds
	ens
	ps
	shifts = ps
)

const (
	saturday, sunday = 5, 6
	weeklyHours      = 48
	weeklyNights     = 3
	// Burdens are in tenths.
	burdenScale = 10
)

var (
	hours         = []int64{ds: 8, eds: 12, ens: 12, ps: 8}
	weekdayBurden = []int64{ds: 10, eds: 12, ens: 14, ps: 16}
	weekendBurden = []int64{eds: 14, ens: 16}
)

// Problem returns the instance with this name. The cost of a roster is its FW for P1 to P12, and
// its Z for T1 to T4. Nurses are numbered from 1, by falling working rate; day 1 is a Monday.
func Problem(name string) (*solver.Problem, error) {
	index := slices.Index(Names(), name)
	if index < 0 {
		return nil, fmt.Errorf("there is no ANSP instance %q; they are P1 to P12 and T1 to T4", name)
	}
	b := newBuilder(instances[index])
	b.cover()
	b.weeklyLimits()
	b.weekends()
	b.restAfterEmergencies()
	if name[0] == 'P' {
		b.fairness("fairness (FW)", solver.Entropy)
	} else {
		b.fairness("fairness (Z)", solver.Range)
	}
	return b.Finish()
}

type builder struct {
	*draft.Draft
	ward
	percentOf             []int
	weekdays, weekendDays []int
}

func newBuilder(instance instance) builder {
	b := builder{ward: instance.ward}
	for rate, count := range instance.nurses {
		b.percentOf = append(b.percentOf, slices.Repeat([]int{percents[rate]}, count)...)
	}
	for day := range instance.days {
		if day%7 < saturday {
			b.weekdays = append(b.weekdays, day)
		} else {
			b.weekendDays = append(b.weekendDays, day)
		}
	}
	b.Draft = draft.New(draft.Numbered("", len(b.percentOf)), draft.Numbered("", instance.days),
		[]string{"DS", "EDS", "ENS", "PS"})
	return b
}

func (b builder) cover() {
	exactly := func(need int64, shift solver.Value, days []int) {
		cover := solver.Cover{Staff: b.Everyone(), Values: solver.SetOf(shift), Days: days, Min: need, Max: solver.Unlimited}
		b.Cover(draft.Kind{Name: "C1 minimum cover", Level: solver.Staffing}, cover)
		cover.Min, cover.Max = 0, need
		b.Cover(draft.Hard("C1 maximum cover"), cover)
	}
	for shift := ds; shift <= shifts; shift++ {
		exactly(b.weekday[shift], shift, b.weekdays)
		if shift == eds || shift == ens {
			exactly(b.weekend, shift, b.weekendDays)
		} else {
			exactly(0, shift, b.weekendDays)
		}
	}
}

func (b builder) weeklyLimits() {
	nights := []solver.Pattern{b.Daily(solver.SetOf(ens))}
	for monday := 0; monday < len(b.Days); monday += 7 {
		week := solver.Limit{From: monday, To: monday + sunday}
		for nurse, percent := range b.percentOf {
			// Shifts are whole hours long, so rounding down bars nothing more.
			week.Staff, week.Max = []int{nurse}, int64(weeklyHours*percent/100)
			b.Total(draft.Hard("C3 weekly hours"), "hours", b.Lengths(hours), week)
		}
		week.Staff, week.Max = b.Everyone(), weeklyNights
		b.Total(draft.Hard("C4 weekly nights"), "ENS shifts", nights, week)
	}
}

func (b builder) weekends() {
	ban := func(why string, pattern solver.Pattern) {
		b.Ban(draft.Hard("C5 weekends"), solver.Ban{Staff: b.Everyone(), Pattern: pattern, Why: why})
	}
	for _, value := range b.Any().Values() {
		same := solver.SetOf(value)
		ban("must have the same on Saturday and Sunday", b.Weekly(saturday, same, b.Any().Minus(same)))
	}
	ban("must rest on the Monday after a weekend worked", b.Weekly(sunday, b.Work(), b.Work()))
	ban("must rest on the Tuesday after a weekend worked", b.Weekly(sunday, b.Work(), b.Any(), b.Work()))
}

func (b builder) restAfterEmergencies() {
	ban := func(why string, first solver.Value, then solver.Set) {
		pattern := draft.On(b.weekdays, solver.SetOf(first), then)
		b.Ban(draft.Hard("C6 rest after emergency shifts"), solver.Ban{Staff: b.Everyone(), Pattern: pattern, Why: why})
	}
	ban("must rest after ENS on a weekday", ens, b.Work())
	ban("must rest or work ENS after EDS on a weekday", eds, solver.SetOf(ds, eds, ps))
}

func (b builder) fairness(name string, measure solver.Measure) {
	balance := solver.Balance{Measure: measure}
	count := func(burdens []int64, days []int) {
		for _, pattern := range b.Lengths(burdens) {
			pattern.Starts = days
			balance.Patterns = append(balance.Patterns, pattern)
		}
	}
	count(weekdayBurden, b.weekdays)
	count(weekendBurden, b.weekendDays)
	for nurse, percent := range b.percentOf {
		balance.Members = append(balance.Members, solver.Member{Person: nurse, Share: float64(percent) / 100})
	}
	kind := draft.Kind{Name: name, Level: solver.Soft, Weight: 1, Scale: burdenScale}
	b.Rule(kind).Balances = []solver.Balance{balance}
}
