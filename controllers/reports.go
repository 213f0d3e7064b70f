package controllers

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/worker"
)

// jobReport is what is known of one Job of an attempt.
type jobReport struct {
	name string
	run
	job     *batchv1.Job // nil if it is missing
	outcome *worker.Outcome
	// problem says why the Job cannot start, or why it is of no use.
	problem string
	// isUnheardOf is set while the Job has no Pod, which only its events can explain.
	isUnheardOf bool
}

// jobEnding returns the condition by which a Job has ended, or nil.
func jobEnding(job *batchv1.Job) *batchv1.JobCondition {
	if job == nil {
		return nil
	}
	for i, condition := range job.Status.Conditions {
		if condition.Status == corev1.ConditionTrue && (condition.Type == batchv1.JobComplete || condition.Type == batchv1.JobFailed) {
			return &job.Status.Conditions[i]
		}
	}
	return nil
}

func (r jobReport) hasEnded() bool { return r.outcome.Final || jobEnding(r.job) != nil }

func (r jobReport) status() v1alpha1.JobStatus {
	status := v1alpha1.JobStatus{
		Name: v1alpha1.ObjectName(r.name), Algorithm: v1alpha1.AlgorithmName(r.algorithm), Seed: int64(r.seed),
		State: v1alpha1.JobRunning, Problem: roster.Message(r.problem),
	}
	if r.hasEnded() {
		status.State = v1alpha1.JobFinished
		if r.problem != "" {
			status.State = v1alpha1.JobFailed
		}
	}
	if found := r.outcome.Rosters; len(found) > 0 && found[0].Score.Legal() {
		status.Cost, status.Uncovered = new(found[0].Score.Soft.Float()), found[0].Score.Uncovered
	}
	return status
}

func (p *pass) report(ctx context.Context, a *attempt, i int) (jobReport, error) {
	r := jobReport{name: a.jobName(i), run: a.runs[i]}
	if at := slices.IndexFunc(p.children.jobs, func(job batchv1.Job) bool { return job.Name == r.name }); at >= 0 {
		r.job = &p.children.jobs[at]
	}
	// The result is read after the Job, so that a Job that has ended has written all of it.
	var result corev1.ConfigMap
	if err := p.live.Get(ctx, client.ObjectKey{Namespace: p.key.Namespace, Name: a.resultName(i)}, &result); client.IgnoreNotFound(err) != nil {
		return r, err
	}
	outcome, corruption := worker.LoadOutcome(&result)
	r.outcome, r.problem = outcome, outcome.Error
	if outcome.Final || r.job == nil {
		return r, nil
	}
	trouble, err := p.troubleOf(ctx, &r)
	switch ending := jobEnding(r.job); {
	case ending == nil:
		r.problem = trouble
	case corruption != nil:
		r.problem = "its result is unreadable: " + corruption.Error()
	case ending.Type == batchv1.JobFailed:
		r.problem = strings.TrimSuffix(fmt.Sprintf("%s: %s", ending.Reason, cmp.Or(trouble, p.lastProblem(r.name), ending.Message)), ": ")
	case len(outcome.Rosters) == 0:
		r.problem = "it ended without a result"
	}
	return r, err
}

// lastProblem recalls why a Job could not start, since its deadline takes the Pod that showed it.
func (p *pass) lastProblem(job string) string {
	for _, status := range p.request.Status.Jobs {
		if string(status.Name) == job {
			if _, cause, hasEnded := strings.Cut(string(status.Problem), ": "); hasEnded && status.State == v1alpha1.JobFailed {
				return cause
			}
			return string(status.Problem)
		}
	}
	return ""
}

// troubleOf says what is wrong with a Job's newest Pod, or why it has none.
func (p *pass) troubleOf(ctx context.Context, r *jobReport) (string, error) {
	var pods corev1.PodList
	if err := p.client.List(ctx, &pods, client.InNamespace(p.key.Namespace), client.MatchingLabels{batchv1.ControllerUidLabel: string(r.job.UID)}); err != nil {
		return "", err
	}
	if len(pods.Items) > 0 {
		newest := slices.MaxFunc(pods.Items, func(a, b corev1.Pod) int { return a.CreationTimestamp.Compare(b.CreationTimestamp.Time) })
		if newest.DeletionTimestamp != nil {
			return p.lastProblem(r.name), nil
		}
		return podTrouble(&newest), nil
	}
	if r.isUnheardOf = len(r.outcome.Rosters) == 0; !r.isUnheardOf {
		return "", nil
	}
	// Quotas and Pod Security refuse a Pod before it exists, and only an event tells.
	var events corev1.EventList
	err := p.live.List(ctx, &events, client.InNamespace(p.key.Namespace), client.MatchingFields{"involvedObject.uid": string(r.job.UID), "reason": "FailedCreate"})
	if err != nil || len(events.Items) == 0 {
		return p.lastProblem(r.name), err
	}
	// The first, because each names another Pod, and the status should not change with them.
	return slices.MinFunc(events.Items, func(a, b corev1.Event) int { return cmp.Compare(a.Name, b.Name) }).Message, nil
}

func podTrouble(pod *corev1.Pod) string {
	for _, condition := range pod.Status.Conditions {
		if condition.Type == corev1.PodScheduled && condition.Status == corev1.ConditionFalse {
			return condition.Reason + ": " + condition.Message
		}
	}
	for _, container := range pod.Status.ContainerStatuses {
		if waiting := container.State.Waiting; waiting != nil && waiting.Reason != "ContainerCreating" && waiting.Reason != "PodInitializing" {
			return waiting.Reason + ": " + waiting.Message
		}
		if ended := container.State.Terminated; ended != nil && ended.ExitCode != 0 {
			lines := strings.Split(strings.TrimSpace(ended.Message), "\n")
			return strings.TrimSuffix(fmt.Sprintf("%s (exit status %d): %s", ended.Reason, ended.ExitCode, lines[len(lines)-1]), ": ")
		}
	}
	if pod.Status.Phase == corev1.PodFailed {
		return pod.Status.Reason + ": " + pod.Status.Message
	}
	return ""
}
