package population

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

// FillCover builds a random roster on a blank bench. Shift by shift, the staff take turns in a
// random order, and each takes every open place that is not against their wishes and does not make
// the roster worse. Cover repair and mending do the rest.
func (b *Bench) FillCover() {
	order := b.Perm(b.Staff)
	for _, shift := range b.Perm(b.values - 1) {
		value := solver.Value(shift + 1)
		days := slices.DeleteFunc(b.Perm(b.Days), func(day int) bool { return !b.isWanted(value, day) })
		for _, person := range order {
			days = slices.DeleteFunc(days, func(day int) bool { return b.takePlace(person, day, value) && !b.isWanted(value, day) })
			if b.stopped {
				return
			}
		}
	}
	b.RepairCover()
	b.Mend(FirstPatience)
}

func (b *Bench) takePlace(person, day int, value solver.Value) bool {
	if b.At(person, day) != solver.Rest || !b.allows(person, day, value) {
		return false
	}
	best := pick{score: b.Score()}
	b.consider(&best, give(person, day, day+1, value))
	return best.ties > 0 && !b.prefersRest(person, day, value) && b.applyPick(best)
}

// prefersRest reports whether a person's soft bans on one day price a value above a day off.
func (b *Bench) prefersRest(person, day int, value solver.Value) bool {
	var extra int64
	for _, ban := range b.byPerson[person].bans {
		pattern := ban.constraint
		if len(pattern.Sequence) > 1 || ban.rule.Level != solver.Soft {
			continue
		}
		if _, applies := slices.BinarySearch(pattern.Starts, day); applies {
			price := ban.rule.Price(ban.rule.Units(pattern.Amount))
			if pattern.Sequence[0].Has(value) {
				extra += price
			}
			if pattern.Sequence[0].Has(solver.Rest) {
				extra -= price
			}
		}
	}
	return extra > 0
}

func (b *Bench) isWanted(value solver.Value, day int) bool {
	b.countHeads(day)
	return slices.ContainsFunc(b.needs[day], func(n *need) bool { return n.Values.Has(value) && b.lack(n) > 0 })
}
