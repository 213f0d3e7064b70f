package curtois_test

import (
	"strings"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/curtois"
	"github.com/wardrota/wardrota/solver/benchmark/internal/readertest"
)

const fixture = "../testdata/small.txt"

func read(content string) (*solver.Problem, error) { return curtois.Read(strings.NewReader(content)) }

func TestWorkedCosts(t *testing.T) {
	problem, err := read(readertest.File(t, fixture))
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct{ ann, zoe, want string }{
		{"E E", "", ""},
		{"E E", "E E", "over cover: 2; shift-off requests: 3"},
		{". L L", "", "over cover: 5; shift-on requests: 2; under cover: 200"},
		{"E E L E", "", "shift rotation: 1 hard"},
		{"E E . . L L L", "", "most of each shift: 1 hard; total minutes: 360 hard"},
		{"E E", ". . . . L", "most of each shift: 1 hard"},
		{"E E E E E", "", "consecutive shifts: 1 hard"},
		{"E E . . E", "", "consecutive shifts: 1 hard"},
		{"E E . E E", "", "consecutive days off: 1 hard"},
		{"E", "", "total minutes: 480 hard; under cover: 100"},
		{"E E", ". . E E", "days off: 2 hard"},
		// A lone shift on the last day may go on unseen, and a weekend counts once, for either day or both.
		{"E E . . . . E", ". . . . . E E", "weekends: 1 hard"},
		{"E E", ". . . . . . E", "weekends: 1 hard"},
		{"E E", ". . . . . E", "weekends: 1 hard"},
	} {
		if got := readertest.Broken(t, problem, test.ann, test.zoe); got != test.want {
			t.Errorf("%s / %s breaks %q, want %q", test.ann, test.zoe, got, test.want)
		}
	}
}

func TestARequestMadeTwiceCostsTwice(t *testing.T) {
	problem, err := read(readertest.Edit(t, readertest.File(t, fixture), "Zoë,1,E,3", "Zoë,1,E,3\nZoë,1,E,3"))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := readertest.Broken(t, problem, "E E", ". E"), "over cover: 1; shift-off requests: 6"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBadFilesAreRefusedByLine(t *testing.T) {
	content := readertest.File(t, fixture)
	for _, test := range []struct{ old, replacement, want string }{
		{"\n7\n", "\n7000000\n", `line 3: the number of days is "7000000"`},
		{"\n7\n", "\n", "line 2: SECTION_HORIZON must have one line"},
		{"L,600,E", "L,600,N", `line 7: the shift "N" is not in SECTION_SHIFTS`},
		{"L,600,E", "E,600,", `line 7: each line of SECTION_SHIFTS needs an ID of its own, not "E"`},
		{"L,600,E", "rest,600,", `line 7: "rest" means a day off`},
		{"4,2,2,1", "4,2,2", "line 10: a line of SECTION_STAFF needs 8 fields"},
		{"4,2,2,1", "4,2,2,1,9", "line 10: a line of SECTION_STAFF needs 8 fields"},
		{"4,2,2,1", "4,5,2,1", "line 10: the fewest shifts in a row, 5, are more than the most, 4"},
		{"2400,960", "900,960", `line 10: the fewest minutes is "960"`},
		{"L=2", "L", `line 10: "L" is not a shift and its most`},
		{"Zoë,E", "Zo\xeb,E", "line 11: invalid UTF-8"},
		{"Zoë,3,2", "Zoë,3,7", `line 14: the day is "7", not a whole number from 0 to 6`},
		{"Ann,0", "Bob,0", `line 17: the employee "Bob" is not in SECTION_STAFF`},
		{"SECTION_DAYS_OFF", "SECTION_SKILLS", `line 13: the section "SECTION_SKILLS" is not supported`},
		{"SECTION_DAYS_OFF", "SECTION_STAFF", "line 13: SECTION_STAFF has already begun on line 9"},
		{"# Two", "Two", "line 1: \"Two people"},
		{"SECTION_COVER\n0,E,1,100,1\n1,E,1,100,1\n1,L,-0,100,5", "", "line 20: the file ends without SECTION_COVER"},
		{"1,E,1,100,1\n1,L,-0,100,5", "0,L,0,100,1", "line 24: SECTION_COVER breaks off before day 1, shift E"},
	} {
		_, err := read(readertest.Edit(t, content, test.old, test.replacement))
		readertest.Refused(t, err, test.want)
	}
}

func TestAPublishedInstanceCutAnywhereIsRefused(t *testing.T) {
	content := strings.TrimSpace(readertest.File(t, readertest.Shared(t, "data/curtois/Instance1.txt")))
	for length := range len(content) {
		_, err := read(content[:length])
		readertest.Refused(t, err, "line ")
	}
}

func BenchmarkLargestInstance(b *testing.B) {
	content := readertest.File(b, readertest.Shared(b, "data/curtois/Instance24.txt"))
	for b.Loop() {
		if _, err := read(content); err != nil {
			b.Fatal(err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(readertest.File(f, fixture))
	f.Fuzz(func(t *testing.T, content string) {
		problem, err := read(content)
		readertest.Sound(t, problem, err)
	})
}
