package render

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

const gridSheet, coverSheet, notesSheet = "Roster", "Cover", "Notes"

const dayWidth = 6

// workbook keeps the first error, so that the sheets can be written as plain lists of rows.
type workbook struct {
	*view
	file   *excelize.File
	styles map[look]int
	err    error
}

func writeWorkbook(w io.Writer, v *view, _ Options) error {
	b := &workbook{view: v, file: excelize.NewFile(), styles: map[look]int{}}
	b.check(b.file.SetSheetName(b.file.GetSheetName(0), gridSheet))
	b.check(b.file.SetDocProps(&excelize.DocProperties{Title: v.Title(), Creator: "Wardrota"}))
	b.writeGrid()
	b.writeCover()
	b.writeAssignments()
	b.writeTotals()
	b.writeNotes()
	if b.err == nil {
		b.check(b.file.Write(w))
	}
	return errors.Join(b.err, b.file.Close())
}

func (b *workbook) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

// writeGrid writes the cells of -o csv and no others, so that the sheet reads back as a roster.
func (b *workbook) writeGrid() {
	b.annotateGrid()
	width := dayWidth
	for _, s := range b.Kinds {
		width = max(width, columns(s.Label)+2)
	}
	b.sheet(gridSheet, b.dayColumns(b.personColumns()[0], width), func(add func(...any)) {
		for _, p := range b.People {
			row := []any{b.text(string(p.Name))}
			for _, d := range b.days {
				row = append(row, b.gridCell(p.cells[d.index], d))
			}
			add(row...)
		}
	})
}

func (b *workbook) gridCell(c cell, d day) excelize.Cell {
	l := look{format: asText, centred: true, boxed: c.Was != "", crossed: c.Absent && c.Shift == nil, struck: c.Missed}
	if c.Shift != nil {
		l.fill = fills[c.Shift.Tint()]
		return b.cell(c.Shift.Name, l)
	}
	if d.Weekend || d.Holiday {
		l.fill = weekendFill
	}
	return b.cell(nil, l)
}

// annotateGrid adds what may not go in a cell: names to show, gaps, and a list of shifts to pick from.
func (b *workbook) annotateGrid() {
	comment := func(column, row int, text string) {
		b.check(b.file.AddComment(gridSheet, excelize.Comment{Cell: b.cellName(column, row), Author: "Wardrota", Text: text}))
	}
	for _, p := range b.People {
		if p.DisplayName != "" {
			comment(1, p.Index+2, p.Label)
		}
	}
	for _, d := range b.days {
		if short := b.shortOn(d); len(short) > 0 {
			comment(d.index+2, 1, "Short: "+strings.Join(short, ", "))
		}
	}
	if len(b.People) > 0 && len(b.Kinds) > 0 {
		choices := excelize.NewDataValidation(true)
		choices.SetSqref("B2:" + b.cellName(len(b.days)+1, len(b.People)+1))
		choices.SetSqrefDropList(fmt.Sprintf("%s!$A$%d:$A$%d", notesSheet, firstKeyRow, firstKeyRow+len(b.Kinds)-1))
		b.check(b.file.AddDataValidation(gridSheet, choices))
	}
}

func (b *workbook) shortOn(d day) (shifts []string) {
	for _, s := range b.Kinds {
		if s.cover[d.index].Short() {
			shifts = append(shifts, s.Label)
		}
	}
	return shifts
}

// personColumns are for a person's name, and the one to show.
func (b *workbook) personColumns() []column {
	name, label := b.column("staff", 10), b.column("name", 10)
	for _, p := range b.People {
		name.width, label.width = max(name.width, columns(string(p.Name))+2), max(label.width, columns(p.Label)+2)
	}
	return []column{name, label}
}

func (b *workbook) dayColumns(corner column, width int) []column {
	all := []column{corner}
	for _, d := range b.days {
		l := look{format: asDayHeading, fill: headingFill, bold: true, centred: true}
		if len(b.shortOn(d)) > 0 {
			l.fill, l.boxed = shortFill, true
		} else if d.Weekend || d.Holiday {
			l.fill = weekendHeadingFill
		}
		all = append(all, column{b.dayCell(d, l), width})
	}
	return all
}

func (b *workbook) dayCell(d day, l look) excelize.Cell {
	if !b.Dated {
		l.format = asText
		return b.cell(d.label, l)
	}
	return b.cell(serial(d.date.UTC()), l)
}

func (b *workbook) writeCover() {
	b.sheet(coverSheet, b.dayColumns(b.column("shift", 20), dayWidth), func(add func(...any)) {
		for _, s := range b.Kinds {
			have, need := []any{b.text(s.Label)}, []any{b.text(s.Label + " need")}
			for _, c := range s.cover {
				l := look{fill: fills[s.Tint()], centred: true}
				if c.Short() {
					l.fill, l.boxed = shortFill, true
				}
				have, need = append(have, b.cell(c.Have, l)), append(need, b.centred(c.Need, ""))
			}
			if add(have...); s.Need != nil {
				add(need...)
			}
		}
	})
}

// firstKeyRow is where the shifts' names begin, under the title, the summary, a gap and a heading.
const firstKeyRow = 5

func (b *workbook) writeNotes() {
	b.sheet(notesSheet, []column{b.column("roster", 24), b.column(b.Title(), 60), b.column("", 60)}, func(add func(...any)) {
		heading := func(title string) {
			add()
			add(b.cell(title, look{bold: true}))
		}
		add("summary", Summary(b.Document))
		heading("Key")
		for _, s := range b.Kinds {
			add(b.cell(s.Name, look{format: asText, fill: fills[s.Tint()]}), s.Times())
		}
		add(b.cell(nil, look{crossed: true}), "absent")
		add(b.cell("shift", look{struck: true}), "missed")
		add(b.cell("shift", look{boxed: true}), "changed in this revision")
		add(b.cell("day", look{fill: shortFill, boxed: true}), "short of people or of a skill")
		for _, s := range append(b.Remarks(), b.costsByRule()) {
			if len(s.Lines) > 0 {
				heading(s.Title)
			}
			for _, l := range s.Lines {
				add(b.texts(l.Cells)...)
				for _, detail := range l.Details {
					add(nil, b.text(detail))
				}
			}
		}
	})
}
