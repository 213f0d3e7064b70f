package controllers

import (
	"context"
	"hash/fnv"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/builder"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/controller"
	"sigs.k8s.io/controller-runtime/pkg/event"
	"sigs.k8s.io/controller-runtime/pkg/handler"
	"sigs.k8s.io/controller-runtime/pkg/predicate"

	"github.com/wardrota/wardrota/api/v1alpha1"
)

var specChanged = builder.WithPredicates(predicate.GenerationChangedPredicate{})

// requestMoved passes the changes of a request that matter to others, and not its running cost.
var requestMoved = builder.WithPredicates(predicate.Funcs{UpdateFunc: func(e event.UpdateEvent) bool {
	was, is := e.ObjectOld.(*v1alpha1.RosterRequest), e.ObjectNew.(*v1alpha1.RosterRequest)
	return was.Generation != is.Generation || was.Status.ObservedGeneration != is.Status.ObservedGeneration ||
		was.Status.Revision != is.Status.Revision || readiness(was.Status.Observed).Reason != readiness(is.Status.Observed).Reason
}})

func (r *requestReconciler) setUp(manager ctrl.Manager) error {
	parent, siblings := handler.EnqueueRequestsFromMapFunc(parentOf), handler.EnqueueRequestsFromMapFunc(r.requestsOfSameWard)
	b := ctrl.NewControllerManagedBy(manager).
		For(&v1alpha1.RosterRequest{}).
		WithOptions(controller.Options{MaxConcurrentReconciles: 4}).
		Watches(&v1alpha1.RosterRequest{}, siblings, requestMoved).
		Watches(&v1alpha1.Ward{}, siblings, specChanged).
		Watches(&v1alpha1.Absence{}, siblings, specChanged).
		Watches(&v1alpha1.Roster{}, siblings, specChanged).
		Watches(&v1alpha1.Roster{}, &handler.EnqueueRequestForObject{}).
		Watches(&corev1.Pod{}, parent).
		Watches(&batchv1.Job{}, parent).
		Watches(&batchv1.Job{}, handler.EnqueueRequestsFromMapFunc(r.queue.next))
	for _, kind := range metadataKinds {
		b = b.WatchesMetadata(metadataOf(kind), parent)
	}
	return b.Complete(r)
}

func parentOf(_ context.Context, child client.Object) []ctrl.Request {
	name, found := child.GetAnnotations()[annotationRequest]
	if !found {
		return nil
	}
	return []ctrl.Request{{NamespacedName: client.ObjectKey{Namespace: child.GetNamespace(), Name: name}}}
}

func wardKeyOfAny(object client.Object) client.ObjectKey {
	key := client.ObjectKeyFromObject(object)
	switch object := object.(type) {
	case *v1alpha1.RosterRequest:
		return wardKeyOf(object)
	case *v1alpha1.Absence:
		key.Name = string(object.Spec.Ward)
	case *v1alpha1.Roster:
		key.Name = string(object.Spec.Ward)
	}
	return key
}

// requestsOfSameWard wakes them all. Their fingerprints tell which of them are affected.
func (r *requestReconciler) requestsOfSameWard(ctx context.Context, object client.Object) []ctrl.Request {
	requests, err := requestsOf(ctx, r.client, wardKeyOfAny(object))
	return wake(ctx, requests, err)
}

// wake turns the result of a list in a watch's handler into work.
func wake[T any, P interface {
	*T
	client.Object
}](ctx context.Context, objects []T, err error) (work []ctrl.Request) {
	if err != nil {
		ctrl.LoggerFrom(ctx).Error(err, "Could not list the objects that a change affects")
	}
	for i := range objects {
		work = append(work, ctrl.Request{NamespacedName: client.ObjectKeyFromObject(P(&objects[i]))})
	}
	return work
}

func hashOf(key client.ObjectKey) uint64 {
	hash := fnv.New64a()
	hash.Write([]byte(key.String()))
	return hash.Sum64()
}
