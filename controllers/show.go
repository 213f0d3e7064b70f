package controllers

import (
	"context"
	"maps"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/equality"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/revision"
)

// showRoster makes the mirror ConfigMap and then the Roster match the latest revision. It is the
// same step after a publication, a crash, a restore and an edit by hand.
func (p *pass) showRoster(ctx context.Context, v verdict) error {
	if p.published == nil {
		return nil
	}
	mirror, err := p.showMirror(ctx)
	if err != nil {
		return err
	}
	want := &v1alpha1.Roster{ObjectMeta: rosterMeta(p.request, p.key.Name, componentRoster, p.published), Spec: rosterSpec(p.published)}
	shown := &v1alpha1.Roster{}
	err = p.makeMatch(ctx, p.reader, shown, want, "Roster", func() { shown.Spec = want.Spec })
	if err != nil {
		return err
	}
	status := rosterStatus(p.published, p.revisions, mirror)
	shown.Status.Observed.DeepCopyInto(&status.Observed)
	if !v.isReady() {
		v = paused(v1alpha1.ReasonOutOfDate, "revision %d is out of date: %s", p.published.Revision, v.message)
	}
	v.applyTo(&status.Observed, shown.Generation)
	setStaffing(&status.Observed, p.published)
	if equality.Semantic.DeepEqual(status, shown.Status) {
		return nil
	}
	if err := p.requireLiveView(); err != nil {
		return err
	}
	shown.Status = status
	return p.client.Status().Update(ctx, shown)
}

// showMirror copies the revision's bytes, so that no release rewrites a mirror in its own way.
func (p *pass) showMirror(ctx context.Context) (*corev1.ConfigMap, error) {
	var stored corev1.ConfigMap
	if err := p.live.Get(ctx, client.ObjectKeyFromObject(&p.revisions[0]), &stored); err != nil {
		return nil, err
	}
	want := &corev1.ConfigMap{ObjectMeta: rosterMeta(p.request, revision.MirrorName(p.key.Name), componentRoster, p.published)}
	mirror := &corev1.ConfigMap{}
	return mirror, p.makeMatch(ctx, p.live, mirror, want, "ConfigMap", func() { mirror.Data, mirror.BinaryData = stored.Data, stored.BinaryData })
}

// makeMatch creates or updates object to have want's metadata and what fill gives it. Labels and
// annotations that others have added stay.
func (p *pass) makeMatch(ctx context.Context, reader client.Reader, object, want client.Object, kind string, fill func()) error {
	err := reader.Get(ctx, client.ObjectKeyFromObject(want), object)
	isNew := apierrors.IsNotFound(err)
	if err != nil && !isNew {
		return err
	}
	if !isNew && !isChildOf(object, p.key.Name) {
		return nameTaken(kind, want.GetName())
	}
	before := object.DeepCopyObject()
	mergeMeta(object, want)
	fill()
	if !isNew && equality.Semantic.DeepEqual(before, object) {
		return nil
	}
	// A cache that lacks the latest revision would put an older roster back on show.
	if err := p.requireLiveView(); err != nil {
		return err
	}
	if isNew {
		return p.client.Create(ctx, object)
	}
	return p.client.Update(ctx, object)
}

func mergeMeta(into, from metav1.Object) {
	merged := func(theirs, ours map[string]string) map[string]string {
		all := map[string]string{}
		maps.Copy(all, theirs)
		maps.Copy(all, ours)
		return all
	}
	into.SetNamespace(from.GetNamespace())
	into.SetName(from.GetName())
	into.SetLabels(merged(into.GetLabels(), from.GetLabels()))
	into.SetAnnotations(merged(into.GetAnnotations(), from.GetAnnotations()))
}
