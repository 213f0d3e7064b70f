package controllers

import (
	"context"
	"errors"
	"slices"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/validation/field"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/ward"
)

// pass is one look at one request.
type pass struct {
	*requestReconciler
	reader  client.Reader
	key     client.ObjectKey
	request *v1alpha1.RosterRequest
	now     time.Time

	// revisions are newest first, and published is the roster in the first.
	revisions []metav1.PartialObjectMetadata
	published *roster.Document
	children  children

	ward     *wardState
	resolved *ward.Request
	// changed lists the parts of the input that differ from those of the published roster.
	changed     []string
	fingerprint ward.Fingerprint
	compiled    *ward.Plan

	// attempt is the solve whose children are to stay.
	attempt *attempt
	jobs    []jobReport
	// warnings become events once the status is written.
	warnings []warning
	// offered are the alternatives that can be picked.
	offered []*roster.Document
}

type warning struct{ reason, note string }

func (p *pass) requireLiveView() error {
	if p.reader != p.live {
		return errNeedsLiveView
	}
	return nil
}

func (p *pass) loadInputs(ctx context.Context) (err error) {
	if p.ward, err = loadWardState(ctx, p.reader, wardKeyOf(p.request)); err != nil {
		return err
	}
	p.resolved, err = p.resolve(ctx, p.reader, p.request, p.ward, p.published)
	if _, fault := verdictOf(err); err != nil && fault == nil && p.isHistory() {
		// A ward moves on, and what an old request says of it may cease to make sense.
		return p.upToDate()
	}
	if err != nil {
		return err
	}
	if problems := ward.ValidateAlgorithms(p.request.Spec.Algorithm, field.NewPath("spec", "algorithm")); len(problems) > 0 {
		return stalled(v1alpha1.ReasonInvalidInput, "%v", problems.ToAggregate())
	}
	p.fingerprint = p.resolved.Fingerprint()
	if p.published != nil {
		p.changed = p.fingerprint.Changed(p.published.Inputs)
	}
	return nil
}

// isHistory reports whether the period is published, and has ended in every time zone.
func (p *pass) isHistory() bool {
	return p.published != nil && spanOf(p.request.Spec.Period).last+1 < calendar.Of(p.now.UTC())
}

func (p *pass) hasChanged(parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return slices.Contains(p.changed, part) })
}

// solveToken is the value of the annotation that asks for a fresh solve, as status can hold it.
func (p *pass) solveToken() string {
	const longest = 253
	token := []rune(p.request.Annotations[v1alpha1.AnnotationSolve])
	return string(token[:min(len(token), longest)])
}

func (p *pass) isSolveRequested() bool {
	return p.solveToken() != "" && p.solveToken() != p.request.Status.LastHandledSolve
}

// aim lets a draft be polished only when nothing in the change calls for the fewest moves.
func (p *pass) aim() ward.Aim {
	if !p.hasChanged(ward.PartLayout, ward.PartAbsences) &&
		(p.isSolveRequested() || p.hasChanged(ward.PartRules, ward.PartWishes, ward.PartAlgorithm)) {
		return ward.Improve
	}
	return ward.Repair
}

// plan compiles the request, which an idle pass never needs to.
func (p *pass) plan() (*ward.Plan, error) {
	if p.compiled == nil {
		compiled, err := p.resolved.Plan(p.aim(), p.now)
		if errors.Is(err, ward.ErrTooLarge) {
			return nil, stalled(v1alpha1.ReasonTooLarge, "%v", err)
		} else if err != nil {
			return nil, stalled(v1alpha1.ReasonInvalidInput, "%v", err)
		}
		p.compiled = compiled
	}
	return p.compiled, nil
}

// stopIfCurrent ends the pass if the published roster answers the request as it stands.
func (p *pass) stopIfCurrent(context.Context) error {
	if p.published == nil {
		return nil
	}
	if p.request.Status.ObservedGeneration < 0 {
		// The request was restored or re-created, and its annotation is an old one.
		p.request.Status.LastHandledSolve = p.solveToken()
	}
	asksForMore := p.isSolveRequested() || p.picksAnother()
	if len(p.changed) == 0 && p.published.HardViolations == 0 && !asksForMore {
		return p.upToDate()
	}
	plan, err := p.plan()
	if err != nil {
		return err
	}
	// Were a neighbour's publication to make a revision here, two periods could go on for ever.
	onlyNeighbours := slices.Equal(p.changed, []string{ward.PartNeighbours}) && !asksForMore
	if (onlyNeighbours && plan.IsStillLegal()) || (plan.IsOver() && !p.hasChanged(ward.PartAbsences)) {
		return p.upToDate()
	}
	return nil
}

func (p *pass) upToDate() verdict {
	p.request.Status.LastHandledSolve = p.solveToken()
	p.attempt, p.jobs = nil, nil
	return ready(v1alpha1.ReasonPublished, "revision %d is published", p.published.Revision)
}

func (p *pass) stopIfSuspended(context.Context) error {
	if p.request.Spec.Suspend {
		return paused(v1alpha1.ReasonSuspended, "spec.suspend is set")
	}
	return nil
}
