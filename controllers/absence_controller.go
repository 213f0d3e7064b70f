package controllers

import (
	"cmp"
	"context"
	"slices"
	"time"

	"k8s.io/apimachinery/pkg/util/validation/field"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/handler"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/text"
	"github.com/wardrota/wardrota/internal/ward"
)

// absenceReconciler only reports. The requests take absences in by themselves.
type absenceReconciler struct{ *operator }

func (r *absenceReconciler) setUp(manager ctrl.Manager) error {
	ofSameWard := handler.EnqueueRequestsFromMapFunc(func(ctx context.Context, object client.Object) []ctrl.Request {
		absences, err := absencesOf(ctx, r.client, wardKeyOfAny(object))
		return wake(ctx, absences, err)
	})
	return ctrl.NewControllerManagedBy(manager).
		For(&v1alpha1.Absence{}).
		Watches(&v1alpha1.Ward{}, ofSameWard, specChanged).
		Watches(&v1alpha1.RosterRequest{}, ofSameWard, requestMoved).
		Complete(r)
}

func (r *absenceReconciler) Reconcile(ctx context.Context, key ctrl.Request) (ctrl.Result, error) {
	absence := &v1alpha1.Absence{}
	if err := r.client.Get(ctx, key.NamespacedName, absence); err != nil {
		return ctrl.Result{}, client.IgnoreNotFound(err)
	}
	before := absence.DeepCopy()
	if absence.Status.ObservedGeneration != absence.Generation {
		absence.Status.Rosters = nil
	}
	ending := r.assess(ctx, absence)
	result, _, err := r.conclude(ctx, before, absence, &absence.Status.Observed, ending)
	return result, err
}

func (r *absenceReconciler) assess(ctx context.Context, absence *v1alpha1.Absence) error {
	state, err := loadWardState(ctx, r.client, wardKeyOfAny(absence))
	if err != nil {
		return err
	}
	if err := r.validate(ctx, absence, state); err != nil {
		return err
	}
	var pending error
	var names []v1alpha1.ObjectName
	// The day before counts for its night shift.
	days := spanOf(v1alpha1.Period{Start: absence.Spec.From, End: cmp.Or(absence.Spec.To, absence.Spec.From)})
	days.first--
	for i := range state.requests {
		request := &state.requests[i]
		name := v1alpha1.ObjectName(request.Name)
		if !spanOf(request.Spec.Period).overlaps(days) || state.rival(request) != nil ||
			slices.ContainsFunc(absence.Status.Rosters, func(r v1alpha1.RosterRevision) bool { return r.Name == name }) {
			continue
		}
		revision, err := r.revisionWith(ctx, absence, request, state)
		if pending = cmp.Or(pending, err); revision > 0 {
			absence.Status.Rosters = first(append(absence.Status.Rosters, v1alpha1.RosterRevision{Name: name, Revision: revision}), 100)
		}
	}
	for _, roster := range absence.Status.Rosters {
		names = append(names, roster.Name)
	}
	if len(names) == 0 {
		return cmp.Or[error](pending, ready(v1alpha1.ReasonTakenIn, "it touches no roster so far"))
	}
	return cmp.Or[error](pending, ready(v1alpha1.ReasonTakenIn, "taken in by %s", text.List(names)))
}

func (r *absenceReconciler) validate(ctx context.Context, absence *v1alpha1.Absence, state *wardState) (err error) {
	var spec *v1alpha1.WardSpec
	if at := slices.IndexFunc(state.requests, func(r v1alpha1.RosterRequest) bool { return r.Spec.Ward != nil }); at >= 0 {
		spec = state.requests[at].Spec.Ward
	} else if spec, err = getWard(ctx, r.client, wardKeyOfAny(absence)); err != nil {
		return err
	}
	// The absences of someone who has since left the ward were no mistake.
	if problems := ward.ValidateAway(absence.Spec.Away, spec, field.NewPath("spec")); len(problems) > 0 && len(absence.Status.Rosters) == 0 {
		return stalled(v1alpha1.ReasonUnknownStaff, "%v", problems.ToAggregate())
	}
	return nil
}

// revisionWith returns the revision of a request's roster that allows for the absence, zero if it
// need not, and a verdict if that is still to come.
func (r *absenceReconciler) revisionWith(ctx context.Context, absence *v1alpha1.Absence, request *v1alpha1.RosterRequest, state *wardState) (int32, error) {
	waiting := reconciling(v1alpha1.ReasonWaitingForRoster, "waiting for RosterRequest %s", request.Name)
	if condition := readiness(request.Status.Observed); condition.Reason != "" && condition.Reason != v1alpha1.ReasonPublished {
		waiting.message += " (" + condition.Reason + ")"
	}
	resolved, err := r.resolve(ctx, r.client, request, state, nil)
	if _, fault := verdictOf(err); err != nil {
		return 0, cmp.Or[error](fault, waiting)
	}
	if !resolved.Touches(absence.Spec.Away) {
		return 0, nil
	}
	stored := state.latest[request.Name]
	if request.Status.Revision == 0 {
		return 0, waiting
	}
	if stored == nil || revisionNumber(stored) < request.Status.Revision {
		// The cache lags behind the request, and no event here will say when it has caught up.
		return 0, waiting.every(time.Second)
	}
	published, err := r.readRoster(ctx, stored)
	if err != nil {
		return 0, err
	}
	// The request's status is written after the Roster, so whoever waits for the absence finds both.
	if published.Revision != request.Status.Revision || published.HardViolations > 0 ||
		published.Inputs[ward.PartAbsences] != resolved.Fingerprint()[ward.PartAbsences] {
		return 0, waiting
	}
	return published.Revision, nil
}
