package testcluster

import (
	"fmt"

	"github.com/wardrota/wardrota/api/v1alpha1"
)

// LargestRequest has as many staff, days and shifts as the API takes, under ordinary rules.
func LargestRequest() *v1alpha1.RosterRequestSpec {
	ward := &v1alpha1.WardSpec{
		TimeZone: "Europe/Paris",
		Rules: []v1alpha1.Rule{
			{Name: "daily-rest", MinRest: "11h"},
			{Name: "weekly-hours", Hours: &v1alpha1.HoursRule{Window: v1alpha1.Window{Kind: v1alpha1.WindowRolling, Length: 7}, Max: "48h"}},
			{Name: "longest-run", Consecutive: &v1alpha1.ConsecutiveRule{Bounds: v1alpha1.Bounds{Max: new(int32(5))}}},
			{Name: "weekends", Weight: 5, Weekends: &v1alpha1.WeekendsRule{Complete: true}},
		},
		Fairness: []v1alpha1.Fairness{{Name: "fair-hours", Of: v1alpha1.LoadHours}},
	}
	for i := range 500 {
		ward.Staff = append(ward.Staff, v1alpha1.Person{Name: v1alpha1.Name(fmt.Sprintf("nurse-%03d", i))})
	}
	clock := func(halfHours int) v1alpha1.ClockTime {
		return v1alpha1.ClockTime(fmt.Sprintf("%02d:%02d", halfHours/2%24, halfHours%2*30))
	}
	for i := range 40 {
		name := v1alpha1.Name(fmt.Sprintf("shift-%02d", i))
		ward.Shifts = append(ward.Shifts, v1alpha1.Shift{Name: name, Start: clock(6 + i), End: clock(22 + i)})
		ward.Cover = append(ward.Cover, v1alpha1.Cover{Shift: name, Min: 6, Max: new(int32(8))})
	}
	return &v1alpha1.RosterRequestSpec{Ward: ward, Period: v1alpha1.Period{Start: "2028-01-01", Days: 366}}
}
