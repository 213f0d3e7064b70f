// Package manifest reads Wardrota's kinds from YAML or JSON files as a cluster would, and reports
// what is wrong with them by file and line.
package manifest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/validation/field"
	"sigs.k8s.io/yaml"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/text"
)

// Set is the objects of some files.
type Set struct {
	Wards     []*v1alpha1.Ward
	Requests  []*v1alpha1.RosterRequest
	Absences  []*v1alpha1.Absence
	Schedules []*v1alpha1.RosterSchedule

	sources map[identity]source
}

type identity struct{ kind, namespace, name string }

var kinds = []string{"Ward", "RosterRequest", "Absence", "RosterSchedule", "Roster"}

// Add reads one file. It passes over the objects of other API groups.
func (s *Set) Add(filename string, content []byte) error {
	content, err := text.Decode(content)
	if err != nil {
		return fmt.Errorf("%s: %w", filename, err)
	}
	var problems []error
	for _, document := range split(content) {
		data, err := yaml.YAMLToJSONStrict(document)
		if err != nil {
			return fmt.Errorf("%s: %w", filename, err)
		}
		if string(data) != "null" {
			problems = append(problems, s.addObject(source{filename: filename, document: document}, data))
		}
	}
	return errors.Join(problems...)
}

var separator = regexp.MustCompile(`^---\s*(#.*)?\s*$`)

// split returns each document behind as many empty lines as came before it, so that a parser's
// line numbers are those of the file.
func split(content []byte) (documents [][]byte) {
	var current []byte
	lines := 0
	for line := range bytes.Lines(content) {
		lines++
		if separator.Match(line) {
			documents, current = append(documents, current), bytes.Repeat([]byte("\n"), lines)
		} else {
			current = append(current, line...)
		}
	}
	return append(documents, current)
}

func (s *Set) addObject(from source, data []byte) error {
	var head struct {
		metav1.TypeMeta
		Metadata struct{ Name, Namespace any }
		Items    []json.RawMessage
	}
	if err := json.Unmarshal(data, &head); err != nil || head.Kind == "" || head.APIVersion == "" {
		return fmt.Errorf("%s: neither a manifest, with apiVersion and kind, nor a benchmark instance", from.at(""))
	}
	if head.Kind == "List" {
		var problems []error
		for i, item := range head.Items {
			problems = append(problems, s.addObject(source{from.filename, from.document, fmt.Sprintf("items[%d].", i)}, item))
		}
		return errors.Join(problems...)
	}
	isOurs := strings.HasPrefix(head.APIVersion, v1alpha1.GroupVersion.Group)
	switch known := slices.Contains(kinds, head.Kind); {
	case !isOurs && !known:
		return nil
	case head.APIVersion != v1alpha1.GroupVersion.String():
		return fmt.Errorf("%s: apiVersion is %q, expected %s", from.at("apiVersion"), head.APIVersion, v1alpha1.GroupVersion)
	case !known:
		return fmt.Errorf("%s: there is no kind %q%s", from.at("kind"), head.Kind, text.Suggest(head.Kind, kinds))
	}
	name, _ := head.Metadata.Name.(string)
	namespace, _ := head.Metadata.Namespace.(string)
	return s.addKind(identity{head.Kind, namespace, name}, from, data)
}

func (s *Set) addKind(id identity, from source, data []byte) error {
	if id.name == "" {
		return from.blame(id, field.ErrorList{field.Required(field.NewPath("metadata", "name"), "must be a string")})
	}
	if earlier, found := s.sources[id]; found {
		return fmt.Errorf("%s: %s %s is given already, at %s", from.at(""), id.kind, id.name, earlier.at(""))
	}
	if problems := checkSchema(id.kind, data); len(problems) > 0 {
		return from.blame(id, problems)
	}
	if s.sources == nil {
		s.sources = map[identity]source{}
	}
	s.sources[id] = from
	var err error
	switch id.kind {
	case "Ward":
		err = appendDecoded(&s.Wards, data)
	case "RosterRequest":
		err = appendDecoded(&s.Requests, data)
	case "Absence":
		err = appendDecoded(&s.Absences, data)
	case "RosterSchedule":
		err = appendDecoded(&s.Schedules, data)
	}
	if err != nil {
		return fmt.Errorf("%s: %s %s: %w", from.at(""), id.kind, id.name, err)
	}
	return nil
}

func appendDecoded[T any](list *[]*T, data []byte) error {
	object := new(T)
	if err := json.Unmarshal(data, object); err != nil {
		return err
	}
	*list = append(*list, object)
	return nil
}
