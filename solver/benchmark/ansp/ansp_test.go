package ansp_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/ansp"
	"github.com/wardrota/wardrota/solver/benchmark/internal/readertest"
)

func problem(t *testing.T, name string) *solver.Problem {
	t.Helper()
	problem, err := ansp.Problem(name)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func TestSizes(t *testing.T) {
	staff := []int{14, 22, 26, 52, 14, 22, 26, 52, 14, 22, 26, 52, 10, 20, 16, 16}
	days := []int{7, 7, 7, 7, 14, 14, 14, 14, 28, 28, 28, 28, 14, 7, 7, 14}
	for i, name := range ansp.Names() {
		if p := problem(t, name); len(p.Staff) != staff[i] || len(p.Days) != days[i] {
			t.Errorf("%s has %d nurses and %d days", name, len(p.Staff), len(p.Days))
		}
	}
	_, err := ansp.Problem("")
	readertest.Refused(t, err, "P1 to P12 and T1 to T4")
}

func TestEachRuleOnOneNurse(t *testing.T) {
	p := problem(t, "T1")
	p.Rules = slices.DeleteFunc(p.Rules, func(rule solver.Rule) bool { return rule.Level != solver.Hard })
	for row, want := range map[string]string{
		"DS DS DS EDS ENS":       "",
		"DS DS DS . . EDS EDS":   "",
		"DS DS DS DS . EDS EDS":  "C3 weekly hours: 8 hard",
		"ENS . ENS . . ENS ENS":  "C4 weekly nights: 1 hard",
		". . . . . EDS ENS":      "C5 weekends: 1 hard",
		". . . . . . EDS":        "C5 weekends: 1 hard",
		". . . . . ENS ENS . DS": "C5 weekends: 1 hard",
		". . . . . ENS ENS DS":   "C5 weekends: 1 hard",
		"ENS ENS":                "C6 rest after emergency shifts: 1 hard",
		". . . . EDS EDS EDS":    "C6 rest after emergency shifts: 1 hard",
		". . . . . DS DS":        "C1 maximum cover: 2 hard",
	} {
		if got := readertest.Broken(t, p, row); got != want {
			t.Errorf("%s breaks %q, want %q", row, got, want)
		}
	}
}

func TestZIsTheRangeOfBurdens(t *testing.T) {
	// 1 + 1.6 + 1.2 + 1.4 against nothing, and 4 of the 2 × (5 × 6 + 2 × 2) places filled.
	got := readertest.Broken(t, problem(t, "T1"), "DS PS EDS ENS")
	if want := "C1 minimum cover: 64 uncovered; fairness (Z): 5.2"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAPartTimerHasFewerHoursAndAHeavierLoad(t *testing.T) {
	// The last of the 14 nurses works at 50%: 24 hours a week, and a load of twice the burden.
	p, rows := problem(t, "P1"), make([]string, 14)
	rows[13] = "DS . . . . ENS ENS"
	if got := readertest.Broken(t, p, rows...); !strings.Contains(got, "C3 weekly hours: 8 hard") {
		t.Errorf("32 hours break %q", got)
	}
	load := 2 * (1 + 1.6 + 1.6)
	mean := load / 14
	want := 1e4 * ((load+1)*math.Log(load+1)/(14*(mean+1)*math.Log(mean+1)) - 1)
	if got := solver.Evaluate(p, readertest.Grid(t, p, rows...)).Score.Soft.Float(); math.Abs(got-want) > 1e-5 {
		t.Errorf("FW is %v, want %v", got, want)
	}
}
