package cli

import (
	"cmp"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	corev1 "k8s.io/api/core/v1"

	"github.com/wardrota/wardrota/internal/revision"
	"github.com/wardrota/wardrota/internal/roster"
)

const printedWard = `apiVersion: rostering.wardrota.io/v1alpha1
kind: RosterRequest
metadata: {name: easter}
spec:
  period: {start: "2027-03-28", days: 2}
  ward:
    holidays: ["2027-03-29", "2027-05-01"]
    shifts: [{name: day, start: "07:00", end: "19:00"}]
    staff: [{name: n01}, {name: n02, percent: 80}]
    cover: [{shift: day, min: 1, max: 1}, {shift: day, days: [Holiday], min: 2}]
`

// printed runs a command with standard input, and returns its output, or else its complaint.
func printed(t *testing.T, wantStatus int, stdin string, arguments ...string) string {
	t.Helper()
	return cmp.Or(runLine(t, wantStatus, stdin, strings.Join(arguments, " ")))
}

func savedAs(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// repaired is the ward's roster after n01 falls sick on its second day.
func repaired(t *testing.T, published, now string) (*roster.Document, string) {
	t.Helper()
	sick := printedWard + `  absences: [{staff: n01, from: "2027-03-29", to: "2027-03-29"}]`
	stored := printed(t, exitOK, sick, "solve", "-f", "-", "--published", savedAs(t, "roster", published), "--now", now,
		"--threads", "1", "--step-limit", "1000", "-o", "json")
	document, err := roster.Decode([]byte(stored))
	if err != nil {
		t.Fatal(err)
	}
	return document, stored
}

const printedRoster = "staff,2027-03-28,2027-03-29\nn01,day,day\nn02,,day\n"

func TestARosterKeepsWhatItsFormatsNeed(t *testing.T) {
	d, stored := repaired(t, printedRoster, "2027-03-28T12:00:00Z")
	if !slices.Equal(d.Shifts[0].Need, []int{1, 2}) || !slices.Equal(d.Holidays, d.Days[1:]) || d.Staff[0].Percent != 0 || d.Staff[1].Percent != 80 {
		t.Errorf("the need of a begun shift, a holiday or a percentage is wrong in %s", stored)
	}
	fromJSON, _ := repaired(t, stored, "2027-03-28T12:00:00Z")
	if fromJSON.Sequence != d.Sequence+1 || len(fromJSON.Changes) > 0 || !slices.Equal(fromJSON.Cancelled["n01"], d.Days[1:]) {
		t.Errorf("the next revision has sequence %d after %d, and cancels %v", fromJSON.Sequence, d.Sequence, fromJSON.Cancelled)
	}
	if fromCSV, _ := repaired(t, printedRoster, "2027-03-28T12:05:00Z"); fromCSV.Sequence <= fromJSON.Sequence {
		t.Errorf("a later repair of a CSV has sequence %d after %d", fromCSV.Sequence, fromJSON.Sequence)
	}
}

func TestBadOutputFlagsAreRefused(t *testing.T) {
	for flags, want := range map[string]string{"-o pdf": "expected one of", "--staff n01": "only with -o ics", "-o ics --staff n9": `"n9"`} {
		if got := printed(t, exitBadInput, printedWard, append([]string{"solve", "-f", "-"}, strings.Fields(flags)...)...); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", flags, got, want)
		}
	}
}

func TestATerminalGetsColourAndNoWorkbook(t *testing.T) {
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	defer terminal.Close()
	t.Setenv("TERM", "xterm")
	for noColour, want := range map[string]bool{"": true, "1": false} {
		t.Setenv("NO_COLOR", noColour)
		if out, err := (&outputFlags{format: "table"}).printer(terminal, terminal); err != nil || out.options.Colour != want {
			t.Errorf("with NO_COLOR=%s, got %+v, %v", noColour, out, err)
		}
	}
	if _, err := (&outputFlags{format: "xlsx"}).printer(terminal, terminal); err == nil || !strings.Contains(err.Error(), "> roster.xlsx") {
		t.Errorf("got %v", err)
	}
}

func TestGetPrintsOnePersonsCalendarOfARevision(t *testing.T) {
	document, _ := repaired(t, printedRoster, "2027-03-28T12:00:00Z")
	var stored corev1.ConfigMap
	if err := revision.Store(&stored, document); err != nil {
		t.Fatal(err)
	}
	api := http.NewServeMux()
	api.HandleFunc("/api/v1/namespaces/wards/configmaps/"+revision.Name("easter", 2), func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(stored)
	})
	server := httptest.NewServer(api)
	defer server.Close()
	get := []string{"get", "easter", "-n", "wards", "--kubeconfig", savedAs(t, "config", ""), "--server", server.URL, "-o", "ics", "--staff", "N01", "--revision"}
	if got := printed(t, exitOK, "", append(get, "2")...); strings.Count(got, "BEGIN:VEVENT") != 2 || strings.Count(got, "STATUS:CANCELLED") != 1 {
		t.Errorf("want one shift and one cancellation, got %s", got)
	}
	if got := printed(t, exitBadInput, "", append(get, "3")...); !strings.Contains(got, "has no revision 3 of roster easter") {
		t.Errorf("got %s", got)
	}
}

func TestThePluginsHelpSaysKubectl(t *testing.T) {
	defer func(name string) { os.Args[0] = name }(os.Args[0])
	os.Args[0] = "/usr/local/bin/kubectl-wardrota"
	if got := printed(t, exitOK, "", "get", "--help"); !strings.Contains(got, "kubectl wardrota get NAME") || strings.Contains(got, "  wardrota get") {
		t.Errorf("got %s", got)
	}
}
