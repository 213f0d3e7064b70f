package curtois

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wardrota/wardrota/solver/benchmark/internal/text"
)

// The sections, all of which a file must have.
const (
	horizonSection     = "SECTION_HORIZON"
	shiftsSection      = "SECTION_SHIFTS"
	staffSection       = "SECTION_STAFF"
	daysOffSection     = "SECTION_DAYS_OFF"
	onRequestsSection  = "SECTION_SHIFT_ON_REQUESTS"
	offRequestsSection = "SECTION_SHIFT_OFF_REQUESTS"
	coverSection       = "SECTION_COVER"
)

var sectionNames = []string{
	horizonSection, shiftsSection, staffSection, daysOffSection, onRequestsSection, offRequestsSection, coverSection,
}

type section struct {
	line    int
	records []record
}

// record is a line of fields.
type record struct {
	line   int
	fields []string
}

func (r *reader) split(content string) {
	r.sections = map[string]*section{}
	var current *section
	lastLine := 1
	for number, line := range text.Lines(content) {
		lastLine = number
		switch {
		case r.Err != nil:
			return
		case strings.HasPrefix(line, "#"):
		case !utf8.ValidString(line):
			r.At(number, "invalid UTF-8; save the file in UTF-8")
		case slices.Contains(sectionNames, line):
			if earlier := r.sections[line]; earlier != nil {
				r.At(number, "%s has already begun on line %d", line, earlier.line)
			}
			current = &section{line: number}
			r.sections[line] = current
		case strings.HasPrefix(line, "SECTION_"):
			r.At(number, "the section %.40q is not supported", line)
		case current == nil:
			r.At(number, "%.40q stands before the first section", line)
		default:
			current.records = append(current.records, record{number, trimmed(strings.Split(line, ","))})
		}
	}
	for _, name := range sectionNames {
		if r.sections[name] == nil {
			r.At(lastLine, "the file ends without %s", name)
		}
	}
}

func trimmed(words []string) []string {
	for i, word := range words {
		words[i] = strings.TrimSpace(word)
	}
	return words
}

// items splits a field at its bars.
func items(field string) []string {
	return slices.DeleteFunc(trimmed(strings.Split(field, "|")), func(item string) bool { return item == "" })
}

// records returns those of a section, provided that each has the named fields and no more.
func (r *reader) records(name string, fields ...string) []record {
	records := r.sections[name].records
	for _, record := range records {
		if len(record.fields) < len(fields) || strings.Join(record.fields[len(fields):], "") != "" {
			r.At(record.line, "a line of %s needs %d fields (%s), not %d",
				name, len(fields), strings.Join(fields, ", "), len(record.fields))
			return nil
		}
	}
	return records
}

// number reads a field that is a whole number.
func (r *reader) number(record record, field int, what string) int64 {
	return int64(r.Whole(record.line, record.fields[field], what, 0, text.MaxNumber))
}

// names reads the IDs that begin from one to most records, and the index of each.
func (r *reader) names(section string, records []record, most int) (names []string, indexOf map[string]int) {
	if len(records) == 0 || len(records) > most {
		r.At(r.sections[section].line, "%s must have 1 to %d lines, not %d", section, most, len(records))
		return nil, nil
	}
	indexOf = map[string]int{}
	for index, record := range records {
		name := record.fields[0]
		if _, exists := indexOf[name]; exists || name == "" {
			r.At(record.line, "each line of %s needs an ID of its own, not %.40q", section, name)
		}
		names, indexOf[name] = append(names, name), index
	}
	return names, indexOf
}
