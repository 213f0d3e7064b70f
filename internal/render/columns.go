package render

import (
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// printable keeps users' text from steering a terminal, starting a line or reversing its neighbours.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		default:
			return r
		}
	}, s)
}

// columns is the width of s on a terminal, where East Asian characters take two and accents none.
func columns(s string) int {
	if strings.ContainsFunc(s, func(r rune) bool { return r > unicode.MaxASCII }) {
		return uniseg.StringWidth(s)
	}
	return len(s)
}

func pad(s string, to int) string { return s + strings.Repeat(" ", max(to-columns(s), 0)) }

// cut splits s after the last whole character that fits.
func cut(s string, width int) (head, tail string) {
	for tail = s; tail != ""; {
		_, rest, taken, _ := uniseg.FirstGraphemeClusterInString(tail, -1)
		if width -= taken; width < 0 {
			break
		}
		tail = rest
	}
	return s[:len(s)-len(tail)], tail
}

// elide drops the middle of a name, since long names often differ only in their ends.
func elide(s string, width int) string {
	if columns(s) <= width {
		return s
	}
	head, tail := cut(s, width/2)
	for columns(head)+1+columns(tail) > width {
		_, tail, _, _ = uniseg.FirstGraphemeClusterInString(tail, -1)
	}
	return head + "…" + tail
}

// wrap fills lines with words, and splits only a word that is longer than a line.
func wrap(words []string, separator string, width int) []string {
	lines := []string{""}
	for _, word := range words {
		if last := &lines[len(lines)-1]; *last == "" {
			*last = word
		} else if columns(*last)+len(separator)+columns(word) <= width {
			*last += separator + word
		} else {
			lines = append(lines, word)
		}
		for last := len(lines) - 1; columns(lines[last]) > width; last++ {
			head, tail := cut(lines[last], width)
			if head == "" {
				break
			}
			lines = append(lines[:last], head, tail)
		}
	}
	return lines
}
