package wards

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/wardrota/wardrota/api/v1alpha1"
)

const (
	charge, airway    v1alpha1.Name = "charge", "airway"
	daysOnly, student v1alpha1.Name = "days-only", "student"
)

// fewestChargeNurses can staff three shifts a day while one of them is on leave.
const fewestChargeNurses = 6

// team is a ward's staff by their role.
type team struct{ chargeNurses, nurses, students []v1alpha1.Person }

// hire draws who has which trait but not how many do, so that no size is short of anything by chance.
func hire(staff int, random *rand.Rand) team {
	people := make([]v1alpha1.Person, staff)
	for i := range people {
		people[i] = v1alpha1.Person{Name: v1alpha1.Name(fmt.Sprintf("n%03d", i+1)), Percent: 100}
	}
	firstNurse, firstStudent := max(fewestChargeNurses, staff/3), staff-max(1, staff/25)
	t := team{people[:firstNurse], people[firstNurse:firstStudent], people[firstStudent:]}

	for i := range t.chargeNurses {
		t.chargeNurses[i].Skills = []v1alpha1.Name{charge}
	}
	for i := range t.students {
		t.students[i].Contract, t.students[i].Percent = student, 60
	}
	for _, p := range draw(t.chargeNurses, len(t.chargeNurses)/4, random) {
		p.Percent = 80
	}
	for i, p := range draw(t.nurses, len(t.nurses)/2, random) {
		p.Percent = []int32{80, 50, 80, 60}[i%4]
	}
	for _, p := range draw(t.nurses, len(t.nurses)/6, random) {
		p.Contract = daysOnly
	}
	for _, p := range draw(people[:firstStudent], staff*2/5, random) {
		p.Skills = append(p.Skills, airway)
	}
	return t
}

func draw(from []v1alpha1.Person, count int, random *rand.Rand) (drawn []*v1alpha1.Person) {
	for _, i := range random.Perm(len(from))[:count] {
		drawn = append(drawn, &from[i])
	}
	return drawn
}

func (t team) everyone() []v1alpha1.Person {
	return slices.Concat(t.chargeNurses, t.nurses, t.students)
}

func (t team) fullTimeEquivalents() float64 {
	var percent int32
	for _, p := range t.everyone() {
		percent += p.Percent
	}
	return float64(percent) / 100
}

// leave gives one in five a week off, spread over the period as a ward manager would.
func (t team) leave(random *rand.Rand) (absences []v1alpha1.Away) {
	for _, role := range [][]v1alpha1.Person{t.chargeNurses, t.nurses} {
		for _, p := range draw(role, len(role)/5, random) {
			monday := 7 * ((len(absences) + 1) % weeks)
			absences = append(absences, v1alpha1.Away{Staff: p.Name, From: date(monday), To: date(monday + 6), Reason: v1alpha1.AbsenceLeave})
		}
	}
	return absences
}

// wishes has everyone ask for a day off, and some for a weekend, a regular day or a shift as well.
func (t team) wishes(random *rand.Rand) (wishes []v1alpha1.Wish) {
	for _, p := range t.everyone() {
		wish := func(when v1alpha1.DaySet, shift v1alpha1.Name, weight v1alpha1.Weight) {
			wishes = append(wishes, v1alpha1.Wish{Staff: p.Name, DaySet: when, Shifts: v1alpha1.ShiftSet{shift}, Weight: weight})
		}
		wish(onDates(random.IntN(days)), v1alpha1.Rest, 10)
		switch random.IntN(4) {
		case 0:
			saturday := 7*random.IntN(weeks) + 5
			wish(onDates(saturday, saturday+1), v1alpha1.Rest, 20)
		case 1:
			wish(v1alpha1.DaySet{Days: []v1alpha1.Day{weekdays[random.IntN(len(weekdays))]}}, v1alpha1.Rest, 12)
		case 2:
			wish(onDates(random.IntN(days)), []v1alpha1.Name{early, late}[random.IntN(2)], 5)
		}
	}
	return wishes
}

func onDates(days ...int) (set v1alpha1.DaySet) {
	for _, day := range days {
		set.Dates = append(set.Dates, date(day))
	}
	return set
}
