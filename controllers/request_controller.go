package controllers

import (
	"context"
	"errors"
	"sync"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
)

type requestReconciler struct {
	*operator
	gatherer *gatherer
	queue    *queue
	// wardLocks let only one request of a ward launch or publish at a time, so that each sees
	// what its neighbours have published. Wards share them by a hash of their name.
	wardLocks [32]sync.Mutex
}

func newRequestReconciler(shared *operator) *requestReconciler {
	return &requestReconciler{operator: shared, gatherer: newGatherer(shared.GatherDelay), queue: newQueue(shared.MaxRunningJobs)}
}

// errNeedsLiveView ends a pass over the cache that is about to launch Jobs or publish. Neither can
// be taken back, so the pass is made again on what the API server holds now.
var errNeedsLiveView = errors.New("the cache may be stale")

func (r *requestReconciler) Reconcile(ctx context.Context, key ctrl.Request) (ctrl.Result, error) {
	p, result, err := r.reconcile(ctx, key.NamespacedName, r.client)
	if errors.Is(err, errNeedsLiveView) {
		lock := &r.wardLocks[hashOf(wardKeyOf(p.request))%uint64(len(r.wardLocks))]
		lock.Lock()
		defer lock.Unlock()
		_, result, err = r.reconcile(ctx, key.NamespacedName, r.live)
	}
	return result, err
}

func (r *requestReconciler) reconcile(ctx context.Context, key client.ObjectKey, reader client.Reader) (*pass, ctrl.Result, error) {
	p := &pass{requestReconciler: r, reader: reader, key: key, request: &v1alpha1.RosterRequest{}, now: r.Clock.Now()}
	if err := reader.Get(ctx, key, p.request); apierrors.IsNotFound(err) {
		r.forget(key)
		return p, ctrl.Result{}, nil
	} else if err != nil {
		return p, ctrl.Result{}, err
	}
	if gone, err := p.keepFinalizer(ctx); gone || err != nil {
		return p, ctrl.Result{}, err
	}

	before := p.request.DeepCopy()
	ending := p.converge(ctx)
	ending = p.tidyUp(ctx, ending)
	if errors.Is(ending, errNeedsLiveView) {
		return p, ctrl.Result{}, ending
	}
	p.fillStatus(ending)
	result, written, err := r.conclude(ctx, before, p.request, &p.request.Status.Observed, ending)
	if written {
		p.announceProgress(before)
	}
	return p, result, err
}

// converge takes the request as far as it can go now. Each step returns nil to go on, and the
// last always ends the pass.
func (p *pass) converge(ctx context.Context) error {
	for _, step := range []func(context.Context) error{
		p.loadPublished,
		p.loadChildren,
		p.loadInputs,
		p.loadAlternatives,
		p.refuseOverlap,
		p.stopIfCurrent,
		p.stopIfSuspended,
		p.awaitEarlierPeriod,
		p.adopt,
		p.publishPick,
		p.followSolve,
		p.gatherAbsences,
		p.publishIfNothingMoves,
	} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return p.launch(ctx)
}

// tidyUp brings what is derived into line with a verdict, and returns the verdict that then holds.
func (p *pass) tidyUp(ctx context.Context, ending error) error {
	v, fault := verdictOf(ending)
	if fault != nil {
		return fault
	}
	if v.reason != v1alpha1.ReasonQueued {
		p.queue.leave(p.key)
	}
	if v.isReady() {
		p.gatherer.forget(p.key)
	}
	if err := errors.Join(p.removeStaleChildren(ctx), p.removeOldRevisions(ctx)); err != nil {
		return err
	}
	if err := p.showRoster(ctx, v); err != nil {
		return err
	}
	return v
}

func (r *requestReconciler) forget(key client.ObjectKey) {
	r.queue.leave(key)
	r.gatherer.forget(key)
	uncoveredPlaces.DeleteLabelValues(key.Namespace, key.Name)
	requestBehind.DeleteLabelValues(key.Namespace, key.Name)
}
