package nsplib_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/internal/readertest"
	"github.com/wardrota/wardrota/solver/benchmark/nsplib"
)

func fixtures(t testing.TB) (instance, constraints string) {
	return readertest.File(t, "../testdata/small.nsp"), readertest.File(t, "../testdata/small.gen")
}

func read(instance, constraints string) (*solver.Problem, error) {
	return nsplib.Read(strings.NewReader(instance), strings.NewReader(constraints))
}

func TestWorkedCosts(t *testing.T) {
	problem, err := read(fixtures(t))
	if err != nil {
		t.Fatal(err)
	}
	// The second nurse's row costs 1 + 3 + 3 + 1. The first pays 1 for S1 and 2 for S2.
	for row, want := range map[string]string{
		"S1 S1 . .":   "preferences: 10",
		". . S1 S1":   "cover: 200; preferences: 10",
		"S2 S1 . .":   "cover: 100; forward rotation: 1 hard; preferences: 11",
		"S1 S1 S1 .":  "consecutive same shifts: 1 hard; preferences: 11",
		"S1 S1 S2 S2": "consecutive working days: 1 hard; preferences: 14; shifts worked: 1 hard",
		"S2 S2 S2 .":  "cover: 200; preferences: 14; total of each shift: 1 hard",
		// A minimum run binds at the period's edge too.
		"S1 S1 . S1": "consecutive working days: 1 hard; preferences: 11",
	} {
		if got := readertest.Broken(t, problem, row, ". S2 S2 ."); got != want {
			t.Errorf("%s breaks %q, want %q", row, got, want)
		}
	}
}

func TestBadFilesAreRefusedByLine(t *testing.T) {
	instance, constraints := fixtures(t)
	for _, test := range []struct{ instance, constraints, want string }{
		{"", constraints, "line 1: the file ends where the number of nurses should follow"},
		{instance[:len(instance)-4], constraints, "line 9: the file ends where a cost of nurse 2 should follow"},
		{instance + "5", constraints, `line 10: the file goes on with "5" after the costs of its 2 nurses`},
		{readertest.Edit(t, instance, "4\t3\t1", "4\t-3\t1"), constraints, `line 9: a cost of nurse 2 is "-3"`},
		{"2000000000 7 4", constraints, `line 1: the number of nurses is "2000000000"`},
		{"2000 1100 63", constraints, "line 1: the file ends where the cover should follow"},
		{constraints, constraints, "two numbers begin a case file"},
		{instance, instance, "case file: line 1: a case file begins with days and shifts"},
		{instance, constraints[:9], "case file: line 3: the file ends where the minimum run of working days"},
		{instance, readertest.Edit(t, constraints, "2\t3", "4\t3"), `case file: line 3: the maximum number of shifts worked is "3"`},
	} {
		_, err := read(test.instance, test.constraints)
		readertest.Refused(t, err, test.want)
	}
	if _, err := read(instance, "28 4"); !errors.Is(err, nsplib.ErrMismatch) {
		t.Errorf("a case for 28 days gives %v", err)
	}
}

func FuzzRead(f *testing.F) {
	instance, constraints := fixtures(f)
	f.Add(instance, constraints)
	f.Add("1 1 2 1 0 3 4", "1 2 0 1 0 1 0 1 0 1 0 1 0 1")
	f.Fuzz(func(t *testing.T, instance, constraints string) {
		problem, err := read(instance, constraints)
		readertest.Sound(t, problem, err)
	})
}
