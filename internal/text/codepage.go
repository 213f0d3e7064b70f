package text

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// DecodeAs is [Decode] for text in a named encoding, such as windows-1250 or shift_jis.
func DecodeAs(data []byte, name string) ([]byte, error) {
	encoding, err := htmlindex.Get(name)
	if err != nil {
		usual := []string{"utf-8", "windows-1250", "windows-1251", "windows-1252", "windows-1253", "macintosh", "gbk", "big5", "shift_jis", "euc-kr"}
		return nil, fmt.Errorf("there is no encoding %q%s", name, Suggest(name, usual))
	}
	if data, err = encoding.NewDecoder().Bytes(data); err != nil || bytes.ContainsRune(data, utf8.RuneError) {
		return nil, fmt.Errorf("the file is not in %s", name)
	}
	return plain(data), nil
}

// DecodeWestern reads text that is not UTF-8 as Windows-1252, in which Excel saves CSV in much of
// the world. It returns an [*EncodingError] if that gives words that no Western language has.
func DecodeWestern(data []byte) ([]byte, error) {
	data = plain(data)
	isMixed := isMostlyUTF8(data)
	var decoded []byte
	number := 0
	for line := range bytes.Lines(data) {
		number++
		var guess guess
		for len(line) > 0 {
			r, size := utf8.DecodeRune(line)
			isGuessed := line[0] >= utf8.RuneSelf && (size == 1 || !isMixed)
			if isGuessed {
				r, size = charmap.Windows1252.DecodeByte(line[0]), 1
			}
			if !guess.fits(r, isGuessed) {
				return nil, &EncodingError{number}
			}
			decoded, line = utf8.AppendRune(decoded, r), line[size:]
		}
	}
	return decoded, nil
}

// isMostlyUTF8 is true of a UTF-8 file into which a few letters were pasted from elsewhere.
func isMostlyUTF8(data []byte) bool {
	lead := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			lead++
		} else if r == utf8.RuneError {
			lead--
		}
		data = data[size:]
	}
	return lead >= 0
}

// guess follows a line for the marks of another code page: other scripts come out as long runs of
// accented letters, and other Latin alphabets as signs within words.
type guess struct {
	run                    int
	afterLetter, afterSign bool
}

func (g *guess) fits(r rune, isGuessed bool) bool {
	const longestRun = 3
	isLetter := unicode.IsLetter(r)
	isSign := isGuessed && !isLetter && !strings.ContainsRune("\u00a0\u00ad‘’‚“”„«»–—…´·°€®™", r)
	touches := (isSign && g.afterLetter) || (isLetter && g.afterSign)
	if g.run++; !isGuessed || r == '\u00a0' {
		g.run = 0
	}
	g.afterLetter, g.afterSign = isLetter, isSign
	return !touches && g.run <= longestRun && (!isGuessed || r != utf8.RuneError)
}
