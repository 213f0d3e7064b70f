package manifest

import (
	"bytes"
	"fmt"
	"iter"
	"regexp"
	"strconv"

	yamlv3 "go.yaml.in/yaml/v3"
	"sigs.k8s.io/yaml"
)

const (
	// LargestFile is the most bytes that a file of manifests may have.
	LargestFile = 16 << 20
	// largestDocument is the most that an API server takes in one request.
	largestDocument = 3 << 20
	// mostValues is several times what the largest valid object has. A parser takes hundreds of
	// bytes for each.
	mostValues = 400_000
)

func isSeparator(line []byte) bool {
	rest, found := bytes.CutPrefix(line, []byte("---"))
	rest = bytes.TrimSpace(rest)
	return found && (len(rest) == 0 || rest[0] == '#')
}

// split returns the documents of a file that are not blank.
func split(filename string, content []byte) iter.Seq[source] {
	return func(yield func(source) bool) {
		start, end, lines, linesBefore := 0, 0, 0, 0
		emit := func() bool {
			document := content[start:end]
			return len(bytes.TrimSpace(document)) == 0 || yield(source{filename: filename, document: document, linesBefore: linesBefore})
		}
		for line := range bytes.Lines(content) {
			if lines++; isSeparator(line) {
				if !emit() {
					return
				}
				start, linesBefore = end+len(line), lines
			}
			end += len(line)
		}
		emit()
	}
}

var lineNumber = regexp.MustCompile(`\bline \d+`)

func (s source) toJSON() ([]byte, error) {
	if err := s.checkSize(); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", s.filename, s.linesBefore+1, err)
	}
	data, err := yaml.YAMLToJSONStrict(s.document)
	if err == nil {
		return data, nil
	}
	message := lineNumber.ReplaceAllStringFunc(err.Error(), func(match string) string {
		line, _ := strconv.Atoi(match[len("line "):])
		return "line " + strconv.Itoa(s.linesBefore+line)
	})
	return nil, fmt.Errorf("%s: %s%s", s.filename, message, s.hint())
}

// slips are what an editor does not show, or a paste brings along, and a parser does not name.
var slips = []struct {
	pattern *regexp.Regexp
	says    string
}{
	{regexp.MustCompile("(?m)^```"), "has a Markdown fence; delete it"},
	{regexp.MustCompile(`(?m)^ *\t`), "is indented with a tab; use spaces"},
	{regexp.MustCompile(`(?m)^[^#\n]*[:-]\x{a0}|^ *\x{a0}`), "has a no-break space; use a plain one"},
}

func (s source) hint() string {
	for _, slip := range slips {
		if at := slip.pattern.FindIndex(s.document); at != nil {
			return fmt.Sprintf(" (line %d %s)", s.linesBefore+bytes.Count(s.document[:at[0]], []byte("\n"))+1, slip.says)
		}
	}
	return ""
}

func (s source) checkSize() error {
	if len(s.document) > largestDocument {
		return fmt.Errorf("the document is larger than the %d MiB that a cluster takes", largestDocument>>20)
	}
	marks := 0
	for _, mark := range []string{",", ":", "- ", "-\n", "? ", "?\n", "[", "{"} {
		marks += bytes.Count(s.document, []byte(mark))
	}
	if marks > mostValues {
		return fmt.Errorf("the document has more than %d values", mostValues)
	}
	if !bytes.Contains(s.document, []byte("&")) || !bytes.Contains(s.document, []byte("*")) {
		return nil
	}
	// The parser limits how many values aliases repeat, but not how long those are.
	if root := s.parse(); root != nil && expandedSize(root, map[*yamlv3.Node]int{}) > largestDocument {
		return fmt.Errorf("the document's aliases make it larger than the %d MiB that a cluster takes", largestDocument>>20)
	}
	return nil
}

// expandedSize is about the bytes of a node in JSON. It stops counting above largestDocument.
func expandedSize(node *yamlv3.Node, anchors map[*yamlv3.Node]int) int {
	if node.Alias != nil {
		return anchors[node.Alias]
	}
	size := len(node.Value) + len(`"",`)
	for _, child := range node.Content {
		size = min(size+expandedSize(child, anchors), largestDocument+1)
	}
	if node.Anchor != "" {
		anchors[node] = size
	}
	return size
}
