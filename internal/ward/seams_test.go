package ward_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/wardrota/wardrota/internal/roster"
)

func randomRow(random *rand.Rand, days int) string {
	row := make([]byte, days)
	for day := range row {
		if row[day] = "..ELK"[random.IntN(5)]; day > 0 && random.IntN(2) == 0 {
			row[day] = row[day-1]
		}
	}
	return string(row)
}

// A roster that is legal on one side of a seam can be continued with exactly those rosters that
// would make a legal whole, whichever side came first.
func TestTwoPeriodsAreAsLegalAsOne(t *testing.T) {
	const days = 21
	random := rand.New(rand.NewPCG(1, 0))
	for _, shape := range []string{
		"minRest: 11h", "minRest: 30h", "hours: {window: Week, max: 40h}", "hours: {window: Rolling, length: 9, max: 56h}",
		"count: {shifts: [K], window: Month, max: 3}", "consecutive: {max: 4}", "consecutive: {min: 2}", "consecutive: {shifts: [rest], min: 2, max: 5}",
		"pattern: {sequence: [[K], [any], [E]]}", "weekends: {complete: true, sameShift: true}", "weekends: {window: Rolling, length: 14, max: 1}",
	} {
		ward := "staff: [{name: a}]\n" + rule(shape)
		brokenOnlyBySeam := 0
		for tries := 0; tries < 60 || brokenOnlyBySeam == 0; tries++ {
			if tries == 5000 {
				t.Fatalf("%s: no seam ever mattered", shape)
			}
			row, cut := randomRow(random, days), 1+random.IntN(days-1)
			first := scene{ward, "", rows(row[:cut])}
			second := scene{ward, from(time.Date(2027, time.March, 1+cut, 0, 0, 0, 0, time.UTC).Format(time.DateOnly), days-cut), rows(row[cut:])}
			before, after := first.check(t), second.check(t)
			if before.HardViolations+after.HardViolations > 0 {
				continue
			}
			isLegal := scene{ward, "", rows(row)}.check(t).HardViolations == 0
			if !isLegal {
				brokenOnlyBySeam++
			}
			if forwards, backwards := second.check(t, before), first.check(t, after); (forwards.HardViolations == 0) != isLegal || (backwards.HardViolations == 0) != isLegal {
				t.Fatalf("%s: %s|%s is legal: %v; but got %+v and %+v", shape, row[:cut], row[cut:], isLegal, forwards.Violations, backwards.Violations)
			}
		}
	}
}

func TestWhatAnEarlierPeriodBrokeDoesNotBlockTheNext(t *testing.T) {
	ward := "rules: [{name: run, consecutive: {max: 2}}, {name: week, hours: {window: Week, max: 24h}}, {name: rest, minRest: 11h}]"
	before := scene{ward, "", rows("LEEE")}.check(t)
	wantVerdict(t, scene{ward, from("2027-03-05", 4), rows("...E")}.check(t, before), verdict{})
	wantVerdict(t, scene{ward, from("2027-03-05", 4), rows("E...")}.check(t, before), verdict{hard: 2})
}

func TestARunThatCouldNotBeFinishedInTheNextPeriodCosts(t *testing.T) {
	const runs = "rules: [{name: runs, consecutive: {min: 2}}, "
	const week, rolling = runs + "{name: h, hours: {window: Week, max: 24h}}]\n", runs + "{name: h, hours: {window: Rolling, length: 6, max: 30h}}]\n"
	checkExamples(t, []example{
		{"a fourth shift would be 8 hours too many", scene{week, "", rows("EE.E")}, verdict{cost: 800}},
		{"the run is long enough", scene{week, "", rows(".EEE")}, verdict{}},
		{"there are hours left", scene{week, "", rows("...E")}, verdict{}},
		{"a new week begins", scene{week, "", rows("EE....E")}, verdict{}},
		{"the person leaves", scene{week + `staff: [{name: a, until: "2027-03-04"}]`, "", rows("EE.E")}, verdict{}},
		{"the next rolling window would be 2 hours over", scene{rolling, "", rows("..EE..E")}, verdict{cost: 200}},
		{"a shift drops out of the next rolling window", scene{rolling, "", rows(".EE...E")}, verdict{}},
	})
}

func TestHistoryByHandStandsInForAnEarlierRoster(t *testing.T) {
	ward := rule("consecutive: {max: 3}")
	withHistory := scene{ward, "history: [{staff: a, shifts: [rest, E, E]}, {staff: b, shifts: [E, E, rest]}]", rows("EE.", "EE.")}
	wantVerdict(t, withHistory.check(t), verdict{hard: 1})
	wantVerdict(t, withHistory.check(t, scene{ward, from("2027-02-27", 2), rows("..")}.check(t)), verdict{})
}

func TestFairnessAddsUpOverPeriods(t *testing.T) {
	const ward = "fairness: [{name: f, of: Shifts, measure: Range}]"
	earlier := []*roster.Document{
		scene{ward, from("2027-01-01", 3), rows("EEE", "E..")}.check(t),
		scene{ward, from("2027-02-01", 3), rows("EE.", "E..")}.check(t),
		scene{ward, from("2025-01-01", 3), rows("EEE", "...")}.check(t), // too long ago
		scene{ward, from("2027-06-01", 3), rows("EEE", "...")}.check(t), // still to come
	}
	wantVerdict(t, scene{ward, "", rows("...", "EEE")}.check(t, earlier...), verdict{})
	wantVerdict(t, scene{ward, "", rows("E..", "E..")}.check(t, earlier...), verdict{cost: 3})
}

func TestAShiftThatTheWardHasDroppedStillCountsAsWork(t *testing.T) {
	before := scene{"", from("2027-02-28", 1), rows("K")}.check(t)
	daysOnly := `{shifts: [{name: E, start: "06:00", end: "14:00"}], cover: [{shift: E}], rules: [{name: r, minRest: 11h}]}`
	if got := (scene{daysOnly, "", rows("E")}).check(t, before); got.HardViolations != 1 || !strings.Contains(got.Violations[0].Message, "K") || len(got.Shifts) != 1 {
		t.Errorf("got %+v", got)
	}
}
