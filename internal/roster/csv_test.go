package roster_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/solver"
)

func blankForCSV() *roster.Document {
	blank := roster.Blank(&solver.Problem{
		Staff: []string{"n01", "=réa"}, Days: []string{"2027-04-03", "2027-04-04", "2027-04-05"}, Values: []string{"rest", "early", "night"},
	}, 0, 3)
	blank.Staff[0].DisplayName = "First"
	return blank
}

func cellsRead(d *roster.Document) string {
	rows := d.Rows()
	return fmt.Sprintf("%q %q", rows["n01"].Shifts, rows["=réa"].Shifts)
}

func TestReadCSVAsItIsSaved(t *testing.T) {
	const want, body = `["early" "" "night"] ["" "night" ""]`, "\nn01,early,,night\n'=réa,,night,\n"
	for name, content := range map[string]string{
		"dates":                 "staff,2027-04-03,2027-04-04,2027-04-05" + body,
		"day numbers":           "staff,1,2,3" + body,
		"days of the month":     ",3,4,5" + body,
		"day first":             "staff,03/04/2027,04/04/2027,05/04/2027" + body,
		"month first":           "staff,4/3/27,4/4/27,4/5/27" + body,
		"as a workbook shows":   "staff,Sat 3 Apr,Sun 4 Apr,Mon 5 Apr" + body,
		"serial numbers":        "staff,46480,46481,46482" + body,
		"titles and totals":     "Roster from,2027-04-03\n\nstaff,1,2,3\n,Sat,Sun,Mon" + body + "Total,1,1,1\nearly,1,0,0\nChecked by the ward\n",
		"Windows-1252":          "staff;1;2;3\r\n=R\xc9A;off;NIGHT ;-\r\nfirst; Early;rest;night\r\n",
		"columns on both sides": "no,staff,percent,1,2,3,hours\n1,n01,80,early,,night,17.5\n2,=réa,100,,night,,10\n",
	} {
		got, err := roster.ReadCSV([]byte(content), blankForCSV(), roster.Exact)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		var written bytes.Buffer
		if err := got.WriteCSV(&written); err != nil {
			t.Fatal(err)
		}
		if again, err := roster.ReadCSV(written.Bytes(), blankForCSV(), roster.Exact); err != nil || cellsRead(got) != want || cellsRead(again) != want {
			t.Errorf("%s: got %s, then %v", name, cellsRead(got), err)
		}
	}
}

func TestReadCSVNamesWhatIsWrong(t *testing.T) {
	const header = "staff,1,2,3\n"
	for content, want := range map[string]string{
		"n01,early,,night\n": "found no header",
		"staff,1,2\n":        "row 1: the header has 2 days, but the period from 2027-04-03 has 3",
		"staff,1,2,3,4\n":    "the header has 4 days",
		"staff,x,2,3\n":      `cell B1: the header has "x"`,
		"staff,2027-05-03,2027-05-04,2027-05-05\n,1,2,3\n": `cell B1: the header has "2027-05-03", expected 2027-04-03`,
		"staff,03/04/2027,04/04/2027,04/05/2027\n":         "cell D1",
		header + "n10,early,,\n":                           `cell A2: no person is called "n10"; did you mean "n01"?`,
		header + "=réa,,,\nn10,,,\n":                       `cell A3: no person is called "n10"; did you mean "n01"?`,
		header + "n01,,nigth,\n":                           `cell C2: n01 on 2027-04-04: no shift is called "nigth"; did you mean "night"?`,
		header + "n01,,,\nN01,,,\n":                        "cell A3: n01 has row 2 already",
		header + "n01,early,night\n":                       "row 2: n01 has 2 days, expected 3",
		header + "n01,,,,night\n":                          "row 2: n01 has 4 days, expected 3",
		header + "n01,,,\n":                                "found no row for =réa",
	} {
		if _, err := roster.ReadCSV([]byte(content), blankForCSV(), roster.Exact); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func TestReadCSVWarnsOfWhatIsOutdated(t *testing.T) {
	got, err := roster.ReadCSV([]byte("staff,1,2,3\nn01,twilight,TWILIGHT,\nn77,early,,\n"), blankForCSV(), roster.Outdated)
	if err != nil {
		t.Fatal(err)
	}
	if got.Staff[0].Shifts[1] != "twilight" || got.Staff[1].Name != "n77" || len(got.Warnings) != 2 || !strings.Contains(got.Warnings[1], "someone who has left") {
		t.Errorf("got %+v", got)
	}
}
