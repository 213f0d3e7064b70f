package controllers

import (
	"context"

	"k8s.io/apimachinery/pkg/runtime/schema"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/controller/controllerutil"

	"github.com/wardrota/wardrota/api/v1alpha1"
)

// finalizerRoster is on a request only under the policy Delete, so that by default a request can
// be deleted even when the operator is gone.
const finalizerRoster = "rostering.wardrota.io/delete-roster"

// keepFinalizer matches the finalizer to the deletion policy, and carries that out.
func (p *pass) keepFinalizer(ctx context.Context) (gone bool, err error) {
	gone = p.request.DeletionTimestamp != nil
	deletes := p.request.Spec.DeletionPolicy == v1alpha1.DeletionDelete
	wanted := deletes && !gone
	if controllerutil.ContainsFinalizer(p.request, finalizerRoster) == wanted {
		return gone, nil
	}
	if err := p.requireLiveView(); err != nil {
		return gone, err
	}
	if deletes && gone {
		if err := p.deleteRoster(ctx); err != nil {
			return gone, err
		}
	}
	patch := client.MergeFromWithOptions(p.request.DeepCopy(), client.MergeFromWithOptimisticLock{})
	if wanted {
		controllerutil.AddFinalizer(p.request, finalizerRoster)
	} else {
		controllerutil.RemoveFinalizer(p.request, finalizerRoster)
	}
	return gone, p.client.Patch(ctx, p.request, patch)
}

func (p *pass) deleteRoster(ctx context.Context) error {
	for _, part := range []struct {
		kind      schema.GroupVersionKind
		component string
	}{
		{v1alpha1.GroupVersion.WithKind("Roster"), componentRoster}, {configMapKind, componentRoster}, {configMapKind, componentRevision},
	} {
		objects, err := listMetadata(ctx, p.live, part.kind, p.key.Namespace, childLabels(p.request, part.component))
		if err != nil {
			return err
		}
		if err := p.removeAll(ctx, objects); err != nil {
			return err
		}
	}
	return nil
}
