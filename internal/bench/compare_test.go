package bench

import (
	"bytes"
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/wardrota/wardrota/solver"
)

func ended(cost float64, after time.Duration, stop solver.Stop) *outcome {
	return &outcome{score: solver.Score{Soft: solver.CostOf(cost)}, elapsed: after, stop: stop}
}

func seriesOn(on *instance, algorithm string, outcomes ...*outcome) series {
	return series{instance: on, contender: contender{name: algorithm}, outcomes: outcomes}
}

func TestAMissCountsAsTheTimeLimitBesideILPAndCBC(t *testing.T) {
	on := &instance{published: published{bestKnown: new(100.0), cbc: cbcFigures{proven, new(2.0)}}}
	auto := seriesOn(on, "auto", ended(100, time.Second, solver.StopOptimal), ended(110, time.Second, solver.StopFinished))
	rivals := []series{auto, seriesOn(on, "ilp", ended(100, 8*time.Second, solver.StopOptimal))}
	p := plan{options: solver.Options{TimeLimit: 16 * time.Second}}

	// The geometric mean of 1 s and 16 s is 4 s.
	r := p.rowOf(auto, rivals)
	got := strings.Join([]string{short(r.GapPercent), short(r.CostToILP), short(r.TimeToILP), short(r.TimeToCBC)}, " ")
	if got != "5 1.05 0.5 2" || r.Proved != 1 || r.AtBestKnown != 1 {
		t.Errorf("the gap and the ratios are %s in %+v", got, r)
	}
	p.missTime = 64 * time.Second
	if got := short(p.rowOf(auto, rivals).TimeToILP); got != "1" {
		t.Errorf("with a miss at 64 s the time ratio is %s", got)
	}
	if own := p.rowOf(rivals[1], rivals); own.TimeToILP != nil || own.CostToILP != nil {
		t.Errorf("ilp is compared with itself: %+v", own)
	}
	rivals[1].outcomes[0].err = errors.New("no cbc")
	if r := p.rowOf(auto, rivals); r.TimeToILP != nil || r.CostToILP != nil {
		t.Errorf("auto is compared with a failure: %+v", r)
	}
}

func TestTheGapAllowsForRoundedFiguresAndForZero(t *testing.T) {
	for _, c := range []struct{ best, cost, want float64 }{{0.5541, 0.554077, 0}, {0.5541, 0.554149, 0}, {200, 190, -5}, {0, 0, 0}, {0, 2, 200}} {
		if got := percentAbove(c.best, c.cost); got != c.want {
			t.Errorf("%v is %v%% above %v, want %v", c.cost, got, c.best, c.want)
		}
	}
}

func TestABoundAboveACostThatWasReachedIsAnError(t *testing.T) {
	for _, c := range []struct {
		bestKnown, rivalCost float64
		want                 string
	}{
		{10, 10, ""},
		{9, 12, "its bound of 10 is above the best known cost, 9"},
		{11, 9, "its bound of 10 is above a cost that anneal reached, 9"},
	} {
		on, bounded := &instance{published: published{bestKnown: &c.bestKnown}}, ended(12, time.Second, solver.StopTimeLimit)
		bounded.bound = new(10 * solver.CostUnit)
		rivals := []series{seriesOn(on, "auto", bounded), seriesOn(on, "anneal", ended(c.rivalCost, time.Second, solver.StopTimeLimit))}
		if r := new(plan).rowOf(rivals[0], rivals); r.Error != c.want || r.BoundTooHigh != (c.want != "") {
			t.Errorf("got %+v, want the error %q", r, c.want)
		}
	}
}

func TestAnAlgorithmThatRunsToItsEndGetsNoTarget(t *testing.T) {
	on, p := &instance{published: published{bestKnown: new(3.0)}}, plan{stopAtPublished: true, runToEnd: []string{"ilp"}}
	if ilp, auto := p.optionsFor(seriesOn(on, "ilp"), 1).Target, p.optionsFor(seriesOn(on, "auto"), 1).Target; ilp != nil || auto == nil {
		t.Errorf("ilp stops at %v and auto at %v", ilp, auto)
	}
}

func TestOnlyAProvenRowOfCBCGivesATimeRatio(t *testing.T) {
	folder := folderOf(t, map[string]string{
		"N1/1.nsp": tinyInstance, "N1/2.nsp": tinyInstance, "1.gen": tinyCase,
		"cbc.csv": "set,file,case,cost,proven,seconds\nN1,1,1,3,yes,0.5\nN1,2,1,,no,60\n",
	})
	arguments := []string{folder, "--case", filepath.Join(folder, "1.gen"), "--algorithm", "anneal"}
	if rows := rowsOf(t, arguments...); rows[0].CBC != proven || rows[0].TimeToCBC == nil || rows[1].CBC != unproven || rows[1].TimeToCBC != nil {
		t.Errorf("got %+v", rows)
	}
	if out, err := execute(t, arguments...); err != nil || !strings.Contains(out, "| anneal    | unproven ") {
		t.Errorf("the table has no summary: %s%v", out, err)
	}
}

func TestTheSummaryKeepsProvenAndUnprovenApart(t *testing.T) {
	rows := []row{
		{Algorithm: "auto", CBC: unproven, Runs: 2, Legal: 1, BoundTooHigh: true},
		{Algorithm: "auto", CBC: proven, Runs: 2, Legal: 2, Proved: 2, BestKnown: new(1.0), AtBestKnown: 2, GapPercent: new(0.0), TimeToILP: new(0.1), TimeToCBC: new(1.0)},
		{Algorithm: "auto", CBC: proven, Runs: 2, Legal: 1, BestKnown: new(1.0), GapPercent: new(3.0), TimeToILP: new(0.4), TimeToCBC: new(9.0)},
	}
	const want = `
| algorithm | in cbc.csv | legal | at best known | proved | mean gap % | bounds too high | time/ilp | time/cbc.csv |
|-----------|------------|------:|--------------:|-------:|-----------:|----------------:|---------:|-------------:|
| auto      | proven     |   3/4 |           2/4 |    2/4 |      1.000 |               0 |      0.2 |            3 |
| auto      | unproven   |   1/2 |               |    0/2 |            |               1 |          |              |
`
	var out bytes.Buffer
	if err := writeSummary(&out, rows); err != nil || out.String() != want {
		t.Errorf("got %s, want %s: %v", &out, want, err)
	}
}
