package controllers

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/equality"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/roster"
)

// verdict is where a pass leaves an object. It is an error so that any step, however deep, can
// end the pass with one; any other error is a fault to be retried.
type verdict struct {
	// condition is the one of Ready, Reconciling and Stalled that is true, if any is.
	condition       string
	reason, message string
	requeueAfter    time.Duration
}

func (v verdict) Error() string { return v.message }

func newVerdict(condition, reason, format string, arguments []any) verdict {
	return verdict{condition: condition, reason: reason, message: string(roster.Message(fmt.Sprintf(format, arguments...)))}
}

func ready(reason, format string, arguments ...any) verdict {
	return newVerdict(v1alpha1.ConditionReady, reason, format, arguments)
}

func reconciling(reason, format string, arguments ...any) verdict {
	return newVerdict(v1alpha1.ConditionReconciling, reason, format, arguments)
}

func stalled(reason, format string, arguments ...any) verdict {
	return newVerdict(v1alpha1.ConditionStalled, reason, format, arguments)
}

// paused is for an object that is not ready because its user wants it so.
func paused(reason, format string, arguments ...any) verdict {
	return newVerdict("", reason, format, arguments)
}

func (v verdict) every(interval time.Duration) verdict {
	v.requeueAfter = interval
	return v
}

func (v verdict) isReady() bool { return v.condition == v1alpha1.ConditionReady }

// verdictOf tells a verdict from a fault, and gives a fault a verdict to show meanwhile.
func verdictOf(ending error) (v verdict, fault error) {
	if v, isVerdict := errors.AsType[verdict](ending); isVerdict {
		return v, nil
	}
	return reconciling(v1alpha1.ReasonRetrying, "%v", ending), ending
}

func (v verdict) applyTo(status *v1alpha1.Observed, generation int64) {
	status.ObservedGeneration = generation
	setCondition(status, v1alpha1.ConditionReady, v.isReady(), v.reason, v.message)
	for _, abnormal := range []string{v1alpha1.ConditionReconciling, v1alpha1.ConditionStalled} {
		if v.condition == abnormal {
			setCondition(status, abnormal, true, v.reason, v.message)
		} else {
			meta.RemoveStatusCondition(&status.Conditions, abnormal)
		}
	}
}

func setCondition(status *v1alpha1.Observed, kind string, holds bool, reason, message string) {
	condition := metav1.Condition{Type: kind, Status: metav1.ConditionFalse, Reason: reason, Message: message, ObservedGeneration: status.ObservedGeneration}
	if holds {
		condition.Status = metav1.ConditionTrue
	}
	meta.SetStatusCondition(&status.Conditions, condition)
}

// readiness returns the Ready condition, or an empty one before the first pass.
func readiness(status v1alpha1.Observed) metav1.Condition {
	if condition := meta.FindStatusCondition(status.Conditions, v1alpha1.ConditionReady); condition != nil {
		return *condition
	}
	return metav1.Condition{}
}

// conclude ends a pass with at most one write of the status, which is a part of object, and
// then with an event if the object has newly stalled.
func (o *operator) conclude(ctx context.Context, before, object client.Object, status *v1alpha1.Observed, ending error) (result ctrl.Result, written bool, err error) {
	v, fault := verdictOf(ending)
	if isRace(fault) {
		return ctrl.Result{RequeueAfter: raceDelay}, false, nil
	}
	was := readiness(*status)
	v.applyTo(status, object.GetGeneration())
	if !equality.Semantic.DeepEqual(before, object) {
		if err := o.client.Status().Update(ctx, object); isRace(err) {
			return ctrl.Result{RequeueAfter: raceDelay}, false, nil
		} else if err != nil {
			return ctrl.Result{}, false, errors.Join(fault, err)
		}
		written = true
	}
	if written && v.condition == v1alpha1.ConditionStalled && (was.Reason != v.reason || was.Message != v.message) {
		o.announce(object, corev1.EventTypeWarning, v.reason, v.message)
		stalls.WithLabelValues(v.reason).Inc()
	}
	return ctrl.Result{RequeueAfter: v.requeueAfter}, written, fault
}

const raceDelay = 100 * time.Millisecond

// isRace reports whether an error only means that the pass saw an older state of the cluster.
func isRace(err error) bool {
	return apierrors.IsConflict(err) || apierrors.IsAlreadyExists(err) || apierrors.IsNotFound(err)
}

func (o *operator) announce(object client.Object, kind, reason, note string) {
	const longestNote = 1024 // bytes
	o.events.Eventf(object, nil, kind, reason, "Reconcile", "%s", strings.ToValidUTF8(note[:min(len(note), longestNote)], ""))
}
