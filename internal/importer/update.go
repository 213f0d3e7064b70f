package importer

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/text"
)

// updateWard rewrites the lines of the people who have changed and no others, so that comments
// stay and a diff shows just the change.
func (j *job) updateWard() error {
	w := j.existing
	content, err := text.Decode(w.file.Content)
	if err != nil {
		return err
	}
	staff := w.findStaff(content)
	if staff == nil || staff.Kind != yaml.SequenceNode || staff.Style&yaml.FlowStyle != 0 {
		return fmt.Errorf("%s: to be updated, the staff must be a YAML list with a line that begins with a dash for each person", w.file.Name)
	}
	lines := strings.Split(string(content), "\n")
	var out []string
	done, indent := 0, ""
	for i, node := range staff.Content {
		first, end := extent(lines, node)
		indent = lines[first][:indentOf(lines[first])]
		item, err := j.rewrite(lines[first:end], indent, node, w.Staff[i])
		if err != nil {
			return err
		}
		out, done = append(append(out, lines[done:first]...), item...), end
	}
	for _, person := range j.staff {
		switch {
		case slices.Contains(w.people.All, string(person.Name)):
		case staff.Content[len(staff.Content)-1].Style&yaml.FlowStyle != 0:
			out = append(out, indent+"- "+flowStyle(person))
		default:
			out = append(out, asItem(pairsOf(person), indent)...)
		}
	}
	lineEnd := "\n"
	if bytes.Contains(w.file.Content, []byte("\r\n")) {
		lineEnd = "\r\n"
	}
	j.Manifests, j.Replaces = []byte(strings.Join(append(out, lines[done:]...), lineEnd)), w.file.Name
	return nil
}

func (w *existingWard) findStaff(content []byte) *yaml.Node {
	for decoder := yaml.NewDecoder(bytes.NewReader(content)); ; {
		var document yaml.Node
		if decoder.Decode(&document) != nil {
			return nil
		}
		objects := document.Content
		if items := descend(objects[0], "items"); items != nil {
			objects = items.Content
		}
		for _, object := range objects {
			kind, name := descend(object, "kind"), descend(object, "metadata", "name")
			if kind != nil && name != nil && kind.Value == w.kind && name.Value == w.name {
				return descend(object, append(slices.Clone(w.path), "staff")...)
			}
		}
	}
}

func descend(node *yaml.Node, keys ...string) *yaml.Node {
	for _, key := range keys {
		at := indexOfKey(node, key)
		if at < 0 {
			return nil
		}
		node = node.Content[at+1]
	}
	return node
}

func indexOfKey(node *yaml.Node, key string) int {
	for i := 0; node.Kind == yaml.MappingNode && i < len(node.Content); i += 2 {
		if node.Content[i].Value == key {
			return i
		}
	}
	return -1
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// extent returns the lines of a list's item, without the comments above and below it.
func extent(lines []string, item *yaml.Node) (first, end int) {
	for first = item.Line - 1; first > 0 && !strings.HasPrefix(strings.TrimSpace(lines[first]), "-"); {
		first--
	}
	end = first + 1
	for at := end; at < len(lines); at++ {
		line := strings.TrimSpace(lines[at])
		if line == "" || line[0] == '#' {
			continue
		}
		if indentOf(lines[at]) <= indentOf(lines[first]) && line[0] != '}' {
			break
		}
		end = at + 1
	}
	return first, end
}

// rewrite returns an item's new lines: the same, others, or none if the person is gone.
func (j *job) rewrite(lines []string, indent string, node *yaml.Node, old v1alpha1.Person) ([]string, error) {
	at := slices.IndexFunc(j.staff, func(person v1alpha1.Person) bool { return person.Name == old.Name })
	if at < 0 {
		return nil, nil
	}
	if flowStyle(j.staff[at]) == flowStyle(old) {
		return lines, nil
	}
	dropOuterComments(node)
	before := entriesOf(old)
	for i, e := range entriesOf(j.staff[at]) {
		if e != before[i] {
			if err := set(node, e); err != nil {
				return nil, err
			}
		}
	}
	var encoded strings.Builder
	encoder := yaml.NewEncoder(&encoded)
	encoder.SetIndent(2)
	if err := cmp.Or(encoder.Encode(node), encoder.Close()); err != nil {
		return nil, err
	}
	// The encoder spells out the tag of a merge key, which is the same without it.
	return asItem(strings.Split(strings.TrimSpace(strings.ReplaceAll(encoded.String(), "!!merge <<", "<<")), "\n"), indent), nil
}

// dropOuterComments drops those above and below an item, which are not among its lines.
func dropOuterComments(node *yaml.Node) {
	node.HeadComment, node.FootComment = "", ""
	for len(node.Content) > 0 {
		if node.Kind == yaml.MappingNode {
			node.Content[len(node.Content)-2].FootComment = ""
		}
		node = node.Content[len(node.Content)-1]
		node.FootComment = ""
	}
}

func asItem(lines []string, indent string) (item []string) {
	lead := indent + "- "
	for _, line := range lines {
		item, lead = append(item, strings.TrimRight(lead+line, " ")), indent+"  "
	}
	return item
}

// set changes one field of a person. One that returns to its default goes, unless it has a comment.
func set(person *yaml.Node, e entry) error {
	var parsed yaml.Node
	if err := yaml.Unmarshal([]byte(cmp.Or(e.value, "null")), &parsed); err != nil {
		return err
	}
	value, at := parsed.Content[0], indexOfKey(person, e.key)
	if at < 0 {
		person.Content = append(person.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: e.key}, value)
		return nil
	}
	key, old := person.Content[at], person.Content[at+1]
	comments := []string{key.LineComment, old.LineComment}
	for _, item := range old.Content {
		comments = append(comments, item.HeadComment, item.LineComment)
	}
	key.LineComment, value.LineComment = "", strings.Join(strings.Fields(strings.Join(comments, " ")), " ")
	value.Anchor, person.Content[at+1] = old.Anchor, value
	if e.value == "" && value.LineComment+value.Anchor+key.HeadComment == "" {
		person.Content = slices.Delete(person.Content, at, at+2)
	}
	return nil
}
