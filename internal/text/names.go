package text

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Match returns the one of names that typed stands for, whatever its letter case and however its
// accents are composed. If there is none, or more than one, it returns typed.
func Match(typed string, names []string) (name string, known bool) {
	if slices.Contains(names, typed) {
		return typed, true
	}
	var matches []string
	for _, name := range names {
		if typed != "" && strings.EqualFold(norm.NFC.String(name), norm.NFC.String(typed)) {
			matches = append(matches, name)
		}
	}
	if len(matches) == 1 {
		return matches[0], true
	}
	return typed, false
}

// Suggest returns a clause, beginning with a semicolon, that says what was expected instead of typed.
func Suggest[T ~string](typed T, names []T) string {
	if len(names) == 0 {
		return "; there are none"
	}
	apart := func(name T) int {
		return distance([]rune(strings.ToLower(string(typed))), []rune(strings.ToLower(string(name))))
	}
	nearest := slices.MinFunc(names, func(a, b T) int { return apart(a) - apart(b) })
	if apart(nearest) <= max(1, len([]rune(string(typed)))*2/5) {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return "; expected one of " + List(names)
}

// List joins the first few names.
func List[T ~string](names []T) string {
	const most = 12
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, string(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(names)-most)
	}
	return strings.Join(shown, ", ")
}

// distance is Levenshtein's.
func distance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// Plural writes a count with its noun, as in "1 gap" and "2 gaps".
func Plural[N int | int32 | int64](count N, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
