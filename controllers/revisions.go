package controllers

import (
	"context"
	"slices"
	"strconv"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/utils/lru"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/revision"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/ward"
)

// These repeat what a revision holds, so that most passes need not read it.
const (
	annotationStart = "rostering.wardrota.io/start"
	annotationEnd   = "rostering.wardrota.io/end"
	annotationCause = "rostering.wardrota.io/cause"
)

func revisionNumber(object metav1.Object) int32 {
	number, _ := strconv.ParseInt(object.GetLabels()[v1alpha1.LabelRevision], 10, 32)
	return int32(number)
}

// rosterMeta is for the objects that show a roster. None has an owner, so that no garbage
// collector can take a published roster away.
func rosterMeta(request *v1alpha1.RosterRequest, name, component string, document *roster.Document) metav1.ObjectMeta {
	meta := childMeta(request, name, component)
	meta.Labels[v1alpha1.LabelWard] = revision.LabelValue(document.Ward)
	meta.Labels[v1alpha1.LabelRevision] = strconv.Itoa(int(document.Revision))
	return meta
}

func revisionConfigMap(request *v1alpha1.RosterRequest, document *roster.Document) (*corev1.ConfigMap, error) {
	stored := &corev1.ConfigMap{
		ObjectMeta: rosterMeta(request, revision.Name(request.Name, document.Revision), componentRevision, document),
		Immutable:  new(true),
	}
	stored.Annotations[annotationStart], stored.Annotations[annotationEnd] = document.Days[0], document.Days[len(document.Days)-1]
	stored.Annotations[annotationCause] = document.Cause
	return stored, revision.Store(stored, document)
}

// listRevisions returns the newest first.
func listRevisions(ctx context.Context, reader client.Reader, namespace string, labels client.MatchingLabels) ([]metav1.PartialObjectMetadata, error) {
	revisions, err := listMetadata(ctx, reader, configMapKind, namespace, labels)
	slices.SortFunc(revisions, func(a, b metav1.PartialObjectMetadata) int { return int(revisionNumber(&b) - revisionNumber(&a)) })
	return revisions, err
}

// documentCache keeps recently read rosters by the UID of their immutable ConfigMap. They are
// shared, and must not be changed.
type documentCache struct{ *lru.Cache }

func newDocumentCache() *documentCache { return &documentCache{lru.New(64)} }

func (o *operator) readRoster(ctx context.Context, stored metav1.Object) (*roster.Document, error) {
	if document, found := o.documents.Get(stored.GetUID()); found {
		return document.(*roster.Document), nil
	}
	var content corev1.ConfigMap
	if err := o.live.Get(ctx, client.ObjectKey{Namespace: stored.GetNamespace(), Name: stored.GetName()}, &content); err != nil {
		return nil, err
	}
	document, err := revision.Load(&content)
	if err == nil {
		_, _, err = ward.Span(document)
	}
	if err != nil {
		return nil, stalled(v1alpha1.ReasonUnreadableRoster, "%v", err)
	}
	o.documents.Add(content.UID, document)
	return document, nil
}
