// Package controllers is the operator: one reconciler for each kind that users write.
//
// The immutable ConfigMap of each revision is the truth. Creating it is the one step that
// publishes a roster; the Roster, the mirror ConfigMap and every status are derived from it.
package controllers

import (
	"context"
	"errors"
	"fmt"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/client-go/rest"
	"k8s.io/utils/clock"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/cache"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
)

// Settings are the operator's own, which no request can override. A cap of zero is no cap.
type Settings struct {
	WorkerImage       string
	WorkerPullPolicy  corev1.PullPolicy
	WorkerPullSecrets []corev1.LocalObjectReference

	// GatherDelay is how long absences must stay unchanged before a roster is repaired.
	GatherDelay time.Duration
	// StartDeadline is how long a Job may take to get a Pod running.
	StartDeadline time.Duration
	// StragglerGrace is how long, beyond the time limit, a finished Job's result waits for the others.
	StragglerGrace time.Duration

	MaxCPU         resource.Quantity
	MaxTimeLimit   time.Duration
	MaxJobs        int
	MaxRunningJobs int

	// Clock tells which shifts have begun and when schedules tick. Nil is the real one. Delays and
	// deadlines go by real time either way.
	Clock clock.PassiveClock
}

// +kubebuilder:rbac:groups=rostering.wardrota.io,resources=wards;absences;rosterschedules,verbs=get;list;watch
// +kubebuilder:rbac:groups=rostering.wardrota.io,resources=rosterrequests;rosters,verbs=get;list;watch;create;update;patch;delete
// +kubebuilder:rbac:groups=rostering.wardrota.io,resources=wards/status;absences/status;rosterschedules/status;rosterrequests/status;rosters/status,verbs=update
// +kubebuilder:rbac:groups=rostering.wardrota.io,resources=rosterrequests/finalizers;rosterschedules/finalizers,verbs=update
// +kubebuilder:rbac:groups="",resources=configmaps,verbs=get;list;watch;create;update;delete
// +kubebuilder:rbac:groups="",resources=serviceaccounts,verbs=get;list;watch;create;delete
// +kubebuilder:rbac:groups="",resources=pods,verbs=get;list;watch
// +kubebuilder:rbac:groups="",resources=events,verbs=list
// +kubebuilder:rbac:groups=events.k8s.io,resources=events,verbs=create;patch
// +kubebuilder:rbac:groups=batch,resources=jobs,verbs=get;list;watch;create;delete
// +kubebuilder:rbac:groups=rbac.authorization.k8s.io,resources=roles;rolebindings,verbs=get;list;watch;create;delete

// NewManager returns a manager with all the reconcilers. It sets the scheme of options, and keeps
// the cache to the operator's own objects.
func NewManager(ctx context.Context, config *rest.Config, options ctrl.Options, settings Settings) (ctrl.Manager, error) {
	if settings.Clock == nil {
		settings.Clock = clock.RealClock{}
	}
	options.Scheme = runtime.NewScheme()
	builder := runtime.NewSchemeBuilder(v1alpha1.AddToScheme, corev1.AddToScheme, batchv1.AddToScheme, rbacv1.AddToScheme)
	if err := builder.AddToScheme(options.Scheme); err != nil {
		return nil, err
	}
	ours := cache.ByObject{Label: labels.SelectorFromSet(labels.Set{labelManagedBy: managerName})}
	options.Cache.DefaultTransform = cache.TransformStripManagedFields()
	options.Cache.ByObject = map[client.Object]cache.ByObject{
		&corev1.ConfigMap{}: ours, &corev1.ServiceAccount{}: ours, &corev1.Pod{}: ours,
		&batchv1.Job{}: ours, &rbacv1.Role{}: ours, &rbacv1.RoleBinding{}: ours,
	}
	manager, err := ctrl.NewManager(config, options)
	if err != nil {
		return nil, err
	}
	if err := indexByWard(ctx, manager.GetFieldIndexer()); err != nil {
		return nil, fmt.Errorf("are the CRDs installed? %w", err)
	}
	shared := &operator{
		Settings: settings, client: manager.GetClient(), live: manager.GetAPIReader(),
		events: manager.GetEventRecorder(managerName), documents: newDocumentCache(),
	}
	return manager, errors.Join(
		newRequestReconciler(shared).setUp(manager),
		(&absenceReconciler{shared}).setUp(manager),
		(&scheduleReconciler{shared}).setUp(manager),
		(&wardReconciler{shared}).setUp(manager),
	)
}
