package race

import "github.com/wardrota/wardrota/solver"

// proofs is what the lanes have proved of the legal rosters.
type proofs struct {
	// floor has the fewest unfilled places, and a cost that holds for any number of them.
	floor solver.Score
	// costs has, by a number of unfilled places, a cost that no roster with at most so many is below.
	costs map[int64]solver.Cost
}

// boundFor returns the best proved bound on the cost of a roster, if there is one.
func (p *proofs) boundFor(score solver.Score) (bound *solver.Cost) {
	for uncovered, cost := range p.costs {
		if score.Legal() && uncovered >= score.Uncovered && (bound == nil || cost > *bound) {
			bound = new(max(cost, p.floor.Soft))
		}
	}
	return bound
}

func (p *proofs) isOptimal(score solver.Score) bool {
	bound := p.boundFor(score)
	return score.Legal() && score.Uncovered == p.floor.Uncovered && (score.Soft == p.floor.Soft || bound != nil && score.Soft == *bound)
}

// Floor returns a score that no roster beats, by what this lane has proved.
func (l *Lane) Floor() solver.Score { return l.floor }

// ProveUncovered records that no legal roster has fewer unfilled places than these.
func (l *Lane) ProveUncovered(places int64) {
	r := l.race
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.proofs.floor.Uncovered = max(r.proofs.floor.Uncovered, places)
	l.floor.Uncovered = max(l.floor.Uncovered, places)
	l.noteFinish()
}

// ProveCost records that no legal roster with at most so many unfilled places costs less.
func (l *Lane) ProveCost(uncovered int64, cost solver.Cost) {
	r := l.race
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.proofs.costs[uncovered] = max(r.proofs.costs[uncovered], cost)
	if uncovered == l.floor.Uncovered {
		l.floor.Soft = max(l.floor.Soft, cost)
		l.noteFinish()
	}
}
