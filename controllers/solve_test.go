package controllers_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/apimachinery/pkg/runtime"
	"sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/testcluster"
	"github.com/wardrota/wardrota/solver"
)

// startFirstWeek leaves the request "week" with Jobs that nothing runs.
func (w *world) startFirstWeek(count int, requestParts ...string) []batchv1.Job {
	w.Helper()
	w.add("Ward", "ward", smallWard)
	w.add("RosterRequest", "week", append([]string{firstWeek}, requestParts...)...)
	return w.jobs(count)
}

func (w *world) awaitNoWorkerObjects() {
	w.Helper()
	for _, list := range []client.ObjectList{&batchv1.JobList{}, &corev1.ConfigMapList{}, &corev1.ServiceAccountList{}, &rbacv1.RoleList{}, &rbacv1.RoleBindingList{}} {
		w.eventually(func() string {
			w.must(w.client.List(w.Context(), list, client.MatchingLabels{"app.kubernetes.io/component": "worker"}))
			return unless(meta.LenList(list) == 0, "left behind: %v", list)
		})
	}
}

func TestARequestIsSolvedPublishedAndCleanedUpAfter(t *testing.T) {
	w := newWorld(t)
	document := w.publishFirstWeek()

	if document.Uncovered != 0 || document.Cost != 24 || document.Cause != "first solve" {
		t.Errorf("got %+v, want a covered first roster at the optimum of 24", document)
	}
	shown, request := get[v1alpha1.Roster](w, "week"), get[v1alpha1.RosterRequest](w, "week")
	if !slices.Equal(shown.Spec.Staff[0].Shifts, document.Staff[0].Shifts) || shown.Status.ConfigMap != "week-roster" || *request.Status.BestCost != 24 {
		t.Errorf("the Roster is %+v and the request %+v", shown, request.Status)
	}
	if !meta.IsStatusConditionTrue(request.Status.Conditions, v1alpha1.ConditionFullyStaffed) || len(request.Status.Conditions) != 2 {
		t.Errorf("got %+v, want only Ready and FullyStaffed", request.Status.Conditions)
	}
	stored := get[corev1.ConfigMap](w, "week-roster-1")
	if !*stored.Immutable || len(stored.OwnerReferences)+len(shown.OwnerReferences) > 0 || !strings.HasPrefix(stored.Data["roster.csv"], "staff,2027-03-01,") {
		t.Errorf("the revision is %+v", stored)
	}
	w.awaitEvent(v1alpha1.ReasonPublished, "Revision 1")
	w.awaitNoWorkerObjects()
}

func TestTheBestOfAllJobsWinsByTheReferenceScorer(t *testing.T) {
	w := newWorld(t)
	jobs := w.startFirstWeek(4, "{jobs: {count: 3}, algorithm: {seed: 7, challengers: [anneal]}}")
	var runs []string
	for _, job := range jobs {
		runs = append(runs, testcluster.Flag(&job, "algorithm")+" "+testcluster.Flag(&job, "seed"))
	}
	if want := []string{"auto 7", "auto 8", "auto 9", "anneal 10"}; !slices.Equal(runs, want) {
		t.Errorf("the Jobs run %q, want %q", runs, want)
	}

	const free = solver.Cost(0)
	w.writeResult(&jobs[0], outcomeOf(true, solver.Score{Soft: free}, "NDNDNDN", "DNDNDND", ".......", ".......", "......."))
	w.writeResult(&jobs[1], outcomeOf(true, solver.Score{Soft: free}, "NN.NN..", "..N..NN", "DD..DD.", "..DD..D", "......."))
	w.writeResult(&jobs[2], outcomeOf(true, solver.Score{Soft: free}, "N", "D"))
	w.writeResult(&jobs[3], outcomeOf(true, solver.Score{Soft: 999 * solver.CostUnit}, legalWeek...))
	if document := w.published("week", 1); document.Cost != 24 || document.Search.Algorithm != "anneal" {
		t.Errorf("published %v by %v, want the modest challenger's 24 and no illegal, dearer or misshapen roster", document.Cost, document.Search)
	}
}

func TestStatusShowsTheBestCostWhileJobsRun(t *testing.T) {
	w := newWorld(t)
	jobs := w.startFirstWeek(2, "jobs: {count: 2}")
	w.writeResult(&jobs[0], outcomeOf(false, solver.Score{Soft: 40 * solver.CostUnit}, legalWeek...))
	w.writeResult(&jobs[1], outcomeOf(false, solver.Score{Soft: 30 * solver.CostUnit}, legalWeek...))
	w.eventually(func() string {
		status := get[v1alpha1.RosterRequest](w, "week").Status
		return unless(status.BestCost != nil && *status.BestCost == 30 && status.Revision == 0 && status.Jobs[0].State == v1alpha1.JobRunning, "status is %+v", status)
	})
}

func TestChangedInputsReplaceJobsAndTheirResultIsNeverPublished(t *testing.T) {
	w := newWorld(t)
	old := w.startFirstWeek(1)
	// The result and the edit both land while no operator looks, so the next one sees both at once.
	w.stop()
	w.writeResult(&old[0], outcomeOf(true, solver.Score{}, legalWeek...))
	w.patch("RosterRequest", "week", "spec: {wishes: [{staff: a, shifts: [rest], days: [Mon], weight: 50}]}")
	w.start()

	w.run(w.jobs(1, old...)...)
	if document := w.published("week", 1); document.Staff[0].Shifts[0] != "" {
		t.Errorf("a works %v, as in the late result", document.Staff[0].Shifts)
	}
}

func TestReadyIsNeverTrueForAnEditThatIsNotPublished(t *testing.T) {
	w := newWorld(t)
	w.run(w.startFirstWeek(1)...)
	w.published("week", 1)
	w.awaitNoWorkerObjects()

	w.patch("RosterRequest", "week", `spec: {pins: [{staff: e, date: "2027-03-03", shift: night}]}`)
	jobs := w.jobs(1)
	w.await("RosterRequest", "week", v1alpha1.ReasonSolving)
	w.await("Roster", "week", v1alpha1.ReasonOutOfDate, "revision 1")
	w.run(jobs...)
	if document := w.published("week", 2); whoHas(document, 2, "night") != "e" || document.Cause != "pins changed" {
		t.Errorf("got %+v", document)
	}
}

func TestAnIdleRequestCausesNoWritesEvenAfterARestartOrAnUpgrade(t *testing.T) {
	w := newWorld(t)
	w.publishFirstWeek()
	w.addAbsence("later", "a", "2027-06-01", "2027-06-02")
	w.await("Absence", "later", v1alpha1.ReasonTakenIn)
	w.settle()
	writes := len(w.wire.written())

	w.stop()
	w.settings.WorkerImage = "localhost/wardrota:next"
	w.start()
	// Once this has a status, the new operator has been through everything that was there before.
	w.add("Ward", "marker", smallWard)
	w.await("Ward", "marker", v1alpha1.ReasonValid)
	w.patch("RosterRequest", "week", "metadata: {labels: {poked: here}}")
	w.settle()
	if since := w.wire.written()[writes:]; len(since) != 1 {
		t.Errorf("wrote %q, want only the marker's status", since)
	}
}

func TestReorderingOrResizingSolvesNothingAgain(t *testing.T) {
	w := newWorld(t)
	jobs := w.startFirstWeek(1)
	w.patch("Ward", "ward", `spec: {staff: [{name: e}, {name: d}, {name: c}, {name: b}, {name: a, percent: 100}],
  shifts: [{name: night, start: "19:00", end: "07:00"}, {name: day, start: "07:00", end: "19:00"}]}`)
	w.writeResult(&jobs[0], outcomeOf(true, solver.Score{}, legalWeek...))
	if document := w.published("week", 1); whoHas(document, 0, "day") != "a" || document.Staff[0].Name != "e" {
		t.Errorf("got %+v, want the result by its names, in the new order", document.Staff)
	}

	w.patch("RosterRequest", "week", `spec: {period: {start: "2027-03-01T00:00:00Z"}, jobs: {resources: {requests: {cpu: "2"}}}}`)
	w.published("week", 1)
	w.wantJobsCreated(1)
}

func TestSuspendStopsJobsAndResumeStartsThem(t *testing.T) {
	w := newWorld(t)
	w.startFirstWeek(1)
	w.patch("RosterRequest", "week", "spec: {suspend: true}")
	w.await("RosterRequest", "week", v1alpha1.ReasonSuspended)
	w.awaitNoWorkerObjects()

	w.patch("RosterRequest", "week", "spec: {suspend: false}")
	w.run(w.jobs(1)...)
	w.published("week", 1)
}

func TestFluxReadsEachStateRightly(t *testing.T) {
	w := newWorld(t)
	want := func(verdict status.Status) {
		t.Helper()
		fields, err := runtime.DefaultUnstructuredConverter.ToUnstructured(get[v1alpha1.RosterRequest](w, "week"))
		w.must(err)
		object := w.object("RosterRequest", "week")
		maps.Copy(object.Object, fields)
		if got, err := status.Compute(object); err != nil || got.Status != verdict {
			t.Errorf("kstatus says %+v (%v), want %s", got, err, verdict)
		}
	}
	w.stop()
	w.add("RosterRequest", "week", firstWeek)
	want(status.InProgressStatus)
	w.start()
	w.await("RosterRequest", "week", v1alpha1.ReasonWardNotFound)
	want(status.FailedStatus)
	w.add("Ward", "ward", smallWard)
	w.await("RosterRequest", "week", v1alpha1.ReasonSolving)
	want(status.InProgressStatus)
	w.run(w.jobs(1)...)
	w.published("week", 1)
	want(status.CurrentStatus)
}

func TestTheLongestNamesWork(t *testing.T) {
	w := newWorld(t)
	w.runJobs()
	ward, name := strings.Repeat("w", 253), strings.Repeat("a.", 126)
	w.add("Ward", ward, smallWard)
	// These differ only where every derived name is cut.
	w.add("RosterRequest", name+"x", firstWeek, "wardRef: {name: "+ward+"}")
	w.add("RosterRequest", name+"y", firstWeek, "wardRef: {name: "+ward+"}", `period: {start: "2027-03-08", days: 7}`)
	w.add("RosterSchedule", name+"z", weekly, `periods: {anchor: "2027-03-15", days: 7, ahead: 0}`, "template: {wardRef: {name: "+ward+"}, algorithm: {stepLimit: 20000}}")
	w.await("RosterSchedule", name+"z", v1alpha1.ReasonScheduled)
	scheduled := string(get[v1alpha1.RosterSchedule](w, name+"z").Status.Requests[0])
	for request, start := range map[string]string{name + "x": "2027-03-01", name + "y": "2027-03-08", scheduled: "2027-03-15"} {
		if got := w.published(request, 1).Days[0]; got != start {
			t.Errorf("the roster for %s starts on %s", start, got)
		}
	}
}

func TestAlternativesWaitForAPick(t *testing.T) {
	w := newWorld(t)
	w.run(w.startFirstWeek(1, "{alternatives: {count: 3, minDifference: 40}, algorithm: {stepLimit: 60000}}")...)
	w.await("RosterRequest", "week", v1alpha1.ReasonAwaitingPick, "3 alternatives")
	w.awaitNoWorkerObjects()
	offered := get[v1alpha1.RosterRequest](w, "week").Status.Alternatives
	if offered[1].Difference < 6 || offered[0].Cost > offered[2].Cost || get[v1alpha1.Roster](w, "week").Name != "" {
		t.Errorf("got %+v, want 40%% of 14 shifts to differ, the best first, and no Roster yet", offered)
	}

	for number, pick := range []int{2, 3} {
		w.patch("RosterRequest", "week", fmt.Sprintf("spec: {alternatives: {pick: %d}}", pick))
		if document := w.published("week", int32(number+1)); document.Difference(w.rosterIn(string(offered[pick-1].ConfigMap))) != 0 {
			t.Errorf("revision %d is not alternative %d", number+1, pick)
		}
	}
	w.wantJobsCreated(1)
}
