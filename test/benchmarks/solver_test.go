// Package benchmarks_test measures the figures in docs/benchmarks.md.
package benchmarks_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/manifest"
	"github.com/wardrota/wardrota/internal/ward"
	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/algorithms"
)

func must(b testing.TB, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func sample(b testing.TB, name string) ward.Input {
	b.Helper()
	content, err := os.ReadFile(filepath.Join("..", "..", "config", "samples", name))
	must(b, err)
	var set manifest.Set
	must(b, set.Add(name, content))
	input, err := set.Input("")
	must(b, err)
	return input
}

// plan compiles an input as of long before its period.
func plan(b testing.TB, input ward.Input) *ward.Plan {
	b.Helper()
	request, err := ward.Resolve(input)
	must(b, err)
	compiled, err := request.Plan(ward.Repair, time.Time{})
	must(b, err)
	return compiled
}

func solve(b testing.TB, algorithm string, problem *solver.Problem, options solver.Options) solver.Result {
	b.Helper()
	run, err := algorithms.Lookup(algorithm, nil)
	must(b, err)
	result, err := run(b.Context(), problem, options)
	must(b, err)
	return result
}

// timeToTarget reports the median and the worst time over as many seeds as iterations.
func timeToTarget(b *testing.B, name string, target solver.Score) {
	input := sample(b, name)
	var times []float64
	for seed := uint64(1); b.Loop(); seed++ {
		started := time.Now()
		result := solve(b, "auto", plan(b, input).Problem, solver.Options{Seed: seed, Threads: 2, TimeLimit: 10 * time.Second, Target: &target})
		if result.Score.Compare(target) > 0 {
			b.Errorf("seed %d ended at %v", seed, result.Score)
		}
		times = append(times, time.Since(started).Seconds()*1000)
	}
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2], "median-ms")
	b.ReportMetric(times[len(times)-1], "worst-ms")
}

func BenchmarkWard7bLegalAndCovered(b *testing.B) {
	timeToTarget(b, "ward-7b.yaml", solver.Score{Soft: solver.MaxCost})
}

// The sample weighs FW by 100.
func BenchmarkAnaesthesiaBestFW(b *testing.B) {
	timeToTarget(b, "anaesthesia.yaml", solver.Score{Soft: solver.CostOf(14.425)})
}

// BenchmarkWard7bMoves runs one and two threads in turn, so that both see the same machine.
func BenchmarkWard7bMoves(b *testing.B) {
	problem := plan(b, sample(b, "ward-7b.yaml")).Problem
	var moves, seconds [3]float64
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for seed := uint64(1); b.Loop(); seed++ {
		for threads := 1; threads <= 2; threads++ {
			result := solve(b, "anneal", problem, solver.Options{Seed: seed, Threads: threads, TimeLimit: time.Second})
			moves[threads] += float64(result.Moves)
			seconds[threads] += result.Elapsed.Seconds()
		}
	}
	runtime.ReadMemStats(&after)
	one, two := moves[1]/seconds[1], moves[2]/seconds[2]
	b.ReportMetric(two/2/1e6, "Mmoves/s/thread")
	b.ReportMetric(two/one, "two/one")
	b.ReportMetric(float64(after.Mallocs-before.Mallocs)/float64(2*b.N), "allocs/solve")
}

// BenchmarkRepair takes one random absence an iteration, and has ilp prove the fewest changes.
func BenchmarkRepair(b *testing.B) {
	input := sample(b, "ward-7b.yaml")
	input.Ward.Rules = slices.DeleteFunc(input.Ward.Rules, func(rule v1alpha1.Rule) bool { return rule.Weight > 0 })
	input.Ward.Fairness, input.Ward.Wishes, input.Spec.Wishes = nil, nil, nil
	for i := range input.Ward.Cover {
		input.Ward.Cover[i].Preferred, input.Ward.Cover[i].Weight = nil, 0
	}
	first := plan(b, input)
	input.Published = first.Describe(solve(b, "auto", first.Problem, solver.Options{Seed: 1, StepLimit: 10_000_000}).Grid)

	random := rand.New(rand.NewPCG(1, 0))
	var minimal, changes, slowest float64
	for seed := uint64(1); b.Loop(); seed++ {
		from := calendar.Must(input.Spec.Period.Start) + calendar.Date(random.IntN(28))
		input.Absences = []v1alpha1.Away{{
			Staff: input.Ward.Staff[random.IntN(len(input.Ward.Staff))].Name,
			From:  v1alpha1.Date(from.String()), To: v1alpha1.Date((from + calendar.Date(random.IntN(7))).String()),
		}}
		repair := plan(b, input)
		ours := solve(b, "auto", repair.Problem, solver.Options{Seed: seed, Threads: 2, Start: repair.Start, TimeLimit: 2 * time.Second, Patience: repair.Patience()})
		proved := solve(b, "ilp", repair.Problem, solver.Options{Start: repair.Start, TimeLimit: time.Minute})
		if proved.Stop != solver.StopOptimal {
			b.Fatalf("ilp stopped for %s", proved.Stop)
		}
		got, want := repair.Describe(ours.Grid), repair.Describe(proved.Grid)
		if describe := func(changes int, score solver.Score) string {
			return fmt.Sprint(changes, " changes, ", score.Hard, " hard, ", score.Uncovered, " uncovered")
		}; describe(len(got.Changes), ours.Score) == describe(len(want.Changes), proved.Score) {
			minimal++
		} else {
			b.Logf("%v: %s, but the best is %s", input.Absences, describe(len(got.Changes), ours.Score), describe(len(want.Changes), proved.Score))
		}
		changes, slowest = changes+float64(len(got.Changes)), max(slowest, ours.Elapsed.Seconds())
	}
	b.ReportMetric(minimal, "minimal")
	b.ReportMetric(changes/float64(b.N), "changes/op")
	b.ReportMetric(slowest, "slowest-s")
}
