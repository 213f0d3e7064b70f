package controllers

import (
	"slices"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/validation"
	"k8s.io/utils/ptr"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/revision"
)

// comingPeriods returns the period that holds a day, or else the first, and those ahead of it.
func comingPeriods(periods v1alpha1.Periods, today calendar.Date) (coming []span) {
	after := func(first calendar.Date) calendar.Date {
		if periods.Months > 0 {
			return first.FirstOfMonth(int(periods.Months))
		}
		return first + calendar.Date(periods.Days)
	}
	for first := calendar.Must(periods.Anchor); len(coming) <= int(ptr.Deref(periods.Ahead, 1)); first = after(first) {
		if after(first) > today {
			coming = append(coming, span{first, after(first) - 1})
		}
	}
	return coming
}

// requestFor names a request by its first day, so that a period never gets a second.
func requestFor(schedule *v1alpha1.RosterSchedule, period span) *v1alpha1.RosterRequest {
	template := schedule.Spec.Template.DeepCopy()
	template.Pins = slices.DeleteFunc(template.Pins, func(pin v1alpha1.Pin) bool {
		date := calendar.Must(pin.Date)
		return !period.overlaps(span{date, date})
	})
	if period.first != calendar.Must(schedule.Spec.Periods.Anchor) {
		template.History = nil
	}
	return &v1alpha1.RosterRequest{
		ObjectMeta: metav1.ObjectMeta{
			Namespace:       schedule.Namespace,
			Name:            revision.Fit(schedule.Name, "-"+period.first.String(), validation.DNS1123SubdomainMaxLength),
			Labels:          map[string]string{labelManagedBy: managerName, v1alpha1.LabelSchedule: revision.LabelValue(schedule.Name)},
			OwnerReferences: []metav1.OwnerReference{*metav1.NewControllerRef(schedule, v1alpha1.GroupVersion.WithKind("RosterSchedule"))},
		},
		Spec: v1alpha1.RosterRequestSpec{
			WardRef:         &template.WardRef,
			Period:          v1alpha1.Period{Start: v1alpha1.Date(period.first.String()), Days: int32(period.last-period.first) + 1},
			RequestSettings: template.RequestSettings,
		},
	}
}
