package calendar_test

import (
	"testing"
	"time"

	"github.com/wardrota/wardrota/internal/calendar"
)

func zone(t *testing.T, name string) *time.Location {
	t.Helper()
	zone, err := calendar.Zone(name)
	if err != nil {
		t.Fatal(err)
	}
	return zone
}

func TestSkippedAndRepeatedTimes(t *testing.T) {
	for _, c := range []struct{ zone, date, clock, want string }{
		{"Europe/Paris", "2027-03-28", "2:30", "2027-03-28T03:30:00+02:00"},
		{"Europe/Paris", "2027-10-31", "2:30", "2027-10-31T02:30:00+02:00"},
		{"America/New_York", "2027-03-14", "2:30", "2027-03-14T03:30:00-04:00"},
		{"America/New_York", "2027-11-07", "7:00", "2027-11-07T07:00:00-05:00"},
		{"Pacific/Auckland", "2027-04-03", "24:00", "2027-04-04T00:00:00+13:00"},
	} {
		clock, err := calendar.Clock(c.clock)
		if got := calendar.Must(c.date).At(clock, zone(t, c.zone)).Format(time.RFC3339); err != nil || got != c.want {
			t.Errorf("%+v: got %s (%v)", c, got, err)
		}
	}
}

func TestADailyCronTicksOnceEachDayOfTheYear(t *testing.T) {
	for _, name := range []string{"Europe/Paris", "America/New_York", "Australia/Lord_Howe"} {
		for _, text := range []string{"0 2 * * *", "30 1 * * *", "30 2 * * *", "0 3 * * *"} {
			cron, err := calendar.ParseCron(text, zone(t, name))
			if err != nil {
				t.Fatal(err)
			}
			first := calendar.Must("2027-01-01")
			tick := first.At(0, zone(t, name))
			for day := range calendar.Date(365) {
				if tick = cron.Next(tick); calendar.Of(tick) != first+day {
					t.Fatalf("%s in %s: tick %d is at %v", text, name, day, tick)
				}
			}
		}
	}
}

func TestBadCronsAreRefused(t *testing.T) {
	for _, text := range []string{"", " ", "@daily", "* * * *", "61 * * * *", "0 0 30 2 *", "CRON_TZ=UTC 0 0 * * *"} {
		if _, err := calendar.ParseCron(text, time.UTC); err == nil {
			t.Errorf("%q was taken", text)
		}
	}
}

func TestDurations(t *testing.T) {
	for text, want := range map[string]string{"37h30m": "37h30m", "37.5h": "37h30m", "2d": "48h", "1500ms": "1.5s", "10m": "10m", "": "0s"} {
		if got := calendar.FormatDuration(calendar.Duration(text)); got != want {
			t.Errorf("%q is %s, want %s", text, got, want)
		}
	}
}
