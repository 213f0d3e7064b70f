package importer

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/wardrota/wardrota/internal/table"
	"github.com/wardrota/wardrota/internal/text"
)

// field is what a column of a list holds.
type field string

const (
	fieldID          field = "id"
	fieldName        field = "name"
	fieldDisplayName field = "displayName"
	fieldFirstName   field = "firstName"
	fieldLastName    field = "lastName"
	fieldPercent     field = "percent"
	fieldHours       field = "hours"
	fieldSkills      field = "skills"
	fieldContract    field = "contract"
	fieldFrom        field = "from"
	fieldTo          field = "to"
	fieldDays        field = "days"
	fieldReason      field = "reason"
	fieldWard        field = "ward"
)

// headers has the usual headers of each field, as [headerKey] spells them, the likeliest first.
var headers = map[field][]string{
	fieldID: strings.Fields(`id staffid employeeid personid staffnumber staffno employeenumber employeeno personnelnumber
		payrollnumber matricule personalnummer`),
	fieldName:        strings.Fields("name staff staffname staffmember employee employeename person nurse who nom nombre nome naam mitarbeiter"),
	fieldDisplayName: strings.Fields("displayname fullname"),
	fieldFirstName:   strings.Fields("firstname givenname forename prenom vorname voornaam"),
	fieldLastName:    strings.Fields("lastname surname familyname nomdefamille nachname achternaam"),
	fieldPercent:     strings.Fields("percent percentage % fte wte workload parttime share pourcentage quotite etp pensum prozent"),
	fieldHours:       strings.Fields("hours weeklyhours hoursperweek hoursweek contractedhours contracthours heures wochenstunden"),
	fieldSkills:      strings.Fields("skills skill qualifications qualification competencies competences qualifikation role roles"), //nolint:misspell // German
	fieldContract:    strings.Fields("contract contracttype contrat vertrag contrato"),
	fieldFrom:        strings.Fields("from start startdate datefrom fromdate firstday starts begin joined hired hiredate du debut von desde date"),
	fieldTo:          strings.Fields("until to end enddate dateto todate lastday ends through left leavingdate au fin bis hasta"),
	fieldDays:        strings.Fields("days numberofdays duration jours tage"),
	fieldReason:      strings.Fields("reason absencereason absencetype leavetype absence type kind category motif grund motivo"),
	fieldWard:        strings.Fields("ward"),
}

var (
	remark    = regexp.MustCompile(`(.)[(\[].*[)\]]`)
	nonLetter = regexp.MustCompile(`[^\pL\pN]`)
)

// headerKey reduces "Start date (dd/mm/yyyy)" to startdate.
func headerKey(header string) string {
	key := nonLetter.ReplaceAllString(remark.ReplaceAllString(text.Unaccented(text.Fold(header)), "$1"), "")
	if key == "" && strings.Contains(header, "%") {
		return "%"
	}
	return key
}

// list is a table with a header, and a row for each person or absence.
type list struct {
	header  table.Row
	rows    []table.Row
	columns map[field]int
}

func (l *list) has(fields ...field) bool {
	return slices.ContainsFunc(fields, func(f field) bool { return l.column(f) >= 0 })
}

// column is negative for a field that the list lacks.
func (l *list) column(f field) int {
	if column, found := l.columns[f]; found {
		return column
	}
	return -1
}

func (l *list) cell(row table.Row, f field) string { return row.Cell(l.column(f)) }

var identifying = []field{fieldID, fieldName, fieldDisplayName, fieldLastName, fieldFirstName}

// findList takes the row with the most known headers as the header.
func (j *job) findList() (*list, error) {
	const depth = 30
	var best *list
	for i, row := range j.table.Rows[:min(len(j.table.Rows), depth)] {
		l := &list{header: row, rows: j.table.Rows[i+1:], columns: j.columnsOf(row)}
		if l.has(identifying...) && (best == nil || len(l.columns) > len(best.columns)) {
			best = l
		}
	}
	if best == nil {
		return nil, fmt.Errorf(`%w with a column of names; call it "name", or say which it is with --column name=HEADER`, table.ErrNoHeader)
	}
	for _, name := range slices.Sorted(maps.Keys(j.Columns)) {
		if header := j.Columns[name]; header != "" && !best.has(field(name)) {
			return nil, fmt.Errorf("--column: row %d has no header %q%s", best.header.Number, header, text.Suggest(header, best.header.Cells))
		}
	}
	best.rows = slices.DeleteFunc(slices.Clone(best.rows), func(row table.Row) bool {
		isOther := best.isAside(row)
		if isOther {
			j.note("row %d is taken for a heading or a total, and left out", row.Number)
		}
		return isOther
	})
	if len(best.rows) == 0 {
		return nil, fmt.Errorf("there is nothing below the header in row %d", best.header.Number)
	}
	return best, joined(best.overlong(j.table))
}

func (j *job) columnsOf(row table.Row) map[field]int {
	columns, keys := map[field]int{}, make([]string, len(row.Cells))
	for i := range keys {
		keys[i] = headerKey(row.Cell(i))
	}
	for name, header := range j.Columns {
		if at := slices.IndexFunc(row.Cells, func(cell string) bool { return header != "" && text.Fold(cell) == text.Fold(header) }); at >= 0 {
			columns[field(name)], keys[at] = at, ""
		}
	}
	for f, usual := range headers {
		if _, isGiven := j.Columns[string(f)]; isGiven {
			continue
		}
		if at := slices.IndexFunc(usual, func(key string) bool { return slices.Contains(keys, key) }); at >= 0 {
			columns[f] = slices.Index(keys, usual[at])
		}
	}
	// Beside a first name, a plain "name" is the last name.
	_, hasFirst := columns[fieldFirstName]
	_, hasLast := columns[fieldLastName]
	if at, hasName := columns[fieldName]; hasName && hasFirst && !hasLast && j.Columns[string(fieldName)] == "" {
		columns[fieldLastName] = at
		delete(columns, fieldName)
	}
	return columns
}

var unit = regexp.MustCompile(`^([(\[].*[)\]]|%|[dmy/.-]+)?$`)

// isAside is true of a total, a repeated header, or a row of units.
func (l *list) isAside(row table.Row) bool {
	first := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
	isUnits := row.Number == l.rows[0].Number && !slices.ContainsFunc(row.Cells, func(cell string) bool { return !unit.MatchString(cell) })
	return table.IsTotal(row.Cell(first)) || isUnits || slices.Equal(row.Cells[:row.Width()], l.header.Cells[:l.header.Width()])
}

// overlong finds the rows that a comma without quotes has pushed out of line.
func (l *list) overlong(t *table.Table) (problems []error) {
	for _, row := range l.rows {
		if !t.IsWorkbook && row.Width() > len(l.header.Cells) {
			problems = append(problems, row.Errorf(row.Width()-1, "it lies beyond the header; put quotes around a cell that holds the separator"))
		}
	}
	return problems
}

func (l *list) kind() (Kind, error) {
	last, reason := headerKey(l.cell(l.header, fieldTo)), headerKey(l.cell(l.header, fieldReason))
	isStaff := l.has(fieldPercent, fieldSkills, fieldContract)
	hasReason := l.has(fieldReason) && !slices.Contains([]string{"type", "kind", "category"}, reason)
	switch {
	case !l.has(fieldFrom), isStaff && !hasReason:
		return Staff, nil
	case !isStaff && (l.has(fieldReason, fieldDays) || slices.Contains([]string{"to", "dateto", "todate", "au", "bis"}, last)):
		return Absences, nil
	case !isStaff && slices.ContainsFunc(l.rows, func(row table.Row) bool { return l.cell(row, fieldFrom) == "" }):
		return Staff, nil
	default:
		return "", errors.New(`its columns suit both staff and absences; say which, as in "wardrota import absences"`)
	}
}

// noteUnused names the columns that are read for none of these fields, nor for a name.
func (j *job) noteUnused(l *list, used ...field) {
	var unused []string
	for column := range l.header.Cells {
		isUsed := slices.ContainsFunc(slices.Concat(used, identifying), func(f field) bool { return l.column(f) == column })
		if header := l.header.Cell(column); header != "" && !isUsed {
			unused = append(unused, text.Quote(header))
		}
	}
	if len(unused) > 0 {
		j.note("not read: %s; --column FIELD=HEADER reads a column", text.List(unused))
	}
}

// identity returns what a row calls its person, the most exact first, and where that is.
func (l *list) identity(row table.Row) (names []string, column int) {
	full := strings.TrimSpace(l.cell(row, fieldFirstName) + " " + l.cell(row, fieldLastName))
	names = []string{l.cell(row, fieldID), l.cell(row, fieldName), l.cell(row, fieldDisplayName), full}
	at := slices.IndexFunc(identifying, func(f field) bool { return l.cell(row, f) != "" })
	if at < 0 {
		at = slices.IndexFunc(identifying, func(f field) bool { return l.has(f) })
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" }), l.column(identifying[at])
}
