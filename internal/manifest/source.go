package manifest

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
	"k8s.io/apimachinery/pkg/util/validation/field"
)

// mostProblems is how many are reported at a time.
const mostProblems = 20

// source is where an object was read.
type source struct {
	filename string
	document []byte
	// linesBefore counts the file's lines above the document.
	linesBefore int
	// prefix is the object's path within the document, if it is an item of a List.
	prefix string
}

// blame returns an error with a line for each of the first problems.
func (s source) blame(id identity, problems field.ErrorList) error {
	var lines []error
	root := s.parse()
	for _, problem := range problems[:min(len(problems), mostProblems)] {
		lines = append(lines, fmt.Errorf("%s: %s %s: %w", s.within(root, problem.Field), id.kind, id.name, problem))
	}
	if len(problems) > mostProblems {
		lines = append(lines, fmt.Errorf("and %d more", len(problems)-mostProblems))
	}
	return errors.Join(lines...)
}

// at returns the file and line of a field, or of the nearest of its parents that is written.
func (s source) at(path string) string { return s.within(s.parse(), path) }

// parse returns nil for a document that is empty or not YAML.
func (s source) parse() *yaml.Node {
	var root yaml.Node
	if yaml.Unmarshal(s.document, &root) != nil || len(root.Content) == 0 {
		return nil
	}
	return root.Content[0]
}

func (s source) within(node *yaml.Node, path string) string {
	if node == nil {
		return s.filename
	}
	line := node.Line
	for _, step := range strings.FieldsFunc(s.prefix+path, func(r rune) bool { return strings.ContainsRune(".[]", r) }) {
		var where *yaml.Node
		if where, node = child(node, step); node == nil {
			break
		}
		line = where.Line
	}
	return fmt.Sprintf("%s:%d", s.filename, s.linesBefore+line)
}

func child(node *yaml.Node, step string) (where, value *yaml.Node) {
	if index, err := strconv.Atoi(step); err == nil && node.Kind == yaml.SequenceNode && 0 <= index && index < len(node.Content) {
		return node.Content[index], node.Content[index]
	}
	for i := 0; node.Kind == yaml.MappingNode && i+1 < len(node.Content); i += 2 {
		if node.Content[i].Value == step {
			return node.Content[i], node.Content[i+1]
		}
	}
	return nil, nil
}
