package importer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"k8s.io/apimachinery/pkg/util/validation"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/revision"
	"github.com/wardrota/wardrota/internal/table"
	"github.com/wardrota/wardrota/internal/text"
)

// reasons has the usual words for each reason, as [headerKey] spells them.
var reasons = map[v1alpha1.AbsenceReason]string{
	v1alpha1.AbsenceSick: "sick sickness sickleave ill illness maladie arretmaladie krank krankheit enfermedad malattia ziek",
	v1alpha1.AbsenceLeave: `leave annualleave al paidleave holiday holidays vacation pto maternity maternityleave paternity paternityleave
		parental parentalleave conge conges urlaub vacaciones ferie vakantie verlof`,
	v1alpha1.AbsenceTraining:    "training study studyleave studyday course education formation fortbildung formacion formazione opleiding",
	v1alpha1.AbsenceUnavailable: "unavailable notavailable unpaid unpaidleave indisponible",
}

func (j *job) importAbsences(l *list) error {
	switch {
	case !l.has(fieldFrom):
		return fmt.Errorf(`row %d has no column for the first day; call it "from", or say which it is with --column from=HEADER`, l.header.Number)
	case j.Ward == "" && !l.has(fieldWard):
		return errors.New("an Absence must name its ward; add -f with the ward's file, which also checks the names, or give --ward NAME")
	}
	j.noteUnused(l, fieldFrom, fieldTo, fieldDays, fieldReason, fieldWard)
	order, err := j.settleOrder(l.places(fieldFrom, fieldTo))
	if err != nil {
		return err
	}
	var absences []v1alpha1.AbsenceSpec
	var problems []error
	others := 0
	for _, row := range l.rows {
		ward := cmp.Or(l.cell(row, fieldWard), j.Ward)
		if j.Ward != "" && !isWard(ward, j.Ward) {
			others++
			continue
		}
		absence, err := j.readAbsence(l, row, cmp.Or(j.Ward, strings.ToLower(ward)), order)
		absences, problems = append(absences, absence), append(problems, err)
	}
	if len(absences) == 0 {
		return l.header.Errorf(l.column(fieldWard), "no row is of %s; to take every row, give --column ward=", j.Ward)
	} else if others > 0 {
		j.note("left out, as of another ward than %s: %s", j.Ward, text.Plural(others, "row"))
	}
	if err := joined(problems); err != nil {
		return err
	}
	j.writeAbsences(absences)
	return nil
}

// isWard takes "Ward 7B" and "7b" for ward-7b.
func isWard(cell, name string) bool { return slug(cell) == slug(name) || "ward-"+slug(cell) == name }

func (j *job) readAbsence(l *list, row table.Row, ward string, order text.DateOrder) (absence v1alpha1.AbsenceSpec, err error) {
	if absence.Ward = v1alpha1.ObjectName(ward); len(validation.IsDNS1123Subdomain(ward)) > 0 {
		return absence, row.Errorf(l.column(fieldWard), "%s cannot be the name of a Ward; give --ward NAME", text.Quote(ward))
	}
	names, column := l.identity(row)
	if absence.Staff, err = j.whoIs(names); err != nil {
		return absence, row.Errorf(column, "%w", err)
	}
	if absence.From, absence.To, err = j.dates(l, row, order); err != nil {
		return absence, err
	}
	if absence.From == "" {
		return absence, row.Errorf(l.column(fieldFrom), "the first day is missing")
	}
	if days, _, _ := number(l.cell(row, fieldDays)); absence.To == "" && days > 1 {
		return absence, row.Errorf(l.column(fieldDays), `%g days could be calendar or working days; give the last day in a column "to"`, days)
	}
	absence.To = cmp.Or(absence.To, absence.From)
	if absence.Reason, err = reasonOf(j.decoded(l.cell(row, fieldReason))); err != nil {
		return absence, row.Errorf(l.column(fieldReason), "%w", err)
	}
	return absence, nil
}

func (j *job) whoIs(names []string) (v1alpha1.Name, error) {
	if len(names) == 0 {
		return "", checkName("", longestName)
	}
	if j.existing == nil {
		return v1alpha1.Name(names[0]), checkName(names[0], longestName)
	}
	if name, known := j.existing.match(names); known {
		return v1alpha1.Name(name), nil
	}
	_, err := j.existing.people.Find("person", names[0])
	return "", err
}

func reasonOf(cell string) (v1alpha1.AbsenceReason, error) {
	if isNothing(cell) {
		return "", nil
	}
	for reason, words := range reasons {
		if slices.Contains(strings.Fields(words), headerKey(cell)) {
			return reason, nil
		}
	}
	return "", fmt.Errorf("%s is not a known reason; say whether it is Sick, Leave, Training or Unavailable, as in --code %s",
		text.Quote(cell), text.Quote(cell+"=Leave"))
}

// writeAbsences sorts them, so that neither the file nor a name depends on the order of the rows.
// A name leaves out the last day, so that an absence which is extended stays the same object.
func (j *job) writeAbsences(absences []v1alpha1.AbsenceSpec) {
	slices.SortFunc(absences, func(a, b v1alpha1.AbsenceSpec) int {
		return cmp.Or(cmp.Compare(a.Ward, b.Ward), cmp.Compare(a.From, b.From), cmp.Compare(a.Staff, b.Staff), cmp.Compare(a.To, b.To), cmp.Compare(a.Reason, b.Reason))
	})
	var documents []string
	taken := map[string]int{}
	for i, absence := range absences {
		if i > 0 && absence == absences[i-1] {
			j.note("the absence of %s from %s is listed twice, and written once", absence.Staff, absence.From)
			continue
		}
		name := revision.Fit(string(absence.Ward), "-"+distinctSlug(string(absence.Staff))+"-"+string(absence.From), validation.DNS1123SubdomainMaxLength-len("-20000"))
		if taken[name]++; taken[name] > 1 {
			name += "-" + strconv.Itoa(taken[name])
		}
		document := j.head("Absence", name) + fmt.Sprintf("spec:\n  ward: %s\n  staff: %s\n  from: %q\n  to: %q\n", scalar(absence.Ward), scalar(absence.Staff), absence.From, absence.To)
		if absence.Reason != "" {
			document += "  reason: " + string(absence.Reason) + "\n"
		}
		documents = append(documents, document)
	}
	j.Manifests = []byte(strings.Join(documents, "---\n"))
}
