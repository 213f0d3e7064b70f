// Package text copes with files and names as people save and type them.
package text

import (
	"bytes"
	"fmt"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// Decode returns UTF-8 or UTF-16 text as UTF-8, with no byte-order mark and plain line ends.
// It guesses no code page, since a wrong guess would garble names.
func Decode(data []byte) ([]byte, error) {
	if order, found := utf16Order(data); found {
		decoded, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
		if err != nil {
			return nil, fmt.Errorf("not valid UTF-16: %w", err)
		}
		data = decoded
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	number := 0
	for line := range bytes.Lines(data) {
		if number++; !utf8.Valid(line) {
			return nil, fmt.Errorf("line %d is not UTF-8; save the file as UTF-8", number)
		}
	}
	return data, nil
}

func utf16Order(data []byte) (order unicode.Endianness, found bool) {
	switch {
	case len(data) < 2:
		return order, false
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return unicode.LittleEndian, true
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return unicode.BigEndian, true
	default:
		return order, false
	}
}

var dateLayouts = []string{
	"2006-1-2", "2006/1/2", "2006-01-02T15:04:05Z", time.DateTime,
	"2/1/2006", "1/2/2006", "2.1.2006", "2-1-2006", "2/1/06", "1/2/06", "2.1.06",
	"2-Jan-2006", "2-Jan-06", "2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006",
}

// SpellsDate reports whether label is a usual way to write a date such as 2027-03-15. As the
// date is known, it does not matter whether the day or the month comes first.
func SpellsDate(label, date string) bool {
	for _, layout := range dateLayouts {
		if parsed, err := time.Parse(layout, label); err == nil && parsed.Format(time.DateOnly) == date {
			return true
		}
	}
	return label == date
}
