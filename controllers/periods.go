package controllers

import (
	"cmp"
	"context"

	"k8s.io/apimachinery/pkg/api/meta"

	"github.com/wardrota/wardrota/api/v1alpha1"
)

// rival returns the request that has a better claim to some of this one's days, if there is one.
// A request that has published its period comes first, whatever a restore did to creation times.
func (s *wardState) rival(request *v1alpha1.RosterRequest) *v1alpha1.RosterRequest {
	rank := func(r *v1alpha1.RosterRequest) int {
		if stored := s.latest[r.Name]; stored != nil && spanOfRevision(stored) == spanOf(r.Spec.Period) {
			return 0
		}
		return 1
	}
	for i := range s.requests {
		other := &s.requests[i]
		order := cmp.Or(
			cmp.Compare(rank(other), rank(request)),
			other.CreationTimestamp.Compare(request.CreationTimestamp.Time),
			cmp.Compare(spanOf(other.Spec.Period).first, spanOf(request.Spec.Period).first),
			cmp.Compare(other.Name, request.Name),
		)
		if other.Name != request.Name && order < 0 && spanOf(other.Spec.Period).overlaps(spanOf(request.Spec.Period)) {
			return other
		}
	}
	return nil
}

func (p *pass) refuseOverlap(context.Context) error {
	if rival := p.ward.rival(p.request); rival != nil {
		period := spanOf(rival.Spec.Period)
		return stalled(v1alpha1.ReasonOverlap, "spec.period overlaps that of RosterRequest %s, %s to %s", rival.Name, period.first, period.last)
	}
	return nil
}

// awaitEarlierPeriod waits while the period before is being worked on, since its last days and its
// fairness totals are inputs here. If the two adjoin, it also waits for that one's first roster.
func (p *pass) awaitEarlierPeriod(context.Context) error {
	var earlier *v1alpha1.RosterRequest
	first := spanOf(p.request.Spec.Period).first
	for i := range p.ward.requests {
		if other := &p.ward.requests[i]; spanOf(other.Spec.Period).last < first && p.ward.rival(other) == nil {
			earlier = other
		}
	}
	if earlier == nil {
		return nil
	}
	adjoins, isPublished := spanOf(earlier.Spec.Period).last == first-1, p.ward.latest[earlier.Name] != nil
	isBusy := earlier.Status.ObservedGeneration != earlier.Generation || meta.IsStatusConditionTrue(earlier.Status.Conditions, v1alpha1.ConditionReconciling)
	if (adjoins && (isBusy || !isPublished)) || (isBusy && p.published == nil) {
		// Running Jobs stay: if the days that they depend on change, so does their name.
		p.attempt = p.existingAttempt()
		return reconciling(v1alpha1.ReasonWaitingForPeriod, "waiting for RosterRequest %s, the period before", earlier.Name)
	}
	return nil
}
