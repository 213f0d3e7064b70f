package ilp

import (
	"time"

	"github.com/wardrota/wardrota/solver"
)

// grace is how long CBC may take to hand over its roster, where no time limit comes sooner.
const grace = 2 * time.Second

// stop returns the reason to end the search, if there is one.
func (s *search) stop() solver.Stop {
	o := &s.options
	switch {
	case s.impossible:
		return solver.StopImpossible
	case s.score == s.floor:
		return solver.StopOptimal
	case o.Target != nil && s.score.Compare(*o.Target) <= 0:
		return solver.StopTarget
	case s.ctx.Err() != nil:
		return solver.StopCancelled
	case o.TimeLimit > 0 && time.Since(s.started) >= o.TimeLimit-s.margin():
		return solver.StopTimeLimit
	case o.Patience > 0 && s.score.Legal() && time.Since(s.improvedAt) >= o.Patience:
		return solver.StopNoImprovement
	case o.StepLimit > 0 && s.steps >= o.StepLimit:
		return solver.StopStepLimit
	default:
		return ""
	}
}

func (s *search) isStopped() bool { return s.stop() != "" }

// margin is how long before the time limit CBC is asked to stop, and how long after it is killed.
func (s *search) margin() time.Duration {
	limit := s.options.TimeLimit
	return min(max(limit/25, 150*time.Millisecond), limit/4, grace)
}

// stopAt returns when a run that begins now must stop, or zero if nothing limits it.
func (s *search) stopAt(st stage) (earliest time.Time) {
	consider := func(applies bool, at time.Time) {
		if applies && (earliest.IsZero() || at.Before(earliest)) {
			earliest = at
		}
	}
	limit, patience, legal := s.options.TimeLimit, s.options.Patience, s.score.Legal()
	consider(limit > 0, s.started.Add(limit-s.margin()))
	consider(patience > 0 && legal, s.improvedAt.Add(patience))
	// Under a step limit the clock may end the search, but must not steer it.
	if st.yields && legal && s.options.StepLimit == 0 {
		consider(limit > 0, s.started.Add(limit/2))
		consider(patience > 0, s.improvedAt.Add(patience/2))
	}
	return earliest
}

// killAt returns when to kill a CBC that is interrupted now.
func (s *search) killAt() time.Time {
	wait := grace
	if s.options.TimeLimit > 0 {
		wait = min(wait, s.options.TimeLimit+s.margin()-time.Since(s.started))
	}
	return time.Now().Add(wait)
}

func (s *search) stepsLeft(st stage) int64 {
	limit := s.options.StepLimit
	if limit == 0 {
		return maxNodes
	}
	if st.yields && s.score.Legal() {
		limit = (limit + 1) / 2
	}
	return limit - s.steps
}
