package controllers

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/ward"
	"github.com/wardrota/wardrota/solver"
)

// eventInterval is how often the events of a Job without a Pod are looked at.
const eventInterval = 3 * time.Second

// followSolve watches the Jobs of the present inputs, if there are any, and publishes their best.
func (p *pass) followSolve(ctx context.Context) error {
	a := p.existingAttempt()
	if a == nil {
		return nil
	}
	p.attempt = a
	for i := range a.runs {
		report, err := p.report(ctx, a, i)
		if err != nil {
			return err
		}
		p.jobs = append(p.jobs, report)
	}
	if !slices.ContainsFunc(p.jobs, func(r jobReport) bool { return !r.hasEnded() }) {
		return p.harvest(ctx)
	}
	v := p.solving()
	if deadline, found := p.stragglerDeadline(); found {
		if v.requeueAfter = time.Until(deadline); v.requeueAfter <= 0 {
			return p.harvest(ctx)
		}
	}
	if p.isIncomplete() {
		if err := p.createMissing(ctx, a, p.jobs); err != nil {
			return err
		}
	}
	for _, r := range p.jobs {
		if !r.hasEnded() && r.problem != "" {
			v = reconciling(v1alpha1.ReasonPodCannotStart, "Job %s: %s", r.name, r.problem).every(v.requeueAfter)
		}
		if !r.hasEnded() && r.isUnheardOf {
			v.requeueAfter = eventInterval
		}
	}
	return v
}

// isIncomplete reports whether a launch was cut short, or someone has deleted a part of it.
func (p *pass) isIncomplete() bool {
	a := p.attempt
	for i, r := range p.jobs {
		if (r.job == nil && !r.outcome.Final) || !p.children.has("ConfigMap", a.resultName(i)) {
			return true
		}
	}
	return !p.children.has("ConfigMap", a.inputName(0)) ||
		slices.ContainsFunc([]string{"ServiceAccount", "Role", "RoleBinding"}, func(kind string) bool { return !p.children.has(kind, a.name()) })
}

// stragglerDeadline is when to go on without the Jobs that have not ended, once one has a legal
// roster. Each that ends gives the next time to run, since they may be taking turns on one node.
func (p *pass) stragglerDeadline() (deadline time.Time, found bool) {
	for _, r := range p.jobs {
		if ending := jobEnding(r.job); ending != nil && r.status().Cost != nil {
			if own := ending.LastTransitionTime.Add(p.timeLimit() + p.StragglerGrace); own.After(deadline) {
				deadline, found = own, true
			}
		}
	}
	return deadline, found
}

// candidate is a roster that a Job found, as the reference scorer scores it now.
type candidate struct {
	solver.Result
	search roster.Search
}

// harvest publishes the best legal result. It scores each under the inputs and the clock of this
// moment, and takes no worker's word for anything.
func (p *pass) harvest(ctx context.Context) error {
	if err := p.requireLiveView(); err != nil {
		return err
	}
	plan, err := p.plan()
	if err != nil {
		return err
	}
	candidates := p.rescore(plan.Problem)
	switch {
	case len(candidates) > 0 && candidates[0].Score.Legal():
	case plan.Begun != p.attempt.begun && slices.ContainsFunc(p.jobs, func(r jobReport) bool { return r.status().Cost != nil }):
		// A shift that the result changes has begun meanwhile.
		p.attempt, p.jobs = nil, nil
		return p.launch(ctx)
	default:
		p.request.Status.LastHandledSolve = p.solveToken()
		return p.failure(plan, candidates)
	}
	if p.wantedAlternatives().Count > 0 {
		return p.offer(ctx, plan, candidates)
	}
	best := candidates[0]
	solveSeconds.WithLabelValues(p.solveKind()).Observe(best.search.Seconds)
	if plan.Start != nil && solver.Evaluate(plan.Problem, plan.Start).Score.Compare(best.Score) <= 0 {
		if !p.hasChanged(userParts...) && p.published.HardViolations == 0 && plan.IsStillLegal() {
			return p.upToDate()
		}
		best.Grid = plan.Start
	}
	return p.publish(ctx, plan.DescribeResult(best.search, best.Result))
}

// rescore returns the best first.
func (p *pass) rescore(problem *solver.Problem) (candidates []candidate) {
	for i := range p.jobs {
		r := &p.jobs[i]
		results, err := r.outcome.Rescore(problem)
		if err != nil {
			r.problem, r.outcome.Rosters = "its result is unusable: "+err.Error(), nil
		}
		search := r.outcome.Search
		search.Algorithm, search.Seed = r.algorithm, r.seed
		for _, result := range results {
			candidates = append(candidates, candidate{result, search})
		}
	}
	shareBounds(candidates)
	slices.SortStableFunc(candidates, func(a, b candidate) int { return a.Score.Compare(b.Score) })
	return candidates
}

// failure keeps the Jobs: they are the record that these inputs were tried, and hold the logs.
func (p *pass) failure(plan *ward.Plan, illegal []candidate) verdict {
	if len(illegal) == 0 {
		return stalled(v1alpha1.ReasonSolverFailed, "Job %s: %s", p.jobs[0].name, cmp.Or(p.jobs[0].problem, "it ended without a result"))
	}
	reason, best := v1alpha1.ReasonNotFoundInTime, illegal[0]
	if at := slices.IndexFunc(illegal, func(c candidate) bool { return c.search.Stop == string(solver.StopImpossible) }); at >= 0 {
		reason, best.search = v1alpha1.ReasonImpossible, illegal[at].search
	}
	return stalled(reason, "%s", ward.WhyIllegal(plan.DescribeResult(best.search, best.Result)))
}

func (p *pass) solveKind() string {
	switch {
	case p.published == nil:
		return "first"
	case p.aim() == ward.Repair:
		return "repair"
	default:
		return "improve"
	}
}
