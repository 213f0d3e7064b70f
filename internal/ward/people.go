package ward

import (
	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/text"
)

// People finds a ward's staff by their names or display names.
func People(ward *v1alpha1.WardSpec) *text.Names {
	people := text.NewNames[string]()
	for _, person := range ward.Staff {
		people.Add(string(person.Name), person.DisplayName)
	}
	return people
}

// BlankOf returns the roster that a ward's spreadsheet for some days must fit.
func BlankOf(ward *v1alpha1.WardSpec, days []string) *roster.Document {
	blank := &roster.Document{FormatVersion: roster.FormatVersion, Days: days}
	for _, person := range ward.Staff {
		blank.Staff = append(blank.Staff, roster.Row{RosterRow: v1alpha1.RosterRow{Name: person.Name, DisplayName: person.DisplayName}})
	}
	for _, shift := range ward.Shifts {
		blank.Shifts = append(blank.Shifts, roster.Shift{Name: string(shift.Name)})
	}
	return blank
}

// Period returns where the period lies among the days of the request's problems.
func (r *Request) Period() (first, end int) { return r.first, r.end }
