// Package roster is a finished roster with its explanation, and the formats in which it is stored.
package roster

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
)

// FormatVersion is the version that this release writes. A field may be added under the same
// version. Any other change needs a new one, a migration in Decode, and a fixture in testdata.
const FormatVersion = 1

// Document is roster.json, and the output of -o json and -o yaml.
type Document struct {
	FormatVersion int    `json:"formatVersion"`
	Name          string `json:"name"`
	Ward          string `json:"ward,omitempty"`
	TimeZone      string `json:"timeZone,omitempty"`

	Publication

	Cost           float64  `json:"cost"`
	HardViolations int      `json:"hardViolations"`
	Uncovered      int64    `json:"uncovered"`
	LowerBound     *float64 `json:"lowerBound,omitempty"`
	GapPercent     *float64 `json:"gapPercent,omitempty"`
	Satisfaction   *float64 `json:"satisfaction,omitempty"`
	Search         *Search  `json:"search,omitempty"`

	// Days are dates, or numbers for a benchmark instance that has no dates.
	Days   []string `json:"days"`
	Shifts []Shift  `json:"shifts"`
	Staff  []Row    `json:"staff"`
	// Holidays are those of the days that are public holidays.
	Holidays []string `json:"holidays,omitempty"`

	// Sequence is higher than that of the roster that this one replaces. See [Document.Edition].
	Sequence int32 `json:"sequence,omitempty"`
	// Cancelled has, by person, the dates on which some earlier revision had a shift and this one has none.
	Cancelled map[v1alpha1.Name][]string `json:"cancelled,omitempty"`

	Changes    []v1alpha1.Change   `json:"changes,omitempty"`
	Gaps       []v1alpha1.Gap      `json:"gaps,omitempty"`
	Costs      []v1alpha1.RuleCost `json:"costs,omitempty"`
	Violations []Violation         `json:"violations,omitempty"`
	Warnings   []string            `json:"warnings,omitempty"`
}

// Publication says how a stored roster came about.
type Publication struct {
	Revision    int32     `json:"revision,omitempty"`
	Cause       string    `json:"cause,omitempty"`
	PublishedAt time.Time `json:"publishedAt,omitzero"`
	InputHash   string    `json:"inputHash,omitempty"`
	// Inputs has a hash for each part of the input, which tells the next solve its cause.
	Inputs map[string]string `json:"inputs,omitempty"`
	// Alternative is the number of the alternative that this roster is.
	Alternative int32 `json:"alternative,omitempty"`
}

// Search says how a roster was found.
type Search struct {
	Algorithm string  `json:"algorithm"`
	Seed      uint64  `json:"seed"`
	Threads   int     `json:"threads"`
	Moves     int64   `json:"moves"`
	Seconds   float64 `json:"seconds"`
	Stop      string  `json:"stop,omitempty"`
}

// Shift is a shift as it was defined when the roster was made.
type Shift struct {
	Name  string `json:"name"`
	Start string `json:"start,omitempty"`
	End   string `json:"end,omitempty"`
	Break string `json:"break,omitempty"`
	// Need is the fewest people wanted on each day, whatever their skills. It is unset if that is always none.
	Need []int `json:"need,omitempty"`
}

// Row is one person's roster, with what the neighbouring periods need to know of it.
type Row struct {
	v1alpha1.RosterRow

	// Percent is the person's share of full time. It is unset for 100.
	Percent float64 `json:"percent,omitempty"`
	// Uncredited are those of the absent days that count towards nothing.
	Uncredited []string `json:"uncredited,omitempty"`
	// Surplus is, by fairness measure, what the person had above a fair share of this period alone.
	Surplus map[string]float64 `json:"surplus,omitempty"`
}

// Violation is one place where the roster departs from a rule.
type Violation struct {
	Rule    string   `json:"rule"`
	Hard    bool     `json:"hard,omitempty"`
	Staff   []string `json:"staff,omitempty"`
	From    string   `json:"from"`
	To      string   `json:"to"`
	Units   float64  `json:"units"`
	Cost    float64  `json:"cost"`
	Message string   `json:"message"`
}

// Decode reads roster.json of any released format version.
func Decode(data []byte) (*Document, error) {
	var version struct{ FormatVersion int }
	if err := json.Unmarshal(data, &version); err != nil {
		return nil, fmt.Errorf("not a roster in JSON: %w", err)
	}
	if version.FormatVersion != FormatVersion {
		return nil, fmt.Errorf("the roster has format version %d, and this release reads version %d", version.FormatVersion, FormatVersion)
	}
	var document Document
	if err := json.Unmarshal(data, &document); err != nil {
		return nil, fmt.Errorf("not a roster in JSON: %w", err)
	}
	if len(document.Days) == 0 || slices.ContainsFunc(document.Shifts, func(s Shift) bool { return s.Name == "" }) {
		return nil, errors.New("the roster has no days, or a shift without a name")
	}
	for _, row := range document.Staff {
		if len(row.Shifts) != len(document.Days) {
			return nil, fmt.Errorf("the row of %s has %d days, not %d", row.Name, len(row.Shifts), len(document.Days))
		}
	}
	// A stored roster may have a bound without its gap.
	document.SetLowerBound(document.LowerBound)
	return &document, nil
}

// Edition orders the versions of one roster, whether a cluster numbered them or not.
func (d *Document) Edition() int32 { return max(d.Sequence, d.Revision) }

// Rows returns the rows by the person's name.
func (d *Document) Rows() map[v1alpha1.Name]*Row {
	rows := make(map[v1alpha1.Name]*Row, len(d.Staff))
	for i := range d.Staff {
		rows[d.Staff[i].Name] = &d.Staff[i]
	}
	return rows
}
