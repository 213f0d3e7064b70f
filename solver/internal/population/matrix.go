package population

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

// matrix is the violation matrix: each violation's price, spread over the cells that cause it.
type matrix struct {
	blame [][]blame
	// own is the part that each row earns by itself. It holds while the row is as in seen.
	own  [][]blame
	seen solver.Grid

	wrong      []Cell
	cumulative []float64 // by wrong cell
	sums       []int64   // by member of the balance at hand
}

// blame is kept apart for hard rules and cover, since they outweigh any soft cost.
type blame struct{ strict, soft float32 }

func newMatrix(staff, days int) matrix {
	m := matrix{seen: make(solver.Grid, staff)}
	for range staff {
		m.blame, m.own = append(m.blame, make([]blame, days)), append(m.own, make([]blame, days))
	}
	return m
}

// FindViolations draws up the violation matrix of the roster on the bench.
func (b *Bench) FindViolations() {
	m := &b.matrix
	for person, row := range b.rows {
		if !b.stopped && !slices.Equal(row, m.seen[person]) {
			m.seen[person] = append(m.seen[person][:0], row...)
			b.blameRow(person)
		}
		copy(m.blame[person], m.own[person])
	}
	b.blameCovers()
	b.blamePairings()
	b.blameBalances()

	m.wrong, m.cumulative = m.wrong[:0], m.cumulative[:0]
	var sum float64
	sound := b.isSound()
	for _, cell := range b.Open {
		if at := m.blame[cell.Person][cell.Day]; at != (blame{}) {
			if sound {
				sum += float64(at.soft)
			} else {
				sum += float64(at.strict)
			}
			m.wrong, m.cumulative = append(m.wrong, cell), append(m.cumulative, sum)
		}
	}
}

// isSound reports whether only the soft cost could be better.
func (b *Bench) isSound() bool { return !lessSound(b.Score(), b.floor) }

// WrongCell draws an open cell by the last violation matrix. Half of the draws go by blame. The
// others take any wrong cell, so that a grave violation that cannot be mended does not draw them
// all. If no cell is wrong it takes any, and if none is open it reports false.
func (b *Bench) WrongCell() (cell Cell, found bool) {
	switch m := &b.matrix; {
	case b.stopped || len(b.Open) == 0:
		return cell, false
	case len(m.wrong) == 0:
		return b.Open[b.IntN(len(b.Open))], true
	case b.IntN(2) == 0 && m.total() > 0:
		return b.gravestCell(), true
	default:
		return m.wrong[b.IntN(len(m.wrong))], true
	}
}

func (m *matrix) total() float64 {
	if len(m.cumulative) == 0 {
		return 0
	}
	return m.cumulative[len(m.cumulative)-1]
}

func (b *Bench) gravestCell() Cell {
	at, _ := slices.BinarySearch(b.matrix.cumulative, (1-b.Float64())*b.matrix.total())
	return b.matrix.wrong[at]
}

// FirstPatience is the patience with which to mend a new roster.
const FirstPatience = 100

// Mend works on the cells that break hard rules or leave gaps, until there are none or so many in
// a row have failed to better the roster. Where an illegal roster is stuck, it stops heeding soft
// costs, which frees it to wander among those that are as illegal.
func (b *Bench) Mend(patience int) {
	for failures := 0; failures < patience && !b.stopped && !b.isSound(); failures++ {
		// A change that is no better may still have moved a violation.
		if failures%4 == 0 {
			b.FindViolations()
		}
		if b.matrix.total() == 0 {
			return
		}
		before := b.Score()
		b.improve(b.gravestCell(), !before.Legal() && failures >= patience/4)
		if lessSound(before, b.Score()) {
			failures = -1
		}
	}
}
