package draft

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

// Ban adds a ban, unless its pattern cannot occur.
func (d *Draft) Ban(kind Kind, ban solver.Ban) {
	if moot(kind, ban.Staff) || impossible(ban.Pattern) {
		return
	}
	rule := d.Rule(kind)
	like := likeness{kind: kind, shape: "ban", text: ban.Why, lists: fingerprint(ban.Pattern)}
	merge(d, like, &rule.Bans, ban, func(b *solver.Ban) *[]int { return &b.Staff })
}

// Run adds a run, unless no stretch can break it.
func (d *Draft) Run(kind Kind, run solver.Run) {
	if moot(kind, run.Staff) || run.From > run.To || run.Min <= 1 && run.Max > int64(run.To-run.From) {
		return
	}
	like := likeness{kind: kind, shape: "run", values: run.Values, from: run.From, to: run.To, min: run.Min, max: run.Max}
	if run.Closed {
		like.shape = "closed run"
	}
	merge(d, like, &d.Rule(kind).Runs, run, func(r *solver.Run) *[]int { return &r.Staff })
}

// Cover adds a cover, unless no number of people can break it.
func (d *Draft) Cover(kind Kind, cover solver.Cover) {
	if moot(kind, cover.Days) || cover.Min == 0 && cover.Max >= int64(len(cover.Staff)) {
		return
	}
	like := likeness{
		kind: kind, shape: "cover", text: cover.Group, lists: string(appendList(nil, cover.Staff)),
		values: cover.Values, min: cover.Min, max: cover.Max,
	}
	merge(d, like, &d.Rule(kind).Covers, cover, func(c *solver.Cover) *[]int { return &c.Days })
}

// Total adds a limit on the sum of patterns, unless no row can break it.
func (d *Draft) Total(kind Kind, of string, patterns []solver.Pattern, limit solver.Limit) {
	patterns = slices.DeleteFunc(slices.Clone(patterns), impossible)
	if moot(kind, limit.Staff) || limit.Min == 0 && limit.Max >= mostOf(patterns) {
		return
	}
	rule := d.Rule(kind)
	like := likeness{kind: kind, shape: "total", text: of, lists: fingerprint(patterns...)}
	index, exists := d.latest[like]
	if !exists {
		index = len(rule.Totals)
		d.latest[like] = index
		rule.Totals = append(rule.Totals, solver.Total{Of: of, Patterns: patterns})
	}
	like.shape, like.from, like.to, like.min, like.max = "limit", limit.From, limit.To, limit.Min, limit.Max
	merge(d, like, &rule.Totals[index].Limits, limit, func(l *solver.Limit) *[]int { return &l.Staff })
}

// Throughout returns a limit over the whole period.
func (d *Draft) Throughout(staff []int, least, most int64) solver.Limit {
	return solver.Limit{Staff: staff, To: d.LastDay(), Min: least, Max: most}
}

// merge extends the list of the last constraint that is like this one, where the list then still
// ascends, and otherwise adds the constraint. So one that is stated twice counts twice.
func merge[T any](d *Draft, like likeness, constraints *[]T, constraint T, listOf func(*T) *[]int) {
	more := listOf(&constraint)
	if index, exists := d.latest[like]; exists {
		if list := listOf(&(*constraints)[index]); (*list)[len(*list)-1] < (*more)[0] {
			*list = append(*list, *more...)
			return
		}
	}
	// The list may be shared, so the first append to it must copy it.
	*more = slices.Clip(*more)
	d.latest[like] = len(*constraints)
	*constraints = append(*constraints, constraint)
}

// moot reports whether a constraint costs nothing, or has no staff or days to apply to.
func moot(kind Kind, subjects []int) bool {
	return len(subjects) == 0 || kind.Level == solver.Soft && kind.Weight == 0
}

func impossible(pattern solver.Pattern) bool {
	return len(pattern.Starts) == 0 || pattern.Amount == 0 || slices.Contains(pattern.Sequence, solver.Set{})
}

func mostOf(patterns []solver.Pattern) (most int64) {
	for _, pattern := range patterns {
		most += pattern.Amount * int64(len(pattern.Starts))
	}
	return most
}
