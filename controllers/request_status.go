package controllers

import (
	"fmt"
	"strings"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/meta"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/render"
)

// fillStatus sets all of the status but the conditions that the verdict gives.
func (p *pass) fillStatus(ending error) {
	status := &p.request.Status
	status.ObservedGeneration, status.Ward = p.request.Generation, v1alpha1.ObjectName(wardKeyOf(p.request).Name)
	v, fault := verdictOf(ending)
	behind := 0.0
	if v.condition == v1alpha1.ConditionReconciling || v.condition == v1alpha1.ConditionStalled {
		behind = 1
	}
	requestBehind.WithLabelValues(p.key.Namespace, p.key.Name).Set(behind)
	if fault != nil {
		// The pass may not have seen everything, so what was known before stands.
		return
	}
	status.Revision, status.BestCost, status.Jobs, status.Alternatives = p.revisionNumber(), nil, nil, p.alternativeStatuses()
	if p.published == nil {
		meta.RemoveStatusCondition(&status.Conditions, v1alpha1.ConditionFullyStaffed)
	} else {
		status.BestCost = new(p.published.Cost)
		setStaffing(&status.Observed, p.published)
		uncoveredPlaces.WithLabelValues(p.key.Namespace, p.key.Name).Set(float64(p.published.Uncovered))
	}
	var best *v1alpha1.JobStatus
	for _, report := range p.jobs {
		job := report.status()
		status.Jobs = append(status.Jobs, job)
		if job.Cost != nil && v.condition == v1alpha1.ConditionReconciling &&
			(best == nil || job.Uncovered < best.Uncovered || (job.Uncovered == best.Uncovered && *job.Cost < *best.Cost)) {
			best, status.BestCost = &job, job.Cost
		}
	}
}

// announceProgress tells of what a status that was written has and the one before it had not.
func (p *pass) announceProgress(before *v1alpha1.RosterRequest) {
	was, is := readiness(before.Status.Observed), readiness(p.request.Status.Observed)
	if was.Reason != is.Reason {
		switch is.Reason {
		case v1alpha1.ReasonSolving, v1alpha1.ReasonSuspended, v1alpha1.ReasonAwaitingPick:
			p.announce(p.request, corev1.EventTypeNormal, is.Reason, is.Message)
		case v1alpha1.ReasonPodCannotStart:
			p.announce(p.request, corev1.EventTypeWarning, is.Reason, is.Message)
		}
	}
	for _, w := range p.warnings {
		p.announce(p.request, corev1.EventTypeWarning, w.reason, w.note)
	}
	if p.published == nil || p.request.Status.Revision == before.Status.Revision {
		return
	}
	d := p.published
	p.announce(p.request, corev1.EventTypeNormal, v1alpha1.ReasonPublished, fmt.Sprintf("Revision %d (%s): %s", d.Revision, d.Cause, render.Summary(d)))
	if d.Uncovered > 0 {
		p.announce(p.request, corev1.EventTypeWarning, v1alpha1.ReasonShortStaffed, shortage(d))
	}
	if len(d.Warnings) > 0 {
		p.announce(p.request, corev1.EventTypeWarning, v1alpha1.ReasonInputWarning, strings.Join(d.Warnings, "; "))
	}
}
