package cli_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/wardrota/wardrota/internal/cli"
	"github.com/wardrota/wardrota/internal/explain"
)

// smallWard takes its cover, and then its rules or more of its spec.
const smallWard = `apiVersion: rostering.wardrota.io/v1alpha1
kind: RosterRequest
metadata: {name: w}
spec:
  period: {start: "2027-03-01", days: 7}
  ward:
    shifts:
      - {name: early, start: "07:00", end: "15:00"}
      - {name: night, start: "22:00", end: "06:00"}
    staff:
      - {name: n01, skills: [charge]}
      - {name: n02}
      - {name: n03}
    cover: [%s]
    %s
`

const (
	anyCover    = "{shift: early}, {shift: night}"
	smallRoster = "staff,1,2,3,4,5,6,7\nn01,night,early,early,,,early,\nn02,,early,,,,early,night\nn03,,,,,,,\n"
)

// desk is a folder with a ward in w.yaml and its roster in r.csv.
type desk struct{ *testing.T }

func newDesk(t *testing.T, cover, rest string) desk {
	t.Chdir(t.TempDir())
	d := desk{t}
	d.put("w.yaml", fmt.Sprintf(smallWard, cover, rest))
	d.put("r.csv", smallRoster)
	return d
}

func (d desk) put(name, content string) {
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		d.Fatal(err)
	}
}

func (d desk) run(line string) (stdout, stderr string) {
	var out, errs bytes.Buffer
	cli.Run(d.Context(), strings.Fields(line), cli.Streams{In: strings.NewReader(""), Out: &out, Err: &errs})
	return out.String(), errs.String()
}

func (d desk) expect(line, want string) {
	d.Helper()
	if stdout, stderr := d.run(line); !strings.Contains(stdout+stderr, want) {
		d.Errorf("%s\nhas no %s in\n%s%s", line, want, stdout, stderr)
	}
}

func TestCheckHasASentenceForEveryShape(t *testing.T) {
	rule := func(shape string) string { return "rules: [{name: r, " + shape + "}]" }
	for _, c := range [][2]string{
		{rule("minRest: 11h"), "n01 works night on 2027-03-01 and early on 2027-03-02, but needs 11h of rest between them, not 1h"},
		{rule("hours: {max: 30h}"), "n01 has 32 paid hours from 2027-03-01 to 2027-03-07, above the maximum of 30"},
		{rule("count: {shifts: [night], max: 0}"), "n01 has 1 day of night from 2027-03-01 to 2027-03-07, but should have none"},
		{rule("consecutive: {max: 2}"), "n01 works 3 days in a row from 2027-03-01 to 2027-03-03, above the maximum of 2"},
		{rule("consecutive: {shifts: [rest], min: 3}"), "n01 is off for 2 days in a row from 2027-03-04 to 2027-03-05, below the minimum of 3"},
		{rule("pattern: {sequence: [[early], [rest], [rest], [early]]}"), "n01 works early on 2027-03-03, is off from 2027-03-04 to 2027-03-05 and works early on 2027-03-06, but that pattern is ruled out"},
		{rule("pattern: {sequence: [[early], [rest]], max: 1}"), "n01 has the sequence (early, rest) 2 times from"},
		{rule("weekends: {max: 0}"), "n01 has 1 weekend from 2027-03-01 to 2027-03-07, but should have none"},
		{rule("weekends: {complete: true}"), "n01 works early on 2027-03-06 and is off on 2027-03-07, but should work both days of a weekend or neither"},
		{rule("weekends: {sameShift: true}"), "n02 works early on 2027-03-06 and night on 2027-03-07, but should keep one shift through a weekend"},
		{rule("apart: {staff: [n01, n02]}"), "n01 and n02 both work early on 2027-03-02, but should be apart"},
		{rule("together: {staff: [n02], with: [n01, n03]}"), "n02 works night on 2027-03-07 without n01 or n03"},
		{"wishes: [{staff: n03, days: [Mon], shifts: [early]}]", "n03 is off on 2027-03-01, but wished for early"},
		{"fairness: [{name: f, of: Hours, measure: Range}]", "scaled to full time, the load runs from 0 for n03 to 32 for n01; that is a range of 32"},
	} {
		newDesk(t, anyCover, c[0]).expect("check -f w.yaml --roster r.csv -o json", c[1])
	}
}

func TestExplainRanksThoseWhoCouldCover(t *testing.T) {
	d := newDesk(t, "{shift: early}, {shift: night, min: 1, max: 1}", `rules: [{name: daily-rest, minRest: 11h}]
    wishes: [{staff: n03, shifts: [rest], weight: 7}]`)
	const ask = "explain -f w.yaml --roster r.csv --shift NIGHT --date "
	stdout, stderr := d.run(ask + "2027-03-05 -o json")
	var answer explain.Answer
	if err := json.Unmarshal([]byte(stdout), &answer); err != nil || len(answer.Candidates) != 3 {
		t.Fatal(err, stdout, stderr)
	}
	// The other two have an early shift on the morning after.
	if best := answer.Candidates[0]; best.Staff != "n03" || !best.Possible || best.Cost != 7 || best.Uncovered != -1 || answer.Candidates[1].Possible {
		t.Errorf("got %s", stdout)
	}
	d.expect(ask+"5-Mar --staff n01", "daily-rest  n01 works night on 2027-03-05 and early on 2027-03-06, but needs 11h")
	d.expect(ask+"2027-03-05 --staff n03", "n03 could take it, at a cost of +7, and fill 1 gap.")
	d.expect(ask+"2027-03-05 -o yaml", "possible: true")
	d.expect(ask+"2027-03-07", "Nobody could take it")
	d.expect(ask+"2027-03-07 --instead-of n02", "Could take it")
	d.put("away.yaml", "apiVersion: rostering.wardrota.io/v1alpha1\nkind: Absence\nmetadata: {name: a}\nspec: {ward: w, staff: n02, from: 2027-03-07}")
	d.expect(ask+"2027-03-07 -f away.yaml", "nobody (without n02)")
	d.expect(ask+"2027-03-07 -f away.yaml --staff n02", "but is absent")
	d.expect(ask+"2027-03-07 --instead-of n03", "n03 does not work night on 2027-03-07")
	d.expect(ask+"2027-04-01", "is not a day of the period")
}

func TestMisspeltNamesGetTheNearest(t *testing.T) {
	d := newDesk(t, anyCover, "")
	const ask = "explain -f w.yaml --roster r.csv --date 2027-03-05 "
	for line, want := range map[string]string{
		ask + "--shift nigth": `"night"`, ask + "--shift night --staff nO2": `"n02"`, ask + "--shift night -o jsno": `"json"`,
		ask + "--shfit night": "--shift", "solve -f w.yaml --algorithm aneal": `"anneal"`, "solve -f w.ymal": `"w.yaml"`,
		"solve -f w.yaml --request v": `"w"`, "import absenses r.csv": `"absences"`,
	} {
		d.expect(line, "did you mean "+want+"?")
	}
}

func TestSolveWarnsOnlyOfAWardThatCannotBeCovered(t *testing.T) {
	const twoADay, charge = "{shift: early, min: 2}", "{shift: early}, {shift: early, skill: charge, min: 1}"
	for _, c := range []struct{ cover, rule, want string }{
		{twoADay, "hours: {window: Week, max: 37h}", "needs 112 hours, but the staff can work at most 111 "},
		{twoADay, "count: {max: 4}", "at most 96 "},
		{charge, "consecutive: {max: 5}", "needs 56 hours, but the staff with the skill charge can work at most 48 "},
		{twoADay, "hours: {window: Week, max: 40h}", ""},
		{twoADay, "hours: {max: 8h}, weight: 1", ""},
		{twoADay, "count: {shifts: [night], max: 0}", ""},
		{"{shift: early, min: 3}", "consecutive: {max: 7}", ""},
	} {
		d := newDesk(t, c.cover, "rules: [{name: r, "+c.rule+"}]")
		stdout, stderr := d.run("solve -f w.yaml --algorithm anneal --threads 1 --step-limit 1000 -o json")
		if stdout == "" || strings.Contains(stderr, "minimum cover") != (c.want != "") || !strings.Contains(stderr, c.want) {
			t.Errorf("%s: got %q, want %q", c.rule, stderr, c.want)
		}
	}
}

func TestAnExportedRosterReadsBack(t *testing.T) {
	d := newDesk(t, anyCover, "")
	want, _ := d.run("check -f w.yaml --roster r.csv -o csv")
	for _, format := range []string{"xlsx", "json"} {
		exported, _ := d.run("check -f w.yaml --roster r.csv -o " + format)
		d.put("exported", exported)
		if got, stderr := d.run("check -f w.yaml --roster exported -o csv"); got != want || !strings.Contains(got, "n01,night") {
			t.Errorf("%s: got %s%s", format, got, stderr)
		}
		if format == "xlsx" {
			d.expect("import exported", "    n02,,early,,,,early,night\n")
		}
	}
}

func TestImportWritesAWardInPlace(t *testing.T) {
	d := newDesk(t, anyCover, "")
	d.put("staff.csv", "name,percent\nn02,x\n")
	d.expect("import staff staff.csv -f w.yaml -i", "staff.csv: cell B2")
	d.put("staff.csv", "name,percent\nn02,80%\n")
	d.expect("import -f staff.csv -f w.yaml -i", "changed: n02")
	want := strings.Replace(fmt.Sprintf(smallWard, anyCover, ""), "n02", "n02, percent: 80", 1)
	if got, err := os.ReadFile("w.yaml"); string(got) != want {
		t.Errorf("got %v\n%s", err, got)
	}
}
