// Package importer turns a ward's spreadsheets into manifests.
package importer

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"k8s.io/apimachinery/pkg/util/validation"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/manifest"
	"github.com/wardrota/wardrota/internal/table"
	"github.com/wardrota/wardrota/internal/text"
)

// Kind is what a table lists.
type Kind string

// The kinds.
const (
	Staff    Kind = "staff"
	Absences Kind = "absences"
	Roster   Kind = "roster"
)

// Kinds lists them all.
var Kinds = []Kind{Staff, Absences, Roster}

// File is a file's name and content.
type File struct {
	Name    string
	Content []byte
}

// Options are the flags of wardrota import, which errors call by their names.
type Options struct {
	table.Options
	// Kind is told by the content if it is empty.
	Kind Kind
	// Sources are manifests that hold the ward, if it exists yet.
	Sources         []File
	Ward, Namespace string
	DateOrder       text.DateOrder
	// Columns gives a header by field, and Codes a shift or reason by what a cell says for it.
	Columns, Codes map[string]string

	FullTimeHours time.Duration
	Prune         bool

	Name, Start string
}

// Result is manifests, with what their reader should be told.
type Result struct {
	Manifests []byte
	// Replaces names the file of which Manifests is a new version, if there is one.
	Replaces string
	Notes    []string
}

// job is one import.
type job struct {
	Options
	Result
	table *table.Table
	// existing is nil unless the manifests have the ward.
	existing *existingWard
	// staff is what the ward is to have after an import of staff.
	staff []v1alpha1.Person
}

// Import returns nothing unless every row can be read.
func Import(list File, options Options) (*Result, error) {
	j := &job{Options: options}
	if err := j.validate(); err != nil {
		return nil, err
	}
	if err := j.findWard(); err != nil {
		return nil, err
	}
	err := table.Use(list.Content, options.Options, j.convert)
	if _, isEncoding := errors.AsType[*text.EncodingError](err); isEncoding {
		err = fmt.Errorf("%w, or name its code page, as in --encoding windows-1250", err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", list.Name, err)
	}
	if err := j.verify(); err != nil {
		return nil, fmt.Errorf("%s would give manifests that are not valid:\n%w", list.Name, err)
	}
	return &j.Result, nil
}

func (j *job) validate() error {
	for _, name := range []struct{ flag, value string }{{"--ward", j.Ward}, {"--name", j.Name}} {
		if name.value != "" && len(validation.IsDNS1123Subdomain(name.value)) > 0 {
			return fmt.Errorf("%s is %q, expected an object's name such as %s", name.flag, name.value, cmp.Or(slug(name.value), "ward-7b"))
		}
	}
	if j.Namespace != "" && len(validation.IsDNS1123Label(j.Namespace)) > 0 {
		return fmt.Errorf("--namespace is %q, expected lower-case letters, digits and dashes", j.Namespace)
	}
	if j.DateOrder != "" && !slices.Contains(text.DateOrders, j.DateOrder) {
		return fmt.Errorf("--date-order is %q, expected one of %s", j.DateOrder, text.List(text.DateOrders))
	}
	if j.FullTimeHours < 0 || j.FullTimeHours > 7*24*time.Hour {
		return errors.New("--full-time-hours must be above zero and fit in a week")
	}
	fields := slices.Sorted(maps.Keys(headers))
	for _, name := range slices.Sorted(maps.Keys(j.Columns)) {
		if headers[field(name)] == nil {
			return fmt.Errorf("--column: there is no field %q%s", name, text.Suggest(field(name), fields))
		}
	}
	return nil
}

func (j *job) convert(t *table.Table) error {
	j.table, j.Notes = t, nil
	if t.IsWorkbook && j.Sheet == "" {
		j.note("read sheet %s; --sheet picks another", text.Quote(t.Sheet))
	}
	if j.table.IsWestern {
		j.note("the file is not UTF-8, and was read as Windows-1252; if names look wrong, give --encoding")
	}
	if j.Kind == Roster || (j.Kind == "" && j.isRoster()) {
		j.Kind = Roster
		return j.importRoster()
	}
	l, err := j.findList()
	if err != nil {
		return err
	}
	if j.Kind == "" {
		if j.Kind, err = l.kind(); err != nil {
			return err
		}
	}
	if j.Kind == Staff {
		return j.importStaff(l)
	}
	return j.importAbsences(l)
}

// verify reads the result back as solve would.
func (j *job) verify() error {
	if j.Kind == Staff {
		return j.verifyWard()
	}
	return new(manifest.Set).Add("the result", j.Manifests)
}

func (j *job) note(format string, arguments ...any) {
	j.Notes = append(j.Notes, fmt.Sprintf(format, arguments...))
}

// decoded returns what --code says that a cell stands for, or else the cell.
func (j *job) decoded(cell string) string {
	if meaning, found := j.Codes[cell]; found || len(j.Codes) == 0 {
		return cmp.Or(meaning, cell)
	}
	for _, code := range slices.Sorted(maps.Keys(j.Codes)) {
		if text.Fold(code) == text.Fold(cell) {
			return strings.TrimSpace(j.Codes[code])
		}
	}
	return cell
}

// joined reports the first few of the rows' problems at once.
func joined(problems []error) error {
	const most = 10
	if problems = slices.DeleteFunc(problems, func(err error) bool { return err == nil }); len(problems) > most {
		problems = append(problems[:most:most], fmt.Errorf("and %d more", len(problems)-most))
	}
	return errors.Join(problems...)
}
