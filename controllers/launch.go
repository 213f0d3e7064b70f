package controllers

import (
	"cmp"
	"context"
	"errors"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/configmap"
	"github.com/wardrota/wardrota/internal/text"
	"github.com/wardrota/wardrota/internal/ward"
	"github.com/wardrota/wardrota/internal/worker"
)

// launch starts a solve, unless its rules are proved to contradict each other.
func (p *pass) launch(ctx context.Context) error {
	plan, err := p.plan()
	if err != nil {
		return err
	}
	a := p.newAttempt(plan.Begun)
	if why := ward.Contradiction(plan.Problem); why != "" {
		p.request.Status.LastHandledSolve = p.solveToken()
		return stalled(v1alpha1.ReasonImpossible, "%s", why)
	}
	if err := p.awaitTurn(ctx, a); err != nil {
		return err
	}
	if err := p.createMissing(ctx, a, nil); err != nil {
		return err
	}
	ctrl.LoggerFrom(ctx).Info("Launched a solve", "attempt", a.name(), "jobs", len(a.runs), "changed", p.changed)
	for i := range a.runs {
		p.jobs = append(p.jobs, jobReport{name: a.jobName(i), run: a.runs[i], outcome: &worker.Outcome{}})
	}
	p.warnOfLaunch(plan)
	return p.solving()
}

func (p *pass) warnOfLaunch(plan *ward.Plan) {
	spec := &p.request.Spec
	_, asked := ward.Search(spec.Algorithm)
	cpu := cmp.Or(spec.Jobs.Resources.Requests.CPU, spec.Jobs.Resources.Limits.CPU)
	for flag, isCapped := range map[string]bool{
		"max-cpu":        cpu != nil && !p.MaxCPU.IsZero() && cpu.Cmp(p.MaxCPU) > 0,
		"max-time-limit": p.timeLimit() < asked.TimeLimit,
		"max-jobs":       len(p.attempt.runs) < int(spec.Jobs.Count)+len(spec.Algorithm.Challengers),
	} {
		if isCapped {
			p.warnings = append(p.warnings, warning{v1alpha1.ReasonCapped, "the request asks for more than the operator's --" + flag + ", and gets that"})
		}
	}
	if shortfall := plan.Shortfall(); shortfall != "" {
		p.warnings = append(p.warnings, warning{v1alpha1.ReasonShortStaffed, shortfall})
	}
}

func (p *pass) solving() verdict {
	return reconciling(v1alpha1.ReasonSolving, "solving in %s", text.Plural(len(p.attempt.runs), "Job"))
}

func (p *pass) awaitTurn(ctx context.Context, a *attempt) error {
	var existing batchv1.JobList
	if err := p.client.List(ctx, &existing, client.UnsafeDisableDeepCopy); err != nil {
		return err
	}
	var jobs []client.ObjectKey
	for i := range a.runs {
		jobs = append(jobs, client.ObjectKey{Namespace: p.key.Namespace, Name: a.jobName(i)})
	}
	if !p.queue.admit(p.key, p.published != nil && p.aim() == ward.Repair, jobs, existing.Items) {
		return reconciling(v1alpha1.ReasonQueued, "waiting its turn: the operator runs at most %d Jobs at once", p.MaxRunningJobs).every(time.Minute)
	}
	return nil
}

// createMissing creates whatever an attempt lacks, the Jobs last, and none that has reported its end.
func (p *pass) createMissing(ctx context.Context, a *attempt, reports []jobReport) error {
	if err := p.requireLiveView(); err != nil {
		return err
	}
	plan, err := p.plan()
	if err != nil {
		return err
	}
	task := p.task(plan)
	parts, err := task.Pack()
	if err != nil {
		return orTooLarge("the problem", err)
	}
	size := jobSize{cells: len(plan.Problem.Staff) * len(plan.Problem.Days), inputParts: len(parts), timeLimit: task.TimeLimit}
	objects := append(a.inputs(parts), a.access()...)
	for i := range a.runs {
		objects = append(objects, &corev1.ConfigMap{ObjectMeta: a.meta(a.resultName(i))})
	}
	for i := range a.runs {
		if reports == nil || !reports[i].outcome.Final {
			objects = append(objects, a.job(i, p.Settings, size))
		}
	}
	// From here on a verdict keeps these children, lest making and removing them go round and round.
	p.attempt = a
	for _, object := range objects {
		kind, err := p.client.GroupVersionKindFor(object)
		if err == nil && !p.children.has(kind.Kind, object.GetName()) {
			err = p.createChild(ctx, object)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *pass) timeLimit() time.Duration {
	_, options := ward.Search(p.request.Spec.Algorithm)
	if p.MaxTimeLimit > 0 {
		return min(options.TimeLimit, p.MaxTimeLimit)
	}
	return options.TimeLimit
}

func (p *pass) task(plan *ward.Plan) *worker.Task {
	name, options := ward.Search(p.request.Spec.Algorithm)
	task := &worker.Task{
		Problem: plan.Problem, Start: plan.Start, Alternatives: p.wantedAlternatives(),
		TimeLimit: p.timeLimit(), StepLimit: options.StepLimit, Target: options.Target,
		Parameters: map[string]map[string]string{name: options.Parameters},
	}
	if task.StepLimit == 0 {
		task.Patience = plan.Patience()
	}
	return task
}

func orTooLarge(what string, err error) error {
	if _, isTooLarge := errors.AsType[*configmap.TooLargeError](err); isTooLarge {
		return stalled(v1alpha1.ReasonTooLarge, "%s is too large: %v; shorten the period", what, err)
	}
	return err
}
