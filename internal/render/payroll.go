package render

import (
	"cmp"

	"github.com/wardrota/wardrota/internal/roster"
)

// writeAssignments has a row for each shift of each person. A missed one is there, with no paid hours.
func (b *workbook) writeAssignments() {
	headings := append(b.personColumns(), b.centredColumn("date", 12), b.centredColumn("shift", 14))
	if b.Timed {
		headings = append(headings, b.centredColumn("start", 18), b.centredColumn("end", 18),
			b.centredColumn("break hours", 12), b.centredColumn("paid hours", 12),
			b.centredColumn("night", 9), b.centredColumn("weekend", 11), b.centredColumn("holiday", 9), b.centredColumn("missed", 9))
	}
	b.sheet("Assignments", headings, func(add func(...any)) {
		for _, p := range b.People {
			for _, d := range b.days {
				if c := p.cells[d.index]; c.Shift != nil {
					row := []any{b.text(string(p.Name)), b.text(p.Label), b.dayCell(d, look{format: asDate, centred: true}), b.centred(c.Shift.Name, asText)}
					add(append(row, b.pay(c, d)...)...)
				}
			}
		}
	})
}

// pay counts elapsed time, so a night across a change of the clocks is an hour longer or shorter.
func (b *workbook) pay(c cell, d day) []any {
	if !b.Timed {
		return nil
	}
	row := []any{nil, nil, nil, nil, b.yesIf(c.Shift.isNight()), b.yesIf(d.Weekend), b.yesIf(d.Holiday), b.yesIf(c.Missed)}
	if c.Shift.isTimed() {
		start, end := c.Shift.on(d, b.zone)
		paid := max(end.Sub(start)-c.Shift.unpaid, 0)
		if c.Missed {
			paid = 0
		}
		row[0], row[1] = b.centred(serial(start), asTime), b.centred(serial(end), asTime)
		row[2], row[3] = b.centred(c.Shift.unpaid.Hours(), asHours), b.centred(paid.Hours(), asHours)
	}
	return row
}

func (b *workbook) yesIf(holds bool) any {
	if holds {
		return b.centred("yes", asText)
	}
	return nil
}

func (b *workbook) writeTotals() {
	headings := append(b.personColumns(), b.centredColumn("percent", 10))
	titles := []string{"shifts"}
	if b.Timed {
		titles = []string{"paid hours", "nights", "weekends", "holidays", "days absent", "shifts"}
	}
	for _, s := range b.Kinds {
		titles = append(titles, s.Label)
	}
	for _, title := range titles {
		headings = append(headings, b.centredColumn(title, max(columns(title)+3, 10)))
	}
	b.sheet("Totals", headings, func(add func(...any)) {
		sums := make([]float64, len(titles))
		for _, p := range b.People {
			row := []any{b.text(string(p.Name)), b.text(p.Label), b.centred(cmp.Or(p.Percent, 100), "")}
			for i, figure := range b.figures(p) {
				row, sums[i] = append(row, b.centred(figure, "")), sums[i]+figure
			}
			add(row...)
		}
		row := []any{b.cell("total", look{bold: true}), nil, nil}
		for _, sum := range sums {
			row = append(row, b.cell(roster.Round(sum), look{bold: true, centred: true}))
		}
		add(row...)
	})
}

func (b *workbook) figures(p *person) (figures []float64) {
	t := b.totalsOf(p)
	if b.Timed {
		figures = []float64{p.Hours, float64(t.Nights), float64(t.Weekends), float64(t.Holidays), float64(t.Absent)}
	}
	figures = append(figures, float64(t.Shifts))
	for _, count := range t.byShift {
		figures = append(figures, float64(count))
	}
	return figures
}
