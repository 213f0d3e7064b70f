package ward

import (
	"cmp"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/solver"
)

// post is what a cover entry is about.
type post struct{ shift, skill v1alpha1.Name }

// coverOn returns, for each post, the index of the entry that holds on a day.
func (r *Request) coverOn(day int) map[post]int {
	holding := map[post]int{}
	for i, entry := range r.Ward.Cover {
		key, how := post{entry.Shift, entry.Skill}, r.picks(entry.DaySet, day)
		if held, found := holding[key]; how != notPicked && (!found || how > r.picks(r.Ward.Cover[held].DaySet, day)) {
			holding[key] = i
		}
	}
	return holding
}

// addCover leaves out the shifts that have begun: nothing can be done about them.
func (p *Plan) addCover() {
	daysOfEntry := make([][]int, len(p.Ward.Cover))
	var closed grouping[solver.Set]
	for _, day := range p.period().list() {
		holding := p.coverOn(day)
		notRun := p.shiftsWhere(func(s shift) bool {
			_, isRun := holding[post{shift: s.Name}]
			return !isRun
		}).Minus(p.begun[day])
		for key, entry := range holding {
			if value := p.value(key.shift); !notRun.Has(value) && !p.begun[day].Has(value) {
				daysOfEntry[entry] = append(daysOfEntry[entry], day)
			}
		}
		for _, value := range notRun.Values() {
			closed.add(solver.SetOf(value), day)
		}
		for _, row := range p.cells {
			row[day].allowed = row[day].allowed.Minus(notRun)
		}
	}

	minimum, maximum, notRun := solver.Rule{Name: "cover", Level: solver.Staffing}, solver.Rule{Name: "maximum-cover"}, solver.Rule{Name: "shift-not-run"}
	for shift, days := range closed.all() {
		notRun.Covers = append(notRun.Covers, solver.Cover{Staff: p.selected(nil), Values: shift, Days: days})
	}
	for i, entry := range p.Ward.Cover {
		between := func(least, most int64) solver.Cover {
			return solver.Cover{
				Group: string(entry.Skill), Staff: p.withSkill(entry.Skill),
				Values: solver.SetOf(p.value(entry.Shift)), Days: daysOfEntry[i], Min: least, Max: most,
			}
		}
		if entry.Min > 0 {
			minimum.Covers = append(minimum.Covers, between(int64(entry.Min), solver.Unlimited))
		}
		if entry.Max != nil {
			maximum.Covers = append(maximum.Covers, between(0, int64(*entry.Max)))
		}
		if entry.Preferred != nil {
			p.add(solver.Rule{
				Name: "preferred-cover", Level: solver.Soft, Weight: int64(cmp.Or(entry.Weight, 1)),
				Covers: []solver.Cover{between(int64(*entry.Preferred), int64(*entry.Preferred))},
			})
		}
	}
	p.add(minimum, maximum, notRun)
}

func (r *Request) withSkill(skill v1alpha1.Name) []int {
	if skill == "" {
		return r.selected(nil)
	}
	return r.selected(&v1alpha1.StaffSelector{Skills: []v1alpha1.Name{skill}})
}
