// Package wards generates realistic wards of any size, to measure algorithms on. A size always
// gives the same ward.
package wards

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/ward"
)

// The sizes that can be generated. Fewer people could not keep a charge nurse on every shift.
const (
	FewestStaff = 15
	MostStaff   = 500
)

const (
	// firstDay is a Monday.
	firstDay v1alpha1.Date = "2027-04-05"
	days                   = 28
	weeks                  = days / 7
)

// Request returns the request for four weeks of a ward with so many staff.
func Request(staff int) (*v1alpha1.RosterRequestSpec, error) {
	if staff < FewestStaff || staff > MostStaff {
		return nil, fmt.Errorf("a generated ward has %d to %d staff, not %d", FewestStaff, MostStaff, staff)
	}
	random := rand.New(rand.NewPCG(uint64(staff), 0))
	t := hire(staff, random)
	return &v1alpha1.RosterRequestSpec{
		Ward: &v1alpha1.WardSpec{
			TimeZone: "Europe/Paris", FullTimeHours: "37h30m",
			Shifts: shifts(), Staff: t.everyone(), Cover: t.cover(),
			Rules: append(workingTimeRules(), t.pairRules()...), Fairness: fairness(),
		},
		Period:          v1alpha1.Period{Start: firstDay, Days: days},
		RequestSettings: v1alpha1.RequestSettings{Absences: t.leave(random), Wishes: t.wishes(random)},
	}, nil
}

// FirstSolve compiles the [Request] for a ward that has no roster yet.
func FirstSolve(staff int) (*ward.Plan, error) {
	spec, err := Request(staff)
	if err != nil {
		return nil, err
	}
	return compile(ward.Input{Name: "generated", Spec: spec}, time.Time{})
}

func compile(input ward.Input, now time.Time) (*ward.Plan, error) {
	request, err := ward.Resolve(input)
	if err != nil {
		return nil, err
	}
	return request.Plan(ward.Repair, now)
}

func date(day int) v1alpha1.Date {
	return v1alpha1.Date((calendar.Must(firstDay) + calendar.Date(day)).String())
}
