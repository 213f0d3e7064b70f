package render

import (
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/wardrota/wardrota/internal/roster"
)

// readEvents returns each event's properties by its UID. It is a second opinion on the library's writer.
func readEvents(t *testing.T, file string) map[string]map[string]string {
	t.Helper()
	for line := range strings.SplitSeq(file, "\r\n") {
		if len(line) > 75 || !utf8.ValidString(line) || strings.ContainsAny(line, "\r\n") {
			t.Errorf("not a line of iCalendar: %q", line)
		}
	}
	all := map[string]map[string]string{}
	for _, lines := range strings.Split(strings.ReplaceAll(file, "\r\n ", ""), "\r\nBEGIN:VEVENT")[1:] {
		event := map[string]string{}
		for line := range strings.SplitSeq(lines, "\r\n") {
			name, value, _ := strings.Cut(line, ":")
			event[name] = value
		}
		if all[event["UID"]] != nil {
			t.Errorf("two events have the UID %s", event["UID"])
		}
		all[event["UID"]] = event
	}
	return all
}

func listed(events map[string]map[string]string, properties ...string) string {
	var lines []string
	for _, uid := range slices.Sorted(maps.Keys(events)) {
		var values []string
		for _, name := range properties {
			values = append(values, events[uid][name])
		}
		lines = append(lines, strings.Join(values, " "))
	}
	return strings.Join(lines, "; ")
}

func TestNightsCrossMidnightAndChangesOfTheClocks(t *testing.T) {
	for first, want := range map[string]string{
		"2027-03-26": "20270326T200000Z 20270327T063000Z; 20270327T200000Z 20270328T053000Z",
		"2027-10-29": "20271029T190000Z 20271030T053000Z; 20271030T190000Z 20271031T063000Z",
	} {
		d := blank(first, 2)
		d.Staff = []roster.Row{row("n01", 0, "night", "night"), row("n02", 0, "early", "late")}
		if got := listed(readEvents(t, rendered(t, "ics", d, Options{Staff: "n01"})), "DTSTART", "DTEND"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTheLatestRevisionCorrectsACalendarThatSkippedSome(t *testing.T) {
	revisions := [][]roster.Row{
		{row("n01", 0, "early", "early", "early"), row("n02", 0, "late", "", "")},
		{row("n01", 0, "", "", "early")},
		{row("n01", 0, "", "late", "night")},
	}
	var documents []*roster.Document
	for i, rows := range revisions {
		d := blank("2027-03-15", 3)
		if d.Staff = rows; i > 0 {
			d.Replace(documents[i-1], time.Time{})
		}
		documents = append(documents, d)
	}
	for staff, want := range map[string]string{
		"n01": "CANCELLED Cancelled: shift (ward-7b); CONFIRMED late (ward-7b); CONFIRMED night (ward-7b)",
		"n02": "CANCELLED Cancelled: shift (ward-7b)",
	} {
		held := readEvents(t, rendered(t, "ics", documents[0], Options{Staff: staff}))
		for uid, event := range readEvents(t, rendered(t, "ics", documents[2], Options{Staff: staff})) {
			had, _ := strconv.Atoi(held[uid]["SEQUENCE"])
			if sequence, _ := strconv.Atoi(event["SEQUENCE"]); sequence > had {
				held[uid] = event
			}
		}
		if got := listed(held, "STATUS", "SUMMARY"); got != want {
			t.Errorf("%s has %s, want %s", staff, got, want)
		}
	}
}

func TestAMissedShiftIsCancelled(t *testing.T) {
	got := listed(readEvents(t, rendered(t, "ics", marked(), Options{Staff: "n02"})), "STATUS", "SEQUENCE", "DTSTAMP")
	if want := "CANCELLED 2 20270326T090000Z; CANCELLED 2 20270326T090000Z"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestUsersTextIsEscapedInACalendar(t *testing.T) {
	long := strings.Repeat("看", 40)
	events := readEvents(t, rendered(t, "ics", saying("a,b;c\\\r\nBEGIN:VEVENT"+long), Options{}))
	escaped := `a\,b\;c\\  BEGIN:VEVENT` + long
	if got := listed(events, "SUMMARY"); got != escaped+": "+escaped {
		t.Errorf("got %s", got)
	}
}

func TestThereIsNoCalendarWithoutDates(t *testing.T) {
	if err := formats["ics"](io.Discard, undated(), Options{}); !errors.Is(err, ErrUndated) {
		t.Errorf("got %v", err)
	}
}
