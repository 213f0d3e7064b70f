package controllers

import (
	"context"
	"slices"
	"strconv"
	"strings"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/ward"
)

// The labels that tell one solve's children from another's.
const (
	// labelInputs is a hash of all that the solve was asked.
	labelInputs = "rostering.wardrota.io/inputs"
	// labelBegun is how many shifts had begun when it was asked.
	labelBegun = "rostering.wardrota.io/begun"
)

// attempt is one set of Jobs. Their names come from the inputs, and are the lock: whoever tries
// to start the same solve again finds them taken.
type attempt struct {
	request *v1alpha1.RosterRequest
	asked   string
	begun   int
	runs    []run
}

// run is what one Job does.
type run struct {
	algorithm string
	seed      uint64
}

func (p *pass) newAttempt(begun int) *attempt {
	spec := &p.request.Spec
	asked := map[string]any{
		"request": p.request.Name, "fingerprint": p.fingerprint, "after": p.revisionNumber(),
		"jobs": spec.Jobs, "resolve": spec.Resolve, "token": p.solveToken(), "alternatives": p.wantedAlternatives(),
	}
	a := &attempt{request: p.request, asked: ward.Hash(asked), begun: begun}
	name, options := ward.Search(spec.Algorithm)
	names := slices.Repeat([]string{name}, int(max(spec.Jobs.Count, 1)))
	for _, challenger := range slices.Sorted(slices.Values(spec.Algorithm.Challengers)) {
		names = append(names, string(challenger))
	}
	if p.MaxJobs > 0 && len(names) > p.MaxJobs {
		// Further seeds give way before challengers do.
		spare := min(len(names)-p.MaxJobs, int(max(spec.Jobs.Count, 1))-1)
		names = names[spare:][:p.MaxJobs]
	}
	for i, name := range names {
		a.runs = append(a.runs, run{name, options.Seed + uint64(i)})
	}
	return a
}

// existingAttempt returns the solve of the present inputs, if one was started.
func (p *pass) existingAttempt() (found *attempt) {
	wanted := p.newAttempt(0)
	for _, child := range p.children.all {
		if begun, err := strconv.Atoi(child.Labels[labelBegun]); err == nil && child.Labels[labelInputs] == wanted.asked {
			wanted.begun, found = max(wanted.begun, begun), wanted
		}
	}
	return found
}

// name leaves room for a Job's number within the 63 characters that its name may have.
func (a *attempt) name() string {
	const longestPrefix = 48
	prefix := strings.ReplaceAll(a.request.Name[:min(len(a.request.Name), longestPrefix)], ".", "-")
	return strings.TrimRight(prefix, "-") + "-" + ward.Hash(a.asked + strconv.Itoa(a.begun))[:10]
}

func (a *attempt) inputName(part int) string { return a.name() + "-input-" + strconv.Itoa(part) }

func (a *attempt) jobName(i int) string { return a.name() + "-" + strconv.Itoa(i) }

func (a *attempt) resultName(i int) string { return a.jobName(i) + "-result" }

func (a *attempt) meta(name string) metav1.ObjectMeta {
	meta := ownedMeta(a.request, name, componentWorker)
	meta.Labels[labelInputs], meta.Labels[labelBegun] = a.asked, strconv.Itoa(a.begun)
	return meta
}

func (a *attempt) owns(child metav1.Object) bool {
	return a != nil && child.GetLabels()[labelInputs] == a.asked && child.GetLabels()[labelBegun] == strconv.Itoa(a.begun)
}

func ownedMeta(request *v1alpha1.RosterRequest, name, component string) metav1.ObjectMeta {
	meta := childMeta(request, name, component)
	meta.OwnerReferences = []metav1.OwnerReference{*metav1.NewControllerRef(request, v1alpha1.GroupVersion.WithKind("RosterRequest"))}
	return meta
}

// metadataKinds are the children of which the operator watches only the metadata.
var metadataKinds = []schema.GroupVersionKind{
	configMapKind, corev1.SchemeGroupVersion.WithKind("ServiceAccount"),
	rbacv1.SchemeGroupVersion.WithKind("Role"), rbacv1.SchemeGroupVersion.WithKind("RoleBinding"),
}

var jobKind = batchv1.SchemeGroupVersion.WithKind("Job")

// children are the objects of a request's solves, present and past.
type children struct {
	all          []metav1.PartialObjectMetadata
	jobs         []batchv1.Job
	alternatives []metav1.PartialObjectMetadata
}

func (p *pass) loadChildren(ctx context.Context) (err error) {
	labels := childLabels(p.request, componentWorker)
	var jobs batchv1.JobList
	if err := p.reader.List(ctx, &jobs, client.InNamespace(p.key.Namespace), labels); err != nil {
		return err
	}
	p.children.jobs = jobs.Items
	for _, job := range jobs.Items {
		child := metadataOf(jobKind)
		child.ObjectMeta = job.ObjectMeta
		p.children.all = append(p.children.all, *child)
	}
	for _, kind := range metadataKinds {
		found, err := listMetadata(ctx, p.reader, kind, p.key.Namespace, labels)
		if err != nil {
			return err
		}
		p.children.all = append(p.children.all, found...)
	}
	p.children.alternatives, err = listMetadata(ctx, p.reader, configMapKind, p.key.Namespace, childLabels(p.request, componentAlternative))
	return err
}

func (c *children) has(kind, name string) bool {
	return slices.ContainsFunc(c.all, func(child metav1.PartialObjectMetadata) bool { return child.Kind == kind && child.Name == name })
}

// removeStaleChildren stops every solve but the present one. Its workers lose their rights with it.
func (p *pass) removeStaleChildren(ctx context.Context) error {
	stale := slices.DeleteFunc(slices.Clone(p.children.all), func(child metav1.PartialObjectMetadata) bool { return p.attempt.owns(&child) })
	if p.fingerprint != nil {
		stale = append(stale, slices.DeleteFunc(slices.Clone(p.children.alternatives), p.isOnOffer)...)
	}
	if len(stale) == 0 {
		return nil
	}
	if err := p.requireLiveView(); err != nil {
		return err
	}
	return p.removeAll(ctx, stale)
}
