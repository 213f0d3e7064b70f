// Package render writes a roster for people and programs to read. Every format needs only the
// roster's document, which is all that a cluster keeps.
package render

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"sigs.k8s.io/yaml"

	"github.com/wardrota/wardrota/internal/roster"
)

// Options are for the formats that they name. The zero value will do.
type Options struct {
	// Explained has the table list every violation, and not only those of hard rules.
	Explained bool
	// Colour lets the table use a terminal's colours.
	Colour bool
	// Width is the columns that the table may take. The default is 80.
	Width int
	// Staff is the name of the one person whose calendar is wanted.
	Staff string
	// Now stamps the calendar of a roster that was never published.
	Now time.Time
}

// Format writes a roster in one way.
type Format func(io.Writer, *roster.Document, Options) error

var formats = map[string]Format{
	"table": viewed(writeTable),
	"html":  viewed(writeHTML),
	"xlsx":  viewed(writeWorkbook),
	"ics":   viewed(writeCalendar),
	"csv":   func(w io.Writer, document *roster.Document, _ Options) error { return document.WriteCSV(w) },
	"json": func(w io.Writer, document *roster.Document, _ Options) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(document)
	},
	"yaml": func(w io.Writer, document *roster.Document, _ Options) error {
		data, err := yaml.Marshal(document)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	},
}

func viewed(write func(io.Writer, *view, Options) error) Format {
	return func(w io.Writer, document *roster.Document, options Options) error {
		v, err := newView(document)
		if err != nil {
			return err
		}
		return write(w, v, options)
	}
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
