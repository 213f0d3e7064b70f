package controllers

import (
	"cmp"
	"context"
	"errors"
	"slices"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/revision"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/ward"
)

// These are both the CRDs' selectable fields and the cache's indexes, so that either reader serves.
const (
	fieldRequestWard = "spec.wardRef.name"
	fieldAbsenceWard = "spec.ward"
)

func indexByWard(ctx context.Context, indexer client.FieldIndexer) error {
	return errors.Join(
		indexer.IndexField(ctx, &v1alpha1.RosterRequest{}, fieldRequestWard, func(object client.Object) []string {
			if reference := object.(*v1alpha1.RosterRequest).Spec.WardRef; reference != nil {
				return []string{string(reference.Name)}
			}
			return nil
		}),
		indexer.IndexField(ctx, &v1alpha1.Absence{}, fieldAbsenceWard, func(object client.Object) []string {
			return []string{string(object.(*v1alpha1.Absence).Spec.Ward)}
		}),
	)
}

func wardKeyOf(request *v1alpha1.RosterRequest) client.ObjectKey {
	return client.ObjectKey{Namespace: request.Namespace, Name: ward.NameOf(request.Name, &request.Spec)}
}

// requestsOf returns a ward's requests, with the one that has it inline, if there is one.
func requestsOf(ctx context.Context, reader client.Reader, wardKey client.ObjectKey) ([]v1alpha1.RosterRequest, error) {
	var list v1alpha1.RosterRequestList
	if err := reader.List(ctx, &list, client.InNamespace(wardKey.Namespace), client.MatchingFields{fieldRequestWard: wardKey.Name}); err != nil {
		return nil, err
	}
	var namesake v1alpha1.RosterRequest
	if err := reader.Get(ctx, wardKey, &namesake); client.IgnoreNotFound(err) != nil {
		return nil, err
	}
	if namesake.Spec.Ward != nil {
		list.Items = append(list.Items, namesake)
	}
	slices.SortFunc(list.Items, func(a, b v1alpha1.RosterRequest) int {
		return cmp.Or(cmp.Compare(a.Spec.Period.Start, b.Spec.Period.Start), cmp.Compare(a.Name, b.Name))
	})
	return list.Items, nil
}

func absencesOf(ctx context.Context, reader client.Reader, wardKey client.ObjectKey) ([]v1alpha1.Absence, error) {
	var list v1alpha1.AbsenceList
	err := reader.List(ctx, &list, client.InNamespace(wardKey.Namespace), client.MatchingFields{fieldAbsenceWard: wardKey.Name})
	return list.Items, err
}

func getWard(ctx context.Context, reader client.Reader, key client.ObjectKey) (*v1alpha1.WardSpec, error) {
	var found v1alpha1.Ward
	err := reader.Get(ctx, key, &found)
	if apierrors.IsNotFound(err) {
		return nil, stalled(v1alpha1.ReasonWardNotFound, "there is no Ward %s in namespace %s", key.Name, key.Namespace)
	}
	return &found.Spec, err
}

// span is a period's first and last day.
type span struct{ first, last calendar.Date }

func (s span) overlaps(other span) bool { return s.first <= other.last && other.first <= s.last }

// spanOf is for a period that an API server has validated.
func spanOf(period v1alpha1.Period) span {
	first, last, _ := ward.Dates(period)
	return span{first, last}
}

func spanOfRevision(stored metav1.Object) span {
	return spanOf(v1alpha1.Period{Start: v1alpha1.Date(stored.GetAnnotations()[annotationStart]), End: v1alpha1.Date(stored.GetAnnotations()[annotationEnd])})
}

// wardState is what a namespace holds for one ward.
type wardState struct {
	requests []v1alpha1.RosterRequest
	absences []v1alpha1.Away
	// latest has the newest revision of each request, and of each Roster that has outlived its own.
	latest map[string]metav1.Object
}

func loadWardState(ctx context.Context, reader client.Reader, key client.ObjectKey) (*wardState, error) {
	requests, err := requestsOf(ctx, reader, key)
	if err != nil {
		return nil, err
	}
	absences, err := absencesOf(ctx, reader, key)
	if err != nil {
		return nil, err
	}
	ofWard := client.MatchingLabels{v1alpha1.LabelWard: revision.LabelValue(key.Name)}
	var rosters v1alpha1.RosterList
	if err := reader.List(ctx, &rosters, client.InNamespace(key.Namespace), ofWard, client.UnsafeDisableDeepCopy); err != nil {
		return nil, err
	}
	ofWard[labelComponent] = componentRevision
	revisions, err := listRevisions(ctx, reader, key.Namespace, ofWard)
	if err != nil {
		return nil, err
	}

	state := &wardState{requests: requests, latest: map[string]metav1.Object{}}
	for _, absence := range absences {
		state.absences = append(state.absences, absence.Spec.Away)
	}
	for i := range revisions {
		name := revisions[i].Annotations[annotationRequest]
		if state.latest[name] == nil && (slices.ContainsFunc(requests, func(r v1alpha1.RosterRequest) bool { return r.Name == name }) ||
			slices.ContainsFunc(rosters.Items, func(r v1alpha1.Roster) bool { return r.Name == name })) {
			state.latest[name] = &revisions[i]
		}
	}
	return state, nil
}

// resolve gathers a request's inputs and validates them.
func (o *operator) resolve(ctx context.Context, reader client.Reader, request *v1alpha1.RosterRequest, state *wardState, published *roster.Document) (resolved *ward.Request, err error) {
	input := ward.Input{Name: request.Name, Spec: &request.Spec, Absences: state.absences, Published: published}
	if request.Spec.WardRef != nil {
		if input.Ward, err = getWard(ctx, reader, wardKeyOf(request)); err != nil {
			return nil, err
		}
	}
	period := spanOf(request.Spec.Period)
	within := span{period.first - ward.FurthestReach, period.last + ward.FurthestReach}
	for name, stored := range state.latest {
		if name != request.Name && spanOfRevision(stored).overlaps(within) {
			neighbour, err := o.readRoster(ctx, stored)
			if err != nil {
				return nil, err
			}
			input.Neighbours = append(input.Neighbours, neighbour)
		}
	}
	if resolved, err = ward.Resolve(input); err != nil {
		return nil, stalled(v1alpha1.ReasonInvalidInput, "%v", err)
	}
	return resolved, nil
}
