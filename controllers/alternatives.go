package controllers

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/validation"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/revision"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/text"
	"github.com/wardrota/wardrota/internal/ward"
	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/alternatives"
)

// wantedAlternatives is zero once a roster is published: from then on a solve keeps to that one.
func (p *pass) wantedAlternatives() alternatives.Wanted {
	if p.request.Spec.Alternatives == nil || p.published != nil {
		return alternatives.Wanted{}
	}
	return ward.Alternatives(p.request.Spec.Alternatives)
}

// offerHash covers all that the alternatives on offer depend on.
func (p *pass) offerHash() string {
	if p.request.Spec.Alternatives == nil {
		return ""
	}
	return ward.Hash(map[string]any{"fingerprint": p.fingerprint, "wanted": ward.Alternatives(p.request.Spec.Alternatives), "token": p.solveToken()})
}

func (p *pass) isOnOffer(stored metav1.PartialObjectMetadata) bool {
	return stored.Labels[labelInputs] == p.offerHash()
}

func (p *pass) alternativeName(number int) string {
	return revision.Fit(p.key.Name, fmt.Sprintf("-alternative-%s-%d", p.offerHash()[:6], number), validation.DNS1123SubdomainMaxLength)
}

// loadAlternatives reads those on offer. Number 1 is stored last, so without it there are none.
func (p *pass) loadAlternatives(ctx context.Context) error {
	for p.request.Spec.Alternatives != nil {
		name := p.alternativeName(len(p.offered) + 1)
		at := slices.IndexFunc(p.children.alternatives, func(stored metav1.PartialObjectMetadata) bool { return stored.Name == name })
		if at < 0 {
			break
		}
		document, err := p.readRoster(ctx, &p.children.alternatives[at])
		if err != nil {
			return err
		}
		p.offered = append(p.offered, document)
	}
	return nil
}

func (p *pass) alternativeStatuses() (statuses []v1alpha1.AlternativeStatus) {
	for i, document := range p.offered {
		statuses = append(statuses, v1alpha1.AlternativeStatus{
			Number: int32(i + 1), Cost: document.Cost, Uncovered: document.Uncovered,
			Difference: int32(document.Difference(p.offered[0])), ConfigMap: v1alpha1.ObjectName(p.alternativeName(i + 1)),
		})
	}
	return statuses
}

// offer stores the best of the candidates that differ enough.
func (p *pass) offer(ctx context.Context, plan *ward.Plan, candidates []candidate) error {
	var results []solver.Result
	for _, c := range candidates {
		results = append(results, c.Result)
	}
	var documents []*roster.Document
	for i, chosen := range alternatives.Choose(plan.Problem, results, p.wantedAlternatives()) {
		document := plan.DescribeResult(candidates[chosen].search, results[chosen])
		document.Alternative = int32(i + 1)
		documents = append(documents, document)
	}
	for i, document := range slices.Backward(documents) {
		stored := &corev1.ConfigMap{ObjectMeta: ownedMeta(p.request, p.alternativeName(i+1), componentAlternative), Immutable: new(true)}
		stored.Labels[labelInputs], stored.Labels[v1alpha1.LabelAlternative] = p.offerHash(), strconv.Itoa(i+1)
		if err := revision.Store(stored, document); err != nil {
			return orTooLarge("the roster", err)
		}
		if err := p.createChild(ctx, stored); err != nil {
			return err
		}
	}
	p.offered, p.attempt, p.jobs = documents, nil, nil
	p.request.Status.LastHandledSolve = p.solveToken()
	return p.publishPick(ctx)
}

// picksAnother reports whether the request picks an alternative that is not the published one.
func (p *pass) picksAnother() bool {
	return len(p.offered) > 0 && p.request.Spec.Alternatives.Pick != 0 && p.request.Spec.Alternatives.Pick != p.published.Alternative
}

func (p *pass) publishPick(ctx context.Context) error {
	if len(p.offered) == 0 || (p.published != nil && !p.picksAnother()) {
		return nil
	}
	pick, found := p.request.Spec.Alternatives.Pick, text.Plural(len(p.offered), "alternative")
	if pick == 0 {
		return paused(v1alpha1.ReasonAwaitingPick, "found %s; see status.alternatives and set spec.alternatives.pick", found)
	}
	if int(pick) > len(p.offered) {
		return stalled(v1alpha1.ReasonInvalidInput, "spec.alternatives.pick is %d, but the solve found %s", pick, found)
	}
	plan, err := p.plan()
	if err != nil {
		return err
	}
	picked := p.offered[pick-1]
	document := plan.Describe(plan.Grid(picked))
	if document.HardViolations > 0 {
		return stalled(v1alpha1.ReasonInvalidInput, "spec.alternatives.pick: alternative %d would change shifts that have begun", pick)
	}
	document.Search = picked.Search
	document.SetLowerBound(picked.LowerBound)
	document.Alternative, document.Cause = pick, fmt.Sprintf("alternative %d picked", pick)
	return p.publish(ctx, document)
}
