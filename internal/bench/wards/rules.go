package wards

import (
	"fmt"
	"math"

	"github.com/wardrota/wardrota/api/v1alpha1"
)

const early, late, night v1alpha1.Name = "early", "late", "night"

var (
	weekdays = []v1alpha1.Day{"Mon", "Tue", "Wed", "Thu", "Fri"}
	weekend  = []v1alpha1.Day{"Sat", "Sun"}
)

func shifts() []v1alpha1.Shift {
	return []v1alpha1.Shift{
		{Name: early, Start: "07:00", End: "15:00", Break: "30m"},
		{Name: late, Start: "13:30", End: "21:30", Break: "30m"},
		{Name: night, Start: "21:00", End: "07:30", Break: "30m"},
	}
}

// cover needs about 85% of the contracted hours, which leaves room for leave and for sick calls.
func (t team) cover() []v1alpha1.Cover {
	share := func(ofFullTimers float64) int32 { return int32(math.Round(ofFullTimers * t.fullTimeEquivalents())) }
	busy, quiet, nightly, spare := share(0.25), share(0.18), share(0.14), share(0.05)
	inCharge, withAirway := int32(max(1, len(t.chargeNurses)/8)), share(0.05)
	return []v1alpha1.Cover{
		{Shift: early, DaySet: v1alpha1.DaySet{Days: weekdays}, Min: busy, Preferred: new(busy + spare), Max: new(busy + 2*spare), Weight: 5},
		{Shift: early, DaySet: v1alpha1.DaySet{Days: weekend}, Min: quiet, Max: new(quiet + spare)},
		{Shift: late, Min: quiet, Max: new(quiet + spare)},
		{Shift: night, Min: nightly, Max: new(nightly)},
		{Shift: early, Skill: charge, Min: inCharge},
		{Shift: late, Skill: charge, Min: inCharge},
		{Shift: night, Skill: charge, Min: inCharge},
		{Shift: early, Skill: airway, Min: withAirway},
		{Shift: late, Skill: airway, Min: withAirway},
	}
}

func workingTimeRules() []v1alpha1.Rule {
	atMost := func(count int32) v1alpha1.Bounds { return v1alpha1.Bounds{Max: &count} }
	atLeast := func(count int32) v1alpha1.Bounds { return v1alpha1.Bounds{Min: &count} }
	run := func(of v1alpha1.Name, length v1alpha1.Bounds) *v1alpha1.ConsecutiveRule {
		return &v1alpha1.ConsecutiveRule{Shifts: v1alpha1.ShiftSet{of}, Bounds: length}
	}
	return []v1alpha1.Rule{
		{Name: "daily-rest", MinRest: "11h"},
		{Name: "weekly-hours", Hours: &v1alpha1.HoursRule{Window: v1alpha1.Window{Kind: v1alpha1.WindowWeek}, Max: "48h"}},
		{Name: "longest-run", Consecutive: run(v1alpha1.Work, atMost(5))},
		{Name: "longest-night-run", Consecutive: run(night, atMost(3))},
		{Name: "recovery-after-nights", Pattern: &v1alpha1.PatternRule{Sequence: []v1alpha1.ShiftSet{{night}, {v1alpha1.Rest}, {early}}}},
		{
			Name: "no-nights", For: &v1alpha1.StaffSelector{Contracts: []v1alpha1.Name{daysOnly, student}},
			Count: &v1alpha1.CountRule{Shifts: v1alpha1.ShiftSet{night}, Bounds: atMost(0)},
		},
		{Name: "contracted-hours", Weight: 3, Hours: &v1alpha1.HoursRule{Min: "142h", Max: "155h", Prorate: true}},
		{Name: "no-single-shifts", Weight: 10, Consecutive: run(v1alpha1.Work, atLeast(2))},
		{Name: "no-single-days-off", Weight: 8, Consecutive: run(v1alpha1.Rest, atLeast(2))},
		{Name: "weekends", Weight: 15, Weekends: &v1alpha1.WeekendsRule{Bounds: atMost(2), Complete: true}},
	}
}

// pairRules give each student two mentors, and keep a few pairs of nurses apart.
func (t team) pairRules() (rules []v1alpha1.Rule) {
	pair := func(of []v1alpha1.Person, number int) v1alpha1.StaffList {
		return v1alpha1.StaffList{of[2*number].Name, of[2*number+1].Name}
	}
	for i, p := range t.students {
		rules = append(rules, v1alpha1.Rule{
			Name: "mentors-of-" + p.Name, Together: &v1alpha1.TogetherRule{Staff: v1alpha1.StaffList{p.Name}, With: pair(t.chargeNurses, i)},
		})
	}
	for i := range max(1, len(t.nurses)/16) {
		rules = append(rules, v1alpha1.Rule{
			Name: v1alpha1.Name(fmt.Sprint("keep-apart-", i+1)), Weight: 4, Apart: &v1alpha1.ApartRule{Staff: pair(t.nurses, i)},
		})
	}
	return rules
}

func fairness() []v1alpha1.Fairness {
	return []v1alpha1.Fairness{
		{Name: "fair-nights", Of: v1alpha1.LoadShifts, Shifts: v1alpha1.ShiftSet{night}, Weight: 5},
		{Name: "fair-weekends", Of: v1alpha1.LoadWeekends, Weight: 5},
	}
}
