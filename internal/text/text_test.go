package text_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/wardrota/wardrota/internal/text"
)

func encode(t *testing.T, e encoding.Encoding, s string) []byte {
	t.Helper()
	data, err := e.NewEncoder().Bytes([]byte(s))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestDecodeTakesEveryFormOfUnicode(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		if got, err := text.Decode(encode(t, e, "a\r\né\r夜\n")); string(got) != "a\né\n夜\n" {
			t.Errorf("%v: got %q, %v", e, got, err)
		}
	}
	if _, err := text.Decode([]byte("a\n\xe9\n")); err == nil || !strings.HasPrefix(err.Error(), "line 2 is not UTF-8") {
		t.Errorf("a code page gave %v", err)
	}
}

func TestWindows1252IsToldFromOtherCodePages(t *testing.T) {
	const western = "réanimation,Größe,d’été,ação,80\u00a0%,N° 7\n"
	if got, err := text.DecodeWestern(encode(t, charmap.Windows1252, western)); string(got) != western {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := text.DecodeWestern([]byte("夜勤,été,r\xe9a")); string(got) != "夜勤,été,réa" {
		t.Errorf("a stray byte in UTF-8 gave %q, %v", got, err)
	}
	for name, c := range map[string]struct {
		encoding encoding.Encoding
		word     string
	}{
		"windows-1251": {charmap.Windows1251, "ночная"}, "windows-1250": {charmap.Windows1250, "oddział"},
		"gbk": {simplifiedchinese.GBK, "夜班"}, "shift_jis": {japanese.ShiftJIS, "夜勤です"},
	} {
		data := encode(t, c.encoding, "name\n"+c.word)
		got, err := text.DecodeWestern(data)
		if refusal, refused := errors.AsType[*text.EncodingError](err); !refused || refusal.Line != 2 {
			t.Errorf("%s was read as %q, %v", name, got, err)
		}
		if got, err := text.DecodeAs(data, name); string(got) != "name\n"+c.word {
			t.Errorf("%s by name gave %q, %v", name, got, err)
		}
	}
}

func TestParseDate(t *testing.T) {
	day := time.Date(2027, time.March, 16, 0, 0, 0, 0, time.UTC)
	for _, label := range []string{
		"2027-03-16", "2027/3/16", "20270316", "2027-03-16T00:00:00Z", "2027-03-16 00:00:00", "16/03/2027", "16.3.27", "16/03/2027 12:00 AM",
		"16-Mar-27", "March 16th, 2027", "Tuesday 16 March 2027", "mar. 16 mars 2027", "16. März 2027", "16 de marzo de 2027", "2027年3月16日", "２０２７-03-16",
	} {
		date, isDate := text.ParseDate(label, text.DayFirst)
		if got, whole := date.Time(); !isDate || !whole || !got.Equal(day) {
			t.Errorf("%q is %+v", label, date)
		}
	}
	for label, fits := range map[string]bool{"Tue 16 Mar": true, "16/03": true, "Di 16": true, "16": true, "Wed 16 Mar": false, "16 Apr": false} {
		date, isDate := text.ParseDate(label, text.DayFirst)
		if _, whole := date.Time(); !isDate || whole || date.Fits(day) != fits {
			t.Errorf("%q is %+v", label, date)
		}
	}
	for _, label := range []string{"", "night", "Mon", "before 16/03/2027", "03/16/2027", "2027-02-30", "16/03/202", "1/2/3/4"} {
		date, isDate := text.ParseDate(label, text.DayFirst)
		if _, whole := date.Time(); isDate && whole {
			t.Errorf("%q is %+v", label, date)
		}
	}
}

func TestNamesMatchAsTyped(t *testing.T) {
	names := text.NewNames("réa", "n 01", "007", "N", "n", "icu", "ICU")
	names.Add("n02", "Second")
	names.Add("n03", "twin")
	names.Add("n04", "twin", "n02")
	for typed, want := range map[string]string{
		"RE\u0301A": "réa", "N\u00a0 01": "n 01", "7": "007", "N": "N", "n": "n", "second": "n02", "N02": "n02", "Icu": "", "twin": "", "": "", "rea": "",
	} {
		if got, known := names.Match(typed); known != (want != "") || (known && got != want) {
			t.Errorf("%q matches %q, %t; want %q", typed, got, known, want)
		}
	}
}

func TestSuggest(t *testing.T) {
	names := []string{"early", "late", "night", "n01", "n05", "réa"}
	for typed, want := range map[string]string{
		"nigth": `"night"`, "ltae": `"late"`, "nO5": `"n05"`, "REA": `"réa"`, "weekend": "expected one of early, late", strings.Repeat("x", 1<<16): "expected one of",
	} {
		if got := text.Suggest(typed, names); !strings.Contains(got, want) {
			t.Errorf("%.20q: got %q, want %s", typed, got, want)
		}
	}
}
