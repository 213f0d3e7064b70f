package controllers

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/utils/ptr"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/revision"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/ward"
)

const defaultKeepRevisions = 10

// userParts are the parts of the input that someone wrote.
var userParts = []string{ward.PartLayout, ward.PartAbsences, ward.PartPins, ward.PartRules, ward.PartWishes, ward.PartAlgorithm}

var causes = map[string]string{
	ward.PartLayout: "staff, shifts or period changed", ward.PartAbsences: "absences changed", ward.PartPins: "pins changed",
	ward.PartRules: "ward changed", ward.PartWishes: "wishes changed", ward.PartAlgorithm: "algorithm changed",
}

func (p *pass) cause() string {
	var found []string
	for _, part := range userParts {
		if p.hasChanged(part) {
			found = append(found, causes[part])
		}
	}
	switch {
	case p.published == nil:
		return "first solve"
	case len(found) > 0:
		return strings.Join(found, "; ")
	case p.published.HardViolations > 0:
		return "the adopted roster broke hard rules"
	case p.isSolveRequested():
		return "solve requested"
	default:
		return "a neighbouring period changed"
	}
}

func (p *pass) revisionNumber() int32 {
	if p.published == nil {
		return 0
	}
	return p.published.Revision
}

func (p *pass) loadPublished(ctx context.Context) (err error) {
	if p.revisions, err = listRevisions(ctx, p.reader, p.key.Namespace, childLabels(p.request, componentRevision)); err != nil {
		return err
	}
	if len(p.revisions) > 0 {
		if p.published, err = p.readRoster(ctx, &p.revisions[0]); err != nil {
			return err
		}
	}
	mirror := metadataOf(configMapKind)
	if err := p.reader.Get(ctx, client.ObjectKey{Namespace: p.key.Namespace, Name: revision.MirrorName(p.key.Name)}, mirror); client.IgnoreNotFound(err) != nil {
		return err
	}
	mirrorIsAhead := isChildOf(mirror, p.key.Name) && revisionNumber(mirror) > p.revisionNumber()
	if mirrorIsAhead || p.request.Status.Revision > p.revisionNumber() {
		if err := p.requireLiveView(); err != nil {
			return err
		}
	}
	if mirrorIsAhead {
		return p.recoverFromMirror(ctx, mirror)
	}
	return nil
}

// recoverFromMirror puts back a latest revision that someone deleted, rather than solve anew.
func (p *pass) recoverFromMirror(ctx context.Context, mirror *metav1.PartialObjectMetadata) error {
	var content corev1.ConfigMap
	if err := p.live.Get(ctx, client.ObjectKeyFromObject(mirror), &content); err != nil {
		return err
	}
	document, err := revision.Load(&content)
	if err != nil {
		return stalled(v1alpha1.ReasonUnreadableRoster, "revision %d is gone, and so is its copy: %v", revisionNumber(mirror), err)
	}
	if document.Revision <= p.revisionNumber() {
		return nil
	}
	return p.store(ctx, document)
}

// publishIfNothingMoves takes in absences that cost nobody a shift to come, with no Job.
func (p *pass) publishIfNothingMoves(ctx context.Context) error {
	if p.published == nil {
		return nil
	}
	plan, err := p.plan()
	if err != nil {
		return err
	}
	onlyAbsences := !p.isSolveRequested() && !slices.ContainsFunc(p.changed, func(part string) bool { return part != ward.PartAbsences && part != ward.PartNeighbours })
	if plan.IsOver() || (onlyAbsences && plan.Holds()) {
		return p.publish(ctx, plan.Describe(plan.Start))
	}
	return nil
}

// publish makes a roster the next revision, and ends the pass.
func (p *pass) publish(ctx context.Context, document *roster.Document) error {
	if err := p.requireLiveView(); err != nil {
		return err
	}
	if document.Cause == "" {
		document.Cause = p.cause()
	}
	document.Revision, document.PublishedAt = p.revisionNumber()+1, p.now.UTC().Truncate(time.Second)
	document.Inputs, document.InputHash = p.fingerprint, p.fingerprint.Hash()
	if err := p.store(ctx, document); err != nil {
		return err
	}
	ctrl.LoggerFrom(ctx).Info("Published", "revision", document.Revision, "cause", document.Cause,
		"cost", document.Cost, "uncovered", document.Uncovered, "changes", len(document.Changes))
	changedCells.Add(float64(len(document.Changes)))
	if began, found := p.gatherer.forget(p.key); found {
		absenceSeconds.Observe(time.Since(began).Seconds())
	}
	if document.HardViolations > 0 {
		return reconciling(v1alpha1.ReasonSolving, "the adopted roster breaks hard rules, and is to be repaired").every(raceDelay)
	}
	return p.upToDate()
}

// store creates a revision. Its name is the lock: of two who publish the same number, one fails.
func (p *pass) store(ctx context.Context, document *roster.Document) error {
	stored, err := revisionConfigMap(p.request, document)
	if err != nil {
		return orTooLarge("the roster", err)
	}
	if err := p.client.Create(ctx, stored); apierrors.IsAlreadyExists(err) {
		// This tells a stranger's ConfigMap, which stalls the request, from a lost race.
		return cmp.Or(p.createChild(ctx, stored), err)
	} else if err != nil {
		return err
	}
	// What was stored may be briefer than the document, and all that is shown must match it.
	if p.published, err = revision.Load(stored); err != nil {
		return err
	}
	p.documents.Add(stored.UID, p.published)
	newest := metadataOf(configMapKind)
	newest.ObjectMeta = stored.ObjectMeta
	p.revisions = slices.Insert(p.revisions, 0, *newest)
	return nil
}

func (p *pass) removeOldRevisions(ctx context.Context) error {
	kept := min(1+int(ptr.Deref(p.request.Spec.Resolve.KeepRevisions, defaultKeepRevisions)), len(p.revisions))
	old := p.revisions[kept:]
	p.revisions = p.revisions[:kept]
	return p.removeAll(ctx, old)
}
