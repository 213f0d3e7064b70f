// Package parameters reads an algorithm's settings from [solver.Options].
package parameters

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Reader returns the default for a parameter that is missing or wrong, and keeps the errors.
type Reader struct {
	given    map[string]string
	known    []string
	problems []error
}

// Read begins to read given.
func Read(given map[string]string) *Reader { return &Reader{given: given} }

// Int reads a whole number from least to most.
func (r *Reader) Int(name string, fallback, least, most int) int {
	return read(r, name, fallback, fmt.Sprintf("a whole number from %d to %d", least, most), func(text string) (int, bool) {
		value, err := strconv.Atoi(text)
		return value, err == nil && least <= value && value <= most
	})
}

// Float reads a number from least to most.
func (r *Reader) Float(name string, fallback, least, most float64) float64 {
	return read(r, name, fallback, fmt.Sprintf("a number from %v to %v", least, most), func(text string) (float64, bool) {
		value, err := strconv.ParseFloat(text, 64)
		return value, err == nil && least <= value && value <= most
	})
}

// Choice reads one of some words, of which the first is the default.
func (r *Reader) Choice(name string, words ...string) string {
	return read(r, name, words[0], "one of "+strings.Join(words, ", "), func(text string) (string, bool) {
		return text, slices.Contains(words, text)
	})
}

func read[T any](r *Reader, name string, fallback T, expected string, parse func(string) (T, bool)) T {
	r.known = append(r.known, name)
	text, found := r.given[name]
	if !found {
		return fallback
	}
	value, valid := parse(text)
	if !valid {
		r.problems = append(r.problems, fmt.Errorf("parameter %s is %q, but must be %s", name, text, expected))
		return fallback
	}
	return value
}

// Err reports the parameters that were wrong, and those that were given but never read.
func (r *Reader) Err() error {
	problems := slices.Clone(r.problems)
	known := "none"
	if len(r.known) > 0 {
		known = strings.Join(r.known, ", ")
	}
	for _, name := range slices.Sorted(maps.Keys(r.given)) {
		if !slices.Contains(r.known, name) {
			problems = append(problems, fmt.Errorf("unknown parameter %s; the algorithm has %s", name, known))
		}
	}
	return errors.Join(problems...)
}
