package ward

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

// excuse takes out of a rule the violations that no roster can avoid and that nobody is to blame
// for: those that lie wholly in the past or in other periods, and those that an absence forces.
// They must not block the days to come. A soft rule is excused only for other periods, so that a
// roster's cost does not fall as its days pass.
func (p *Plan) excuse(rule *solver.Rule) {
	if len(rule.Bans)+len(rule.Totals)+len(rule.Runs) == 0 {
		return
	}
	var fates []fate
	for person, row := range p.cells {
		if rule.Level == solver.Soft {
			row = slices.Clone(row)
			for day := range row {
				row[day].absent = false
				if p.period().has(day) {
					row[day] = cell{allowed: p.anything()}
				}
			}
		}
		if slices.ContainsFunc(row, cell.isFated) {
			fates = append(fates, fate{person, row})
		}
	}
	for _, f := range fates {
		rule.Bans = rewrite(rule.Bans, f.person, func(b *solver.Ban) *[]int { return &b.Staff }, f.excuseBan)
		rule.Runs = rewrite(rule.Runs, f.person, func(r *solver.Run) *[]int { return &r.Staff }, f.excuseRun)
		for i := range rule.Totals {
			total := &rule.Totals[i]
			total.Limits = rewrite(total.Limits, f.person, limitStaff, f.excuseLimit(total.Patterns))
		}
	}
}

func limitStaff(limit *solver.Limit) *[]int { return &limit.Staff }

func (c cell) isFated() bool { return c.settled || c.absent }

// rewrite gives one person constraints of their own in place of those that change for them.
func rewrite[C any](constraints []C, person int, staffOf func(*C) *[]int, change func(C) (own []C, changed bool)) []C {
	for i := range constraints {
		at, applies := slices.BinarySearch(*staffOf(&constraints[i]), person)
		if !applies {
			continue
		}
		if own, changed := change(constraints[i]); changed {
			staff := staffOf(&constraints[i])
			*staff = slices.Concat((*staff)[:at], (*staff)[at+1:])
			for j := range own {
				*staffOf(&own[j]) = []int{person}
			}
			constraints = append(constraints, own...)
		}
	}
	return slices.DeleteFunc(constraints, func(c C) bool { return len(*staffOf(&c)) == 0 })
}

// fate is one person's row, with what the past and their absences leave open.
type fate struct {
	person int
	cells  []cell
}

func (f fate) isForced(day int, set solver.Set) bool { return f.cells[day].allowed.Within(set) }

func (f fate) isPossible(day int, set solver.Set) bool { return set.Minus(f.cells[day].allowed) != set }

// forces reports whether the past, or an absence, makes a pattern occur.
func (f fate) forces(pattern solver.Pattern, start int) bool {
	allSettled, anyAbsent := true, false
	for offset, set := range pattern.Sequence {
		if !f.isForced(start+offset, set) {
			return false
		}
		cell := f.cells[start+offset]
		allSettled, anyAbsent = allSettled && cell.settled, anyAbsent || (cell.absent && set.Has(solver.Rest))
	}
	return allSettled || anyAbsent
}

func (f fate) excuseBan(ban solver.Ban) ([]solver.Ban, bool) {
	isForced := func(start int) bool { return f.forces(ban.Pattern, start) }
	if !slices.ContainsFunc(ban.Pattern.Starts, isForced) {
		return nil, false
	}
	ban.Pattern.Starts = slices.DeleteFunc(slices.Clone(ban.Pattern.Starts), isForced)
	return []solver.Ban{ban}, true
}

// excuseLimit raises a maximum to what is forced, so that nothing more is added.
func (f fate) excuseLimit(patterns []solver.Pattern) func(solver.Limit) ([]solver.Limit, bool) {
	var forcedBefore []int64
	return func(limit solver.Limit) ([]solver.Limit, bool) {
		if forcedBefore == nil {
			forcedBefore = make([]int64, len(f.cells)+1)
			for _, pattern := range patterns {
				for _, start := range pattern.Starts {
					if f.forces(pattern, start) {
						forcedBefore[start+1] += pattern.Amount
					}
				}
			}
			for day := range f.cells {
				forcedBefore[day+1] += forcedBefore[day]
			}
		}
		forced := forcedBefore[limit.To+1] - forcedBefore[limit.From]
		if forced <= limit.Max {
			return nil, false
		}
		limit.Max = forced
		return []solver.Limit{limit}, true
	}
}

// excuseRun cuts a run's range at each forced stretch that is too long or must stay too short.
// No minimum binds at a cut, and a maximum sees only its own side.
func (f fate) excuseRun(run solver.Run) (pieces []solver.Run, changed bool) {
	piece := run
	cut := func(lastBefore, firstAfter int) {
		if piece.To = lastBefore; piece.From <= piece.To {
			pieces = append(pieces, piece)
		}
		piece.From, piece.To, changed = firstAfter, run.To, true
	}
	for day := run.From; day <= run.To; day++ {
		if !f.isForced(day, run.Values) {
			continue
		}
		forced := f.stretchAround(day, run, f.isForced)
		cells, length := f.cells[forced.first:forced.last+1], int64(forced.length())
		switch {
		case length >= run.Max && run.Values.Has(solver.Rest) && slices.ContainsFunc(cells, func(c cell) bool { return c.absent }):
			cut(forced.first-1, forced.last+1)
		case length > run.Max && cells[0].settled && cells[len(cells)-1].settled:
			// Keeping the maximum's worth of days at either end bars any extension.
			cut(forced.first+int(run.Max)-1, forced.last-int(run.Max)+1)
		case f.isCutShort(f.stretchAround(day, run, f.isPossible), run):
			cut(forced.last, forced.last+1)
		}
		day = forced.last
	}
	if piece.From <= piece.To {
		pieces = append(pieces, piece)
	}
	return pieces, changed
}

func (f fate) stretchAround(day int, run solver.Run, holds func(int, solver.Set) bool) interval {
	stretch := interval{day, day}
	for stretch.first > run.From && holds(stretch.first-1, run.Values) {
		stretch.first--
	}
	for stretch.last < run.To && holds(stretch.last+1, run.Values) {
		stretch.last++
	}
	return stretch
}

// isCutShort reports whether an absence, or the past on both sides, leaves a run too little room.
func (f fate) isCutShort(room interval, run solver.Run) bool {
	if int64(room.length()) >= run.Min || room.first == run.From || room.last == run.To {
		return false
	}
	before, after := f.cells[room.first-1], f.cells[room.last+1]
	return before.absent || after.absent || (before.settled && after.settled)
}
