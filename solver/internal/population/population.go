// Package population holds what the algorithms that keep many rosters share: the members, cover
// repair, the violation matrix, and the search around one wrong cell.
//
// Each thread has a population of its own, and one [Bench] on which it works on a member at a time.
package population

import (
	"context"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/cells"
	"github.com/wardrota/wardrota/solver/internal/race"
)

// Member is a roster of a population.
type Member struct {
	Grid solver.Grid
	// Score is what the search steers by. It is the problem's own, unless a goal is past its
	// unmet value: see withTails.
	Score solver.Score
}

// Clone returns a copy that shares no memory with m.
func (m *Member) Clone() *Member { return &Member{m.Grid.Clone(), m.Score} }

// CopyFrom makes m the same as other.
func (m *Member) CopyFrom(other *Member) {
	for person, row := range other.Grid {
		copy(m.Grid[person], row)
	}
	m.Score = other.Score
}

// Follow copies other unless it is worse. Taking an equal lets a best roster drift along a plateau.
func (m *Member) Follow(other *Member) {
	if other.Score.Compare(m.Score) <= 0 {
		m.CopyFrom(other)
	}
}

// Distance counts the cells in which two members differ.
func (m *Member) Distance(other *Member) (cells int) {
	for person, row := range m.Grid {
		for day, value := range other.Grid[person] {
			if row[day] != value {
				cells++
			}
		}
	}
	return cells
}

// Best returns the first of the members with the best score.
func Best(members []*Member) *Member {
	best := members[0]
	for _, member := range members {
		if member.Score.Compare(best.Score) < 0 {
			best = member
		}
	}
	return best
}

// Method is an algorithm, as far as it differs from the others.
type Method struct {
	// Size is the number of members.
	Size int
	// Construct leaves a new roster on the bench, which holds a blank one.
	Construct func(*Bench)
	// Begin takes a first population, and returns what makes one iteration of it.
	Begin func(*Bench, []*Member) (iterate func())
	// RestartAfter is the number of iterations without a better member after which a population
	// is given up for a new one. Zero means never.
	RestartAfter int
}

// Solve runs a method as a [solver.Algorithm]. One step is one iteration.
func Solve(ctx context.Context, problem *solver.Problem, options solver.Options, method Method) (solver.Result, error) {
	r, err := race.Start(ctx, problem, options)
	if err != nil {
		return solver.Result{}, err
	}
	space := newSpace(problem)
	start := cells.Fit(space.allowed, options.Start)
	return r.Run(space.floor, func(lane *race.Lane) {
		b := newBench(space, lane, start)
		for b.poll(); !b.stopped; {
			b.evolve(method, options.Start != nil)
		}
	}), nil
}

// evolve follows one population until it stalls or the race ends.
func (b *Bench) evolve(method Method, keepStart bool) {
	b.record = solver.Score{Hard: solver.Unlimited}
	var members []*Member
	if keepStart {
		members = append(members, b.adopt(b.start))
	}
	for len(members) < method.Size {
		b.Load(b.blank)
		method.Construct(b)
		if members = append(members, b.take()); b.stopped {
			return
		}
	}
	iterate := method.Begin(b, members)
	for stalled := 0; !b.stopped && (method.RestartAfter == 0 || stalled < method.RestartAfter); stalled++ {
		before := b.record
		iterate()
		b.lane.Steps++
		b.poll()
		if b.record != before {
			stalled = -1
		}
	}
}

// adopt makes a member of a given roster, with its cover repaired.
func (b *Bench) adopt(grid solver.Grid) *Member {
	b.Load(grid)
	b.RepairCover()
	return b.take()
}

func (b *Bench) take() *Member {
	member := &Member{Grid: solver.NewGrid(b.Staff, b.Days)}
	b.Store(member)
	return member
}
