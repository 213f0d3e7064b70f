package calendar

import (
	"errors"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// Cron is a schedule of five fields, by the clocks of one time zone.
type Cron struct {
	wall cron.Schedule
	zone *time.Location
}

// ParseCron refuses a schedule that never ticks, such as one for 30 February.
func ParseCron(text string, zone *time.Location) (*Cron, error) {
	if strings.Contains(text, "TZ=") {
		return nil, errors.New("must not name a time zone: the ward's applies")
	}
	wall, err := cron.NewParser(cron.Minute | cron.Hour | cron.Dom | cron.Month | cron.Dow).Parse("TZ=UTC " + text)
	if err != nil {
		return nil, err
	}
	if wall.Next(Date(0).UTC()).IsZero() {
		return nil, errors.New("it never ticks")
	}
	return &Cron{wall, zone}, nil
}

// Next returns the first tick after a moment. It finds ticks on a clock that never changes, and
// only then places them in the zone, so that a change of the clocks neither skips nor doubles one.
func (c *Cron) Next(after time.Time) time.Time {
	const largestClockChange = 2 * time.Hour
	_, offset := after.In(c.zone).Zone()
	wall := after.UTC().Add(time.Duration(offset)*time.Second - largestClockChange)
	for {
		if wall = c.wall.Next(wall); wall.IsZero() {
			// The library looks five years ahead, which 29 February can outlast.
			return after.AddDate(5, 0, 0)
		}
		date := Of(wall)
		if tick := date.At(wall.Sub(date.UTC()), c.zone); tick.After(after) {
			return tick
		}
	}
}
