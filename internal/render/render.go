// Package render writes a roster for people and programs to read.
package render

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"sigs.k8s.io/yaml"

	"github.com/wardrota/wardrota/internal/roster"
)

// Format writes a roster in one way.
type Format func(io.Writer, *roster.Document) error

// Explained is the table with every violation listed, and not only those of hard rules.
func Explained(w io.Writer, document *roster.Document) error { return writeTable(w, document, true) }

var formats = map[string]Format{
	"table": func(w io.Writer, document *roster.Document) error { return writeTable(w, document, false) },
	"csv":   func(w io.Writer, document *roster.Document) error { return document.WriteCSV(w) },
	"json": func(w io.Writer, document *roster.Document) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(document)
	},
	"yaml": func(w io.Writer, document *roster.Document) error {
		data, err := yaml.Marshal(document)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	},
}

// Names lists the formats.
func Names() string { return strings.Join(slices.Sorted(maps.Keys(formats)), ", ") }

// Lookup returns the format with this name.
func Lookup(name string) (Format, error) {
	format, found := formats[name]
	if !found {
		return nil, fmt.Errorf("there is no output format %q; expected one of %s", name, Names())
	}
	return format, nil
}
