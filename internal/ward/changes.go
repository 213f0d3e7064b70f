package ward

import (
	"cmp"
	"slices"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/solver"
)

const (
	defaultNotice            = "3d"
	defaultDraftChangeWeight = 1
	// shortNoticeFactor multiplies the cost of a change within the notice.
	shortNoticeFactor = 2
)

// publishedDays returns where the published roster lies among the request's days.
func (r *Request) publishedDays() interval {
	if r.Published == nil {
		return interval{0, -1}
	}
	first, last, _ := Span(r.Published)
	return interval{int(first - r.origin), int(last - r.origin)}
}

func (r *Request) overlapsPublished() bool { return r.publishedDays().within(r.period()).length() > 0 }

func (p *Plan) notePublished() {
	if !p.overlapsPublished() {
		return
	}
	days := p.publishedDays()
	for _, row := range p.Published.Staff {
		if person, found := p.byName[row.Name]; found {
			for _, day := range days.within(p.period()).list() {
				cell := &p.cells[person][day]
				cell.published, cell.isPublished = p.value(v1alpha1.Name(row.Shifts[day-days.first])), true
			}
		}
	}
}

func (p *Plan) startingGrid() solver.Grid {
	grid := make(solver.Grid, len(p.people))
	for person := range grid {
		grid[person] = p.startingRow(person)
	}
	return grid
}

// AsPublished returns the published roster even where it breaks a rule in the days to come.
func (p *Plan) AsPublished() solver.Grid {
	grid := p.startingGrid()
	for person, row := range p.cells {
		for day, cell := range row {
			if !cell.settled {
				grid[person][day] = cell.published
			}
		}
	}
	return grid
}

func (p *Plan) startingRow(person int) []solver.Value {
	row := make([]solver.Value, p.days)
	for day, cell := range p.cells[person] {
		if cell.allowed.Has(cell.published) {
			row[day] = cell.published
		} else if cell.allowed.Len() > 0 {
			row[day] = cell.allowed.Values()[0]
		}
	}
	return row
}

// priceChanges charges for each published cell that could be kept and is not.
func (p *Plan) priceChanges() {
	changes := &cellRule{name: "changes"}
	noticeEnds := p.now.Add(calendar.Duration(cmp.Or(p.Spec.Resolve.Notice, defaultNotice)))
	for _, day := range p.period().list() {
		soon := p.begunBy(day, noticeEnds)
		for person, row := range p.cells {
			cell := row[day]
			if !cell.isPublished || cell.settled || !cell.allowed.Has(cell.published) {
				continue
			}
			others := p.anything().Minus(solver.SetOf(cell.published))
			atShortNotice := soon.Minus(solver.SetOf(cell.published))
			if soon.Has(cell.published) {
				atShortNotice = others
			}
			for i, values := range []solver.Set{others.Minus(atShortNotice), atShortNotice} {
				if values.Len() > 0 {
					changes.bans.add(cellBan{person, values, []int64{1, shortNoticeFactor}[i], "was published otherwise"}, day)
				}
			}
		}
	}
	priced := *p.rules
	priced.Rules = append(slices.Clone(p.rules.Rules), changes.soft(p.changeWeight()))
	p.Problem = &priced
}

func (p *Plan) improvesDraft() bool { return p.aim == Improve && p.IsDraft(p.now) }

func (p *Plan) changeWeight() int64 {
	weight := p.dominantWeight()
	if given := p.Spec.Resolve.ChangeWeight; given != nil {
		weight = int64(*given)
	}
	if p.improvesDraft() {
		return min(weight, int64(valueOr(p.Spec.Resolve.DraftChangeWeight, defaultDraftChangeWeight)))
	}
	return weight
}

// dominantWeight is more than all the soft cost that there is to save, and far more than one
// change can add, as far as costs have room for it.
func (p *Plan) dominantWeight() int64 {
	weight := int64(solver.Evaluate(p.rules, p.Start).Score.Soft/solver.CostUnit) + 1
	for _, rule := range p.rules.Rules {
		weight = max(weight, 100*rule.Weight)
	}
	room := int64(solver.MaxCost/solver.CostUnit) / int64(8*shortNoticeFactor*len(p.people)*p.days)
	return min(weight, room)
}

// IsOver reports whether every shift of the period has begun.
func (p *Plan) IsOver() bool { return p.begun[p.end-1] == p.work() }

// IsStillLegal reports whether there is a published roster, and it breaks no hard rule as it is.
func (p *Plan) IsStillLegal() bool {
	return p.Start != nil && len(p.changes(p.Start)) == 0 && solver.Evaluate(p.rules, p.Start).Score.Legal()
}

// Holds reports whether the published roster is still legal and has no gap that a change of
// absences could have made fillable.
func (p *Plan) Holds() bool {
	if !p.IsStillLegal() {
		return false
	}
	uncovered := solver.Evaluate(p.rules, p.Start).Score.Uncovered
	return uncovered == 0 || (uncovered <= p.Published.Uncovered && p.onlyGainedAbsences())
}

func (p *Plan) onlyGainedAbsences() bool {
	for _, row := range p.Published.Staff {
		person, found := p.byName[row.Name]
		for _, date := range row.Absent {
			if day, err := calendar.Parse(date); !found || err != nil || !p.period().has(int(day-p.origin)) || p.people[person].away[day-p.origin] == present {
				return false
			}
		}
	}
	// A gap in the last night may be there for an absence on the day after, which no row shows.
	return !slices.ContainsFunc(p.Published.Gaps, func(gap v1alpha1.Gap) bool {
		return gap.Date == p.date(p.end-1).String() && p.shifts[p.value(gap.Shift)].passesMidnight()
	})
}

// changes lists the cells that differ from the published roster, with the shifts of those who have
// left the ward and of those who are new to it.
func (p *Plan) changes(grid solver.Grid) (changes []v1alpha1.Change) {
	if p.Start == nil {
		return nil
	}
	note := func(name v1alpha1.Name, day int, from, to solver.Value) {
		if from != to {
			changes = append(changes, v1alpha1.Change{Staff: name, Date: p.date(day).String(), From: p.shifts[from].Name, To: p.shifts[to].Name})
		}
	}
	leavers, published := p.leavers(), p.publishedDays()
	for _, day := range p.period().list() {
		for person, row := range p.cells {
			if !row[day].missed {
				note(p.people[person].Name, day, row[day].published, grid[person][day])
			}
		}
		for _, row := range leavers {
			if published.has(day) {
				if value := p.value(v1alpha1.Name(row.Shifts[day-published.first])); !p.begun[day].Has(value) {
					note(row.Name, day, value, solver.Rest)
				}
			}
		}
	}
	return changes
}

// leavers are the published rows of people whom the ward no longer lists.
func (p *Plan) leavers() []roster.Row {
	return slices.DeleteFunc(slices.Clone(p.Published.Staff), func(row roster.Row) bool {
		_, stays := p.byName[row.Name]
		return stays
	})
}

// Patience is how long a search may go without improving, or zero if it should use all its time.
// A repair is awaited, and its last improvements come early.
func (p *Plan) Patience() time.Duration {
	if p.Start == nil || p.improvesDraft() || valueOr(p.Spec.Resolve.ChangeWeight, 1) == 0 {
		return 0
	}
	const perCell = 2 * time.Millisecond
	return max(time.Second, perCell*time.Duration(len(p.people)*p.period().length()))
}
