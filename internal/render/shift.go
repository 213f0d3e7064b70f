package render

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/roster"
)

// The marks of the grids. No shift's code is one of them.
const markOff, markAbsent, markMissed, markChanged, markShort = ".", "-", "x", "*", "!"

// fills are pale enough for black text, in the order of the ward's shifts.
var fills = []string{"FDE9A9", "BFE3F5", "CFC6F0", "C6E9C9", "FAD0B5", "F6CBE3", "BDE8E2", "E3DCC8"}

type shift struct {
	roster.Shift
	// Label is the name made safe to show, and Code stands for it in a grid.
	Label, Code string

	index int
	// start and end are clock times from the midnight that begins the shift's day.
	start, end, unpaid time.Duration
	cover              []cover // by day
}

type cover struct {
	Have, Need int
	hasGap     bool
}

// Short also holds where there are enough people, but too few with some skill.
func (c cover) Short() bool { return c.hasGap || c.Have < c.Need }

func newShift(spec roster.Shift, index, days int) *shift {
	s := &shift{Shift: spec, Label: printable(spec.Name), index: index, unpaid: calendar.Duration(spec.Break), cover: make([]cover, days)}
	for day, need := range spec.Need[:min(len(spec.Need), days)] {
		s.cover[day].Need = need
	}
	start, startErr := calendar.Clock(spec.Start)
	end, endErr := calendar.Clock(spec.End)
	if startErr == nil && endErr == nil {
		if s.start, s.end = start, end; end <= start {
			s.end += calendar.Day
		}
	}
	return s
}

func (s *shift) isTimed() bool { return s.end > s.start }

// isNight goes by 03:00, which leaves out a late shift that ends just after midnight.
func (s *shift) isNight() bool {
	const deadOfNight = 3 * time.Hour
	return (s.start <= deadOfNight && deadOfNight < s.end) || deadOfNight+calendar.Day < s.end
}

func (s *shift) on(d day, zone *time.Location) (start, end time.Time) {
	return d.date.At(s.start, zone), d.date.At(s.end, zone)
}

// Times is empty for a shift that has none.
func (s *shift) Times() string {
	if !s.isTimed() {
		return ""
	}
	return s.Start + "–" + s.End
}

// Tint is the number of the shift's colour.
func (s *shift) Tint() int { return s.index % len(fills) }

// assignCodes keeps names that are all codes already. Otherwise a shift gets its initial, and a
// second character if that is shared.
func assignCodes(shifts []*shift) {
	taken := map[string]bool{markOff: true, markAbsent: true, markMissed: true, markChanged: true, markShort: true}
	areCodes := !slices.ContainsFunc(shifts, func(s *shift) bool { return columns(s.Label) > 2 || columns(s.Label) == 0 || taken[s.Label] })
	sharing := map[string]int{}
	for _, s := range shifts {
		sharing[initial(s.Label)]++
	}
	for _, s := range shifts {
		candidates := twoLetterCodes(s.Label)
		if areCodes {
			candidates = []string{s.Label}
		} else if sharing[initial(s.Label)] == 1 {
			candidates = []string{initial(s.Label)}
		}
		for n := range shifts {
			candidates = append(candidates, initial(s.Label)+strconv.Itoa(n+1))
		}
		s.Code = candidates[slices.IndexFunc(candidates, func(code string) bool { return !taken[code] })]
		taken[s.Code] = true
	}
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func initial(name string) string {
	for _, r := range name {
		if isAlphanumeric(r) {
			return string(unicode.ToUpper(r))
		}
	}
	return "S"
}

// twoLetterCodes has the most telling first: LD for long-day, E2 for early2, then La for late.
func twoLetterCodes(name string) []string {
	var telling, others []string
	letters := []rune(strings.TrimLeftFunc(name, func(r rune) bool { return !isAlphanumeric(r) }))
	for i := 1; i < len(letters); i++ {
		switch r := letters[i]; {
		case !isAlphanumeric(r):
		case !unicode.IsLetter(letters[i-1]) || unicode.IsDigit(r):
			telling = append(telling, initial(name)+string(unicode.ToUpper(r)))
		default:
			others = append(others, initial(name)+string(r))
		}
	}
	return append(telling, others...)
}
