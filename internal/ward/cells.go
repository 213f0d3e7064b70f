package ward

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/solver"
)

// cell is what is decided about one person's day before any rule is looked at.
type cell struct {
	allowed solver.Set
	// published is what the published roster has here, if it has this person and day.
	published   solver.Value
	isPublished bool
	// settled cells lie outside the period or in the past. absent ones lose a shift to an absence.
	settled, absent, missed bool
}

const ruleSettled = "settled"

// cellRule gathers bans on single cells.
type cellRule struct {
	name string
	bans grouping[cellBan]
}

type cellBan struct {
	person int
	values solver.Set
	amount int64
	why    string
}

func (c *cellRule) hard() solver.Rule {
	rule := solver.Rule{Name: c.name}
	for ban, days := range c.bans.all() {
		rule.Bans = append(rule.Bans, solver.Ban{
			Staff: []int{ban.person}, Why: ban.why,
			Pattern: solver.Pattern{Starts: days, Sequence: []solver.Set{ban.values}, Amount: ban.amount},
		})
	}
	return rule
}

func (c *cellRule) soft(weight int64) solver.Rule {
	rule := c.hard()
	rule.Level, rule.Weight = solver.Soft, weight
	return rule
}

func (p *Plan) bar(rule *cellRule, person, day int, values solver.Set, why string) {
	if values.Len() > 0 {
		rule.bans.add(cellBan{person, values, 1, why}, day)
		cell := &p.cells[person][day]
		cell.allowed = cell.allowed.Minus(values)
	}
}

func (p *Plan) addCells() {
	settled, employment := &cellRule{name: ruleSettled}, &cellRule{name: roster.RuleEmployment}
	absence, pins := &cellRule{name: roster.RuleAbsence}, &cellRule{name: "pins"}
	p.cells = make([][]cell, len(p.people))
	for i := range p.people {
		p.cells[i] = slices.Repeat([]cell{{allowed: p.anything()}}, p.days)
	}
	p.notePublished()
	for i := range p.people {
		person := &p.people[i]
		for day := range p.days {
			cell, barred := &p.cells[i][day], p.barredByAbsence(person, day)
			cell.absent = barred.Len() > 0
			if value, isSettled := p.settledValue(i, day); isSettled {
				cell.settled, cell.missed = true, barred.Has(value)
				if cell.missed {
					p.bar(absence, i, day, p.work(), "is absent")
				} else {
					p.bar(settled, i, day, p.anything().Minus(solver.SetOf(value)), "that day is settled")
				}
				continue
			}
			p.bar(settled, i, day, p.begun[day], "that shift has begun")
			if person.known.has(day) {
				p.bar(absence, i, day, barred, "is absent")
			} else {
				p.bar(employment, i, day, p.work(), "is not employed then")
			}
		}
	}
	for _, pin := range slices.SortedFunc(slices.Values(p.Spec.Pins), func(a, b v1alpha1.Pin) int { return cmp.Compare(a.Date, b.Date) }) {
		p.addPin(pins, pin)
	}
	p.add(settled.hard(), employment.hard(), absence.hard(), pins.hard())
}

func (p *Plan) settledValue(person, day int) (value solver.Value, settled bool) {
	cell := p.cells[person][day]
	switch {
	case !p.period().has(day):
		return p.people[person].context[day], true
	case p.begun[day].Has(cell.published):
		return cell.published, true
	default:
		return solver.Rest, p.begun[day] == p.work()
	}
}

func (p *Plan) addPin(pins *cellRule, pin v1alpha1.Pin) {
	person, day, pinned := p.byName[pin.Staff], p.day(pin.Date), p.set(v1alpha1.ShiftSet{pin.Shift})
	cell := p.cells[person][day]
	switch {
	case pinned.Within(p.barredByAbsence(&p.people[person], day)):
		p.warn("the pin of %s to %s on %s is lifted by an absence", pin.Staff, pin.Shift, p.date(day))
	case pinned.Minus(cell.allowed) == pinned && (cell.settled || p.begun[day].Len() > 0):
		p.warn("the pin of %s to %s on %s comes too late", pin.Staff, pin.Shift, p.date(day))
	default:
		p.bar(pins, person, day, p.anything().Minus(pinned), "is pinned to "+string(pin.Shift))
	}
}

// addWishes makes one rule for each weight. A wish does not count on a day of absence.
func (p *Plan) addWishes() {
	wishes := slices.Concat(p.Ward.Wishes, p.Spec.Wishes)
	var byWeight grouping[v1alpha1.Weight]
	for i, wish := range wishes {
		byWeight.add(cmp.Or(wish.Weight, 1), i)
	}
	for weight, indexes := range byWeight.all() {
		rule := solver.Rule{Name: "wishes", Level: solver.Soft, Weight: int64(weight)}
		for _, i := range indexes {
			wish := wishes[i]
			person := &p.people[p.byName[wish.Staff]]
			days := slices.DeleteFunc(p.pick(wish.DaySet, person.known.within(p.period())), func(day int) bool { return person.away[day] != present })
			rule.Bans = append(rule.Bans, solver.Ban{
				Staff: []int{p.byName[wish.Staff]}, Why: fmt.Sprint("wished for ", either(wish.Shifts)),
				Pattern: solver.Pattern{Starts: days, Sequence: []solver.Set{p.anything().Minus(p.set(wish.Shifts))}, Amount: 1},
			})
		}
		p.add(rule)
	}
}

func either(set v1alpha1.ShiftSet) string {
	names := make([]string, len(set))
	for i, name := range set {
		names[i] = string(name)
	}
	return cmp.Or(strings.Join(names, " or "), string(v1alpha1.Work))
}
