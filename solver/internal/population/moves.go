package population

import "github.com/wardrota/wardrota/solver"

// move changes a person's days from first to before end. It gives them a value, or it trades them
// with a colleague's, which keeps every head count.
type move struct {
	person, first, end int
	value              solver.Value
	colleague          int
	// also is one more day: to trade, or else to take the value that the first day had.
	also int
}

// none is the colleague of a move that is no trade, and the further day of one that has none.
const none = -1

func give(person, first, end int, value solver.Value) move {
	return move{person: person, first: first, end: end, value: value, colleague: none, also: none}
}

func trade(person, colleague, first, end int) move {
	return move{person: person, first: first, end: end, colleague: colleague, also: none}
}

// set leaves out the days on which the move would give a value that is not allowed.
func (b *Bench) set(m move) {
	for day := m.first; day < m.end; day++ {
		if m.colleague != none {
			b.setTrade(m.person, m.colleague, day)
		} else if b.allows(m.person, day, m.value) {
			b.state.Set(m.person, day, m.value)
		}
	}
	if m.also == none {
		return
	}
	if old := b.At(m.person, m.first); m.colleague != none {
		b.setTrade(m.person, m.colleague, m.also)
	} else if b.allows(m.person, m.also, old) {
		b.state.Set(m.person, m.also, old)
	}
}

func (b *Bench) setTrade(person, colleague, day int) {
	if b.canTrade(person, colleague, day) {
		b.state.Set(person, day, b.At(colleague, day))
		b.state.Set(colleague, day, b.At(person, day))
	}
}

// canTrade reports whether two people have different values on a day, and may have each other's.
func (b *Bench) canTrade(person, colleague, day int) bool {
	mine, theirs := b.At(person, day), b.At(colleague, day)
	return mine != theirs && b.allows(person, day, theirs) && b.allows(colleague, day, mine)
}

func (b *Bench) try(m move) solver.Score {
	b.set(m)
	score := b.state.Try()
	b.state.Discard()
	b.lane.Moves++
	b.Spend(1)
	return score
}

func (b *Bench) apply(m move) {
	b.set(m)
	b.state.Try()
	b.state.Commit()
	b.Spend(1)
}

// pick is the best of the moves that were considered, if any scored as well as it began with.
type pick struct {
	move  move
	score solver.Score
	ties  int
	// blind makes all soft costs count as the one that it began with.
	blind bool
}

// consider gives each of several equally good moves the same chance.
func (b *Bench) consider(best *pick, m move) {
	score := b.try(m)
	if best.blind {
		score.Soft = best.score.Soft
	}
	switch order := score.Compare(best.score); {
	case order < 0:
		best.move, best.score, best.ties = m, score, 1
	case order == 0:
		if best.ties++; b.IntN(best.ties) == 0 {
			best.move = m
		}
	}
}

func (b *Bench) applyPick(best pick) (found bool) {
	if best.ties > 0 {
		b.apply(best.move)
	}
	return best.ties > 0
}

// Trade exchanges two people's values on a day, whatever that does to the score.
func (b *Bench) Trade(person, colleague, day int) { b.apply(trade(person, colleague, day, day+1)) }

// Mutate gives an open cell another value at random. A colleague who has that value takes the old
// one, so that cover repair does not simply put it back.
func (b *Bench) Mutate(cell Cell) {
	choices := b.Choices(cell.Person, cell.Day)
	value := choices[b.IntN(len(choices)-1)]
	if value == b.At(cell.Person, cell.Day) {
		value = choices[len(choices)-1]
	}
	best := pick{move: give(cell.Person, cell.Day, cell.Day+1, value), score: solver.Score{Hard: solver.Unlimited}}
	for colleague := range b.Staff {
		if b.At(colleague, cell.Day) == value && b.canTrade(cell.Person, colleague, cell.Day) {
			b.consider(&best, trade(cell.Person, colleague, cell.Day, cell.Day+1))
		}
	}
	b.apply(best.move)
}

const (
	// colleaguesAsked bounds the work for one cell of a large ward.
	colleaguesAsked = 12
	ownDaysAsked    = 4
	longestTrade    = 7
	longestGift     = 3
	furthestReturn  = 13
)

// Improve tries every other value in an open cell, and makes the best change unless it is for the
// worse. Since one cell can seldom change without harm to cover or to its row, a value is also
// tried on the days around, in exchange for another of the person's days, and in trades with
// colleagues: of the day, of a block of days, and of the day against another.
func (b *Bench) Improve(cell Cell) (better bool) { return b.improve(cell, false) }

func (b *Bench) improve(cell Cell, blind bool) (better bool) {
	person, day, before := cell.Person, cell.Day, b.Score()
	best := pick{score: before, blind: blind}
	for _, value := range b.Choices(person, day) {
		if value != b.At(person, day) {
			b.considerGifts(&best, cell, value)
		}
	}
	for i, from, asked := 0, b.IntN(b.Staff), 0; i < b.Staff && asked < colleaguesAsked; i++ {
		if colleague := (from + i) % b.Staff; b.canTrade(person, colleague, day) {
			b.considerTrades(&best, cell, colleague)
			asked++
		}
	}
	return b.applyPick(best) && best.score != before
}

func (b *Bench) considerGifts(best *pick, cell Cell, value solver.Value) {
	m := give(cell.Person, cell.Day, cell.Day+1, value)
	b.consider(best, m)
	for range ownDaysAsked {
		if m.also = b.dayNear(cell.Day); b.At(cell.Person, m.also) == value {
			b.consider(best, m)
		}
	}
	first, end := b.blockAround(cell.Day, longestGift)
	b.consider(best, give(cell.Person, first, end, value))
}

func (b *Bench) considerTrades(best *pick, cell Cell, colleague int) {
	m := trade(cell.Person, colleague, cell.Day, cell.Day+1)
	b.consider(best, m)
	if m.also = b.dayNear(cell.Day); m.also != cell.Day && b.canTrade(cell.Person, colleague, m.also) {
		b.consider(best, m)
	}
	first, end := b.blockAround(cell.Day, longestTrade)
	b.consider(best, trade(cell.Person, colleague, first, end))
}

func (b *Bench) dayNear(day int) int {
	first, last := max(day-furthestReturn, 0), min(day+furthestReturn, b.Days-1)
	return first + b.IntN(last-first+1)
}

func (b *Bench) blockAround(day, longest int) (first, end int) {
	length := 2 + b.IntN(longest-1)
	first = day - b.IntN(length)
	return max(first, 0), min(first+length, b.Days)
}
