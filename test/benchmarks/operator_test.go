package benchmarks_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/wait"
	"k8s.io/client-go/kubernetes"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/testcluster"
	"github.com/wardrota/wardrota/internal/ward"
	"github.com/wardrota/wardrota/solver"
)

var idle = flag.Duration("idle", 5*time.Minute, "how long BenchmarkOperator watches the largest idle fleet for writes")

// BenchmarkOperator runs the real binary with its default flags against a real API server. Jobs
// are simulated: each is given one ready-made roster as soon as it is seen.
func BenchmarkOperator(b *testing.B) {
	binary := filepath.Join(b.TempDir(), "wardrota")
	build := exec.Command("go", "build", "-o", binary, "../../cmd/wardrota")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	must(b, build.Run())
	for _, wards := range []int{50, 500} {
		b.Run(fmt.Sprint(wards, "-wards"), func(b *testing.B) {
			for b.Loop() {
				f := newFleet(b, binary)
				b.ReportMetric(f.rosterAll(wards).Seconds(), "all-ready-s")
				if wards == 500 {
					f.awaitJobs(0)
					time.Sleep(10 * time.Second) // for the last events
					before := f.writes()
					time.Sleep(*idle)
					b.ReportMetric(f.writes()-before, "idle-writes")
				}
				b.ReportMetric(f.sickCall().Seconds()-2, "to-job-after-delay-s")
				b.ReportMetric(f.peakMiB(), "peak-MiB")
			}
		})
	}
}

type fleet struct {
	*testing.B
	*testcluster.Cluster
	operator *exec.Cmd
	input    ward.Input
	plan     *ward.Plan
	grid     solver.Grid
	paused   atomic.Bool
}

func newFleet(b *testing.B, binary string) *fleet {
	cluster, err := testcluster.Start()
	must(b, err)
	f := &fleet{B: b, Cluster: cluster, input: sample(b, "ward-7b.yaml")}
	for i := len(f.input.Ward.Staff); i < 30; i++ {
		f.input.Ward.Staff = append(f.input.Ward.Staff, v1alpha1.Person{Name: v1alpha1.Name(fmt.Sprint("n", i+1)), Percent: 50})
	}
	f.input.Spec.Period.Start = v1alpha1.Date((calendar.Of(time.Now()).Monday() + 7).String())
	f.input.Spec.Absences, f.input.Spec.Wishes, f.input.Spec.Pins = nil, nil, nil
	f.plan = plan(b, f.input)
	f.grid = solve(b, "auto", f.plan.Problem, solver.Options{StepLimit: 2_000_000}).Grid

	kubeconfig := filepath.Join(b.TempDir(), "kubeconfig")
	f.operator = exec.Command(binary, "operator", "--worker-image=none", "--kubeconfig="+kubeconfig)
	must(b, errors.Join(os.WriteFile(kubeconfig, cluster.KubeConfig, 0o600), f.operator.Start()))
	b.Cleanup(func() {
		must(b, errors.Join(f.operator.Process.Signal(os.Interrupt), f.operator.Wait(), cluster.Stop()))
	})
	go wait.UntilWithContext(b.Context(), f.finishJobs, 50*time.Millisecond)
	return f
}

func (f *fleet) finishJobs(ctx context.Context) {
	var jobs batchv1.JobList
	if f.paused.Load() || f.Client.List(ctx, &jobs) != nil {
		return
	}
	for _, job := range jobs.Items {
		if len(job.Status.Conditions) == 0 && f.Report(ctx, &job, testcluster.FinalOutcome(f.plan.Problem, f.grid)) == nil {
			_ = f.End(ctx, &job, "") // One that fails is seen again.
		}
	}
}

func (f *fleet) await(interval time.Duration, done func() bool) {
	must(f, wait.PollUntilContextTimeout(f.Context(), interval, 20*time.Minute, true, func(context.Context) (bool, error) { return done(), nil }))
}

func (f *fleet) rosterAll(wards int) time.Duration {
	started := time.Now()
	for i := range wards {
		named := metav1.ObjectMeta{Namespace: "default", Name: fmt.Sprint("ward-", i)}
		request := &v1alpha1.RosterRequest{ObjectMeta: named, Spec: *f.input.Spec.DeepCopy()}
		request.Spec.WardRef.Name = v1alpha1.ObjectName(named.Name)
		must(f, errors.Join(f.Client.Create(f.Context(), &v1alpha1.Ward{ObjectMeta: named, Spec: *f.input.Ward.DeepCopy()}), f.Client.Create(f.Context(), request)))
	}
	for i := range wards {
		f.await(100*time.Millisecond, func() bool {
			var request v1alpha1.RosterRequest
			must(f, f.Client.Get(f.Context(), client.ObjectKey{Namespace: "default", Name: fmt.Sprint("ward-", i)}, &request))
			return meta.IsStatusConditionTrue(request.Status.Conditions, v1alpha1.ConditionReady)
		})
	}
	f.paused.Store(true)
	return time.Since(started)
}

func (f *fleet) awaitJobs(count int) {
	f.await(20*time.Millisecond, func() bool {
		var jobs batchv1.JobList
		must(f, f.Client.List(f.Context(), &jobs))
		return len(jobs.Items) == count
	})
}

func (f *fleet) sickCall() time.Duration {
	f.awaitJobs(0)
	first, started := calendar.Must(f.input.Spec.Period.Start), time.Now()
	must(f, f.Client.Create(f.Context(), &v1alpha1.Absence{
		ObjectMeta: metav1.ObjectMeta{Namespace: "default", Name: "sick"},
		Spec:       v1alpha1.AbsenceSpec{Ward: "ward-7", Away: v1alpha1.Away{Staff: "n05", From: v1alpha1.Date(first.String()), To: v1alpha1.Date((first + 13).String())}},
	}))
	f.awaitJobs(1)
	return time.Since(started)
}

// writes is the API server's own count, without the upkeep of its leases and its endpoints.
func (f *fleet) writes() (count float64) {
	metrics, err := kubernetes.NewForConfigOrDie(f.Config).RESTClient().Get().AbsPath("/metrics").DoRaw(f.Context())
	must(f, err)
	for _, match := range regexp.MustCompile(`(?m)^apiserver_request_total{(.*verb="(?:POST|PUT|PATCH|APPLY|DELETE)".*)} (\S+)$`).FindAllStringSubmatch(string(metrics), -1) {
		if !strings.Contains(match[1], `resource="leases"`) && !strings.Contains(match[1], `resource="endpoint`) {
			n, err := strconv.ParseFloat(match[2], 64)
			must(f, err)
			count += n
		}
	}
	if count == 0 {
		f.Fatal("the API server's metrics show no write at all")
	}
	return count
}

func (f *fleet) peakMiB() float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", f.operator.Process.Pid))
	must(f, err)
	kibibytes, err := strconv.ParseFloat(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindStringSubmatch(string(status))[1], 64)
	must(f, err)
	return kibibytes / 1024
}
