package benchmarks_test

import (
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/revision"
	"github.com/wardrota/wardrota/internal/testcluster"
	"github.com/wardrota/wardrota/internal/ward"
	"github.com/wardrota/wardrota/internal/worker"
	"github.com/wardrota/wardrota/solver"
)

// BenchmarkLargestWard times each step around a search of ten seconds, at the limits of the API.
func BenchmarkLargestWard(b *testing.B) {
	spec := testcluster.LargestRequest()
	timed := func(step string, do func()) {
		started := time.Now()
		do()
		b.ReportMetric(time.Since(started).Seconds(), step+"-s")
	}
	for b.Loop() {
		input := ward.Input{Name: "largest", Spec: spec}
		var compiled *ward.Plan
		var result solver.Result
		var stored corev1.ConfigMap
		timed("compile", func() { compiled = plan(b, input) })
		timed("prove", func() { ward.Contradiction(compiled.Problem) })
		timed("search", func() {
			result = solve(b, "auto", compiled.Problem, solver.Options{Threads: 2, TimeLimit: 10 * time.Second})
		})
		timed("explain", func() { input.Published = compiled.Describe(result.Grid) })
		timed("store", func() { must(b, revision.Store(&stored, input.Published)) })

		input.Absences = []v1alpha1.Away{{Staff: spec.Ward.Staff[0].Name, From: "2028-07-02", To: "2028-07-09"}}
		timed("recompile", func() {
			request, err := ward.Resolve(input)
			must(b, err)
			compiled, err = request.Plan(ward.Repair, calendar.Must("2028-07-01").UTC())
			must(b, err)
		})
		timed("pack", func() {
			_, err := (&worker.Task{Problem: compiled.Problem, Start: compiled.Start}).Pack()
			must(b, err)
		})
		b.ReportMetric(float64(result.Score.Hard+result.Score.Uncovered), "faults")
		b.ReportMetric(float64(len(stored.BinaryData["roster.json.gz"])+len(stored.BinaryData["roster.csv.gz"]))/1024, "stored-KiB")
	}
}
