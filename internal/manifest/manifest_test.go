package manifest_test

import (
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/wardrota/wardrota/internal/manifest"
	"github.com/wardrota/wardrota/internal/ward"
)

const clean = `apiVersion: rostering.wardrota.io/v1alpha1
kind: Ward
metadata: {name: w}
spec:
  shifts:
    - {name: early, start: "07:00", end: "15:00"}
  staff:
    - {name: n01, percent: 80}
    - {name: n02, contract: réa}
  cover:
    - {shift: early, min: 1}
---
apiVersion: rostering.wardrota.io/v1alpha1
kind: RosterRequest
metadata: {name: r}
spec:
  wardRef: {name: w}
  period: {start: "2027-01-11", days: 7}
`

func load(content string) (*ward.Request, error) {
	var set manifest.Set
	if err := set.Add("w.yaml", []byte(content)); err != nil {
		return nil, err
	}
	input, err := set.Input("")
	if err != nil {
		return nil, err
	}
	request, err := ward.Resolve(input)
	return request, set.Locate(err)
}

func edited(old, replacement string) string { return strings.Replace(clean, old, replacement, 1) }

func asList(content string) string {
	list := "apiVersion: v1\nkind: List\nitems:\n"
	for document := range strings.SplitSeq(content, "---\n") {
		list += "- " + strings.ReplaceAll(strings.TrimSpace(document), "\n", "\n  ") + "\n"
	}
	return list
}

func TestFilesAsTheyAreSavedGiveTheSameProblem(t *testing.T) {
	problemOf := func(name, content string) any {
		request, err := load(content)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		plan, err := request.Plan(ward.Repair, time.Time{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		return []any{plan.Problem, request.Ward.Staff}
	}
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	if err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{
		"a byte-order mark": "\ufeff" + clean,
		"CRLF":              strings.ReplaceAll(clean, "\n", "\r\n"),
		"UTF-16":            utf16,
		"7:00":              edited(`"07:00"`, "7:00"),
		"an unquoted date":  edited(`"2027-01-11"`, "2027-01-11"),
		"Kustomize's date":  edited("2027-01-11", "2027-01-11T00:00:00Z"),
		"a List":            asList(clean),
		"an alias":          strings.NewReplacer("name: early", "name: &e early", "shift: early", "shift: *e").Replace(clean),
		"other documents":   "---\n# nothing\n--- # next\napiVersion: v1\nkind: Namespace\n---\n" + clean + "---\n",
	} {
		if !reflect.DeepEqual(problemOf(name, content), problemOf("clean", clean)) {
			t.Errorf("%s gives another problem", name)
		}
	}
}

func TestErrorsNameFileLineAndField(t *testing.T) {
	for content, wants := range map[string][]string{
		edited("percent", "precent"):                     {"w.yaml:8: Ward w: spec.staff[0].precent", `did you mean "percent"?`},
		edited("min: 1", "min: one"):                     {"w.yaml:11: Ward w: spec.cover[0].min", "integer"},
		edited("name: early", "name: N"):                 {"w.yaml:6: Ward w: spec.shifts[0].name", "quote it"},
		edited("réa", "no"):                              {"w.yaml:9: Ward w: spec.staff[1].contract", "quote it"},
		edited("shift: early", "shift: off"):             {"w.yaml:11: Ward w: spec.cover[0].shift", "quote it"},
		edited("01-11", "02-30"):                         {"w.yaml:18: RosterRequest r: spec.period.start", "real date"},
		edited("n02", "n01"):                             {"w.yaml:9: Ward w: spec.staff[1].name", "Duplicate"},
		edited("wardRef: {name: w", "wardRef: {name: v"): {"w.yaml:17: RosterRequest r: spec.wardRef.name", `no such Ward; did you mean "w"?`},
		edited("kind: Ward", "kind: ward"):               {"w.yaml:2:", `did you mean "Ward"?`},
		edited("  wardRef", "\twardRef"):                 {"w.yaml: yaml: line 17", "line 17 is indented with a tab"},
		edited("days: 7", "days: 7, days: 8"):            {"line 18", "already set"},
		edited("réa", "r\xe9a"):                          {"w.yaml: line 9 is not UTF-8"},
		asList(edited("days: 7", "dasy: 7")):             {"w.yaml:20: RosterRequest r: spec.period.dasy"},
		clean + "---\n" + clean:                          {"w.yaml:20: Ward w is given already, at w.yaml:1"},
		strings.Split(clean, "---")[0]:                   {"no RosterRequest"},
	} {
		_, err := load(content)
		for _, want := range wants {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
}

type hostile struct{ name, content, want string }

func hostileFiles() []hostile {
	laughs := "a0: &a0 [x, x]\n"
	for i := range 80 {
		laughs += fmt.Sprintf("a%d: &a%d [*a%d, *a%d, *a%d]\n", i+1, i+1, i, i, i)
	}
	return []hostile{
		{"nested aliases", laughs, "aliases make it larger"},
		{"a long value behind aliases", "a: &a " + strings.Repeat("x", 200_000) + "\nb: [" + strings.Repeat("*a,", 5000) + "]", "aliases make it larger"},
		{"an alias of itself", "a: &a [*a]", "contains itself"},
		{"a large file", strings.Repeat("# x\n", 5<<20), "at most 16 MiB"},
		{"a large document", "a: " + strings.Repeat("x", 4<<20), "larger than the 3 MiB"},
		{"many values", "a: [" + strings.Repeat("1,", 1<<20) + "]", "more than 400000 values"},
		{"many documents", strings.Repeat("---\n", 50_000) + "a: b", "w.yaml:50001: neither a manifest"},
	}
}

func TestHostileFilesAreRefusedInLittleMemory(t *testing.T) {
	for _, c := range hostileFiles() {
		content := []byte(c.content)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := new(manifest.Set).Add("w.yaml", content)
		runtime.ReadMemStats(&after)
		if spent := (after.TotalAlloc - before.TotalAlloc) >> 20; err == nil || !strings.Contains(err.Error(), c.want) || spent > 32 {
			t.Errorf("%s: got %v in %d MiB, want %s", c.name, err, spent, c.want)
		}
	}
}

func BenchmarkRefusal(b *testing.B) {
	for _, c := range hostileFiles() {
		content := []byte(c.content)
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if new(manifest.Set).Add("w.yaml", content) == nil {
					b.Fatal("it was taken")
				}
			}
		})
	}
}
