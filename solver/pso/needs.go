package pso

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

// urgency orders the minimum covers, so that a shift is not full before it has its skills.
type urgency int

const (
	skilled urgency = iota
	required
	preferred
)

// need is a minimum cover on one day.
type need struct {
	day     int
	values  []solver.Value
	counts  []bool // by person
	least   int64
	urgency urgency
}

// needs are the paper's constraint C1.
type needs struct {
	all       []need
	byShift   [][][]int // by day and value
	urgencies []urgency
	// fixedHeads is true if the rules leave no choice of how many work each shift.
	fixedHeads bool
}

func newNeeds(problem *solver.Problem) needs {
	n := needs{byShift: make([][][]int, len(problem.Days)), fixedHeads: fixesHeads(problem)}
	for day := range n.byShift {
		n.byShift[day] = make([][]int, len(problem.Values))
	}
	for _, rule := range problem.Rules {
		for _, cover := range rule.Covers {
			if cover.Min > 0 {
				n.add(cover, rule.Level, len(problem.Staff))
			}
		}
	}
	slices.Sort(n.urgencies)
	n.urgencies = slices.Compact(n.urgencies)
	return n
}

func (n *needs) add(cover solver.Cover, level solver.Level, staff int) {
	daily := need{values: cover.Values.Values(), counts: make([]bool, staff), least: cover.Min, urgency: required}
	if level == solver.Soft {
		daily.urgency = preferred
	} else if len(cover.Staff) < staff {
		daily.urgency = skilled
	}
	for _, person := range cover.Staff {
		daily.counts[person] = true
	}
	for _, day := range cover.Days {
		for _, value := range daily.values {
			n.byShift[day][value] = append(n.byShift[day][value], len(n.all))
		}
		daily.day = day
		n.all = append(n.all, daily)
	}
	n.urgencies = append(n.urgencies, daily.urgency)
}

func fixesHeads(problem *solver.Problem) bool {
	type bounds struct{ least, most int64 }
	staff, shifts := len(problem.Staff), len(problem.Values)-1
	heads := slices.Repeat([]bounds{{0, int64(staff)}}, len(problem.Days)*shifts)
	for _, rule := range problem.Rules {
		for _, cover := range rule.Covers {
			if rule.Level == solver.Soft || len(cover.Staff) < staff || cover.Values.Len() != 1 || cover.Values.Has(solver.Rest) {
				continue
			}
			for _, day := range cover.Days {
				b := &heads[day*shifts+int(cover.Values.Values()[0])-1]
				b.least, b.most = max(b.least, cover.Min), min(b.most, cover.Max)
			}
		}
	}
	return !slices.ContainsFunc(heads, func(b bounds) bool { return b.least != b.most })
}
