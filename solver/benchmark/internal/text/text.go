// Package text decodes the files that the benchmark readers take, and reads the numbers in them.
package text

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// MaxBytes is the size of the largest file that is read, far above that of any published instance.
const MaxBytes = 32 << 20

// MaxNumber bounds the numbers in a file, so that sums of them cannot overflow.
const MaxNumber = 1_000_000_000

// Read returns all of r, decoded by [Decode].
func Read(r io.Reader) (string, error) {
	content, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return "", err
	}
	if len(content) > MaxBytes {
		return "", fmt.Errorf("the file is larger than %d MiB", MaxBytes>>20)
	}
	return Decode(content), nil
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "")

// Decode turns UTF-16 into UTF-8, drops a byte-order mark and DOS's end-of-file mark, and ends
// lines with a line feed alone. It leaves the bytes of any other encoding as they are.
func Decode(content []byte) string {
	if wide := utf16Of(content); wide != nil {
		// The decoder replaces what it cannot read, and never fails.
		content, _ = wide.NewDecoder().Bytes(content)
	}
	return lineEnds.Replace(strings.TrimLeft(string(content), "\ufeff"))
}

// utf16Of knows UTF-16 by its mark or, since all the formats begin in ASCII, by a zero byte.
func utf16Of(content []byte) encoding.Encoding {
	switch {
	case len(content) < 2:
		return nil
	case bytes.HasPrefix(content, []byte{0xff, 0xfe}), content[0] != 0 && content[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(content, []byte{0xfe, 0xff}), content[0] == 0 && content[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Lines yields the trimmed lines that are not blank, each with its number.
func Lines(content string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(content) {
			number++
			if line = strings.TrimSpace(line); line != "" && !yield(number, line) {
				return
			}
		}
	}
}

// Fault keeps the first error of a reader, which can then run to its end without checking each step.
type Fault struct{ Err error }

// At records an error on a line, unless there is one already.
func (f *Fault) At(line int, format string, args ...any) {
	if f.Err == nil {
		f.Err = fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
	}
}

// Whole reads a whole number from least to most on a line. It gives least for anything else.
func (f *Fault) Whole(line int, word, what string, least, most int) int {
	number, err := strconv.Atoi(word)
	if err != nil || number < least || number > most {
		f.At(line, "%s is %.40q, not a whole number from %d to %d", what, word, least, most)
		return least
	}
	return number
}
