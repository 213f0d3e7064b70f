package ilp

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/wardrota/wardrota/solver"
)

const (
	runGrowth = 8
	maxNodes  = math.MaxInt32
	// tolerance is the error allowed for in an objective that CBC reports, and relativeTolerance
	// the part of it that grows with the objective.
	tolerance, relativeTolerance = 2e-5, 1e-9
)

// search is one call of Solve.
type search struct {
	ctx        context.Context
	problem    *solver.Problem
	options    solver.Options
	cbc        cbc
	firstNodes int64
	random     *rand.Rand

	started, improvedAt time.Time
	impossible          bool

	// mutex guards the writing of what follows, which progress reports read.
	mutex sync.Mutex
	best  solver.Grid
	score solver.Score
	// floor is proved: no legal roster has fewer unfilled places, and none that has as few as the
	// best costs less. Bounded says that CBC has had a part in the latter.
	floor   solver.Score
	bounded bool
	steps   int64
}

// stage is a model with something to minimise.
type stage struct {
	*model
	objective linear
	// grain divides every true value of the objective.
	grain solver.Cost
	// isOver says that no more runs are needed.
	isOver func() bool
	// learn takes what a run has proved.
	learn func(outcome)
	// yields makes it leave half of the time and steps to the next stage, once it has a legal roster.
	yields bool
}

func (s *search) run() error {
	err := s.fillPlaces()
	if err == nil && s.score.Legal() {
		err = s.lowerCost()
	}
	if errors.Is(err, errInterrupted) {
		return nil
	}
	return err
}

func (s *search) hasFewestUnfilled() bool {
	return s.score.Legal() && s.score.Uncovered <= s.floor.Uncovered
}

func (s *search) fillPlaces() error {
	if s.hasFewestUnfilled() {
		return nil
	}
	m, err := newModel(s.problem, solver.Staffing, s.isStopped)
	if err != nil {
		return err
	}
	return s.minimise(stage{
		model: m, objective: m.unfilled.total, grain: solver.CostUnit, isOver: s.hasFewestUnfilled, yields: true,
		learn: func(o outcome) {
			switch {
			case m.replaced[solver.Hard]:
			case o.solution == nil:
				s.impossible = o.complete && !s.score.Legal()
			case !m.replaced[solver.Staffing]:
				s.floor.Uncovered = max(s.floor.Uncovered, int64(roundUp(o.bound, solver.CostUnit)/solver.CostUnit))
			}
		},
	})
}

func (s *search) lowerCost() error {
	m, err := newModel(s.problem, solver.Soft, s.isStopped)
	if err != nil {
		return err
	}
	st := stage{model: m, objective: m.cost.total, grain: max(m.cost.grain, 1), isOver: func() bool { return false }}
	unfilled := float64(s.score.Uncovered)
	if m.replaced[solver.Staffing] {
		unfilled = m.unfilled.total.at(m.valuesOf(s.best))
	}
	m.atMost(m.unfilled.total, constant(unfilled))
	if !s.hasFewestUnfilled() {
		st.objective, st.grain, st.learn = m.inOrderOfMerit(), 1, func(outcome) {}
		return s.minimise(st)
	}
	st.learn = func(o outcome) {
		if o.solution != nil && m.replaced == [len(m.replaced)]bool{} {
			s.floor.Soft, s.bounded = min(max(s.floor.Soft, roundUp(o.bound-m.cost.blur, st.grain)), s.score.Soft), true
		}
	}
	return s.minimise(st)
}

// roundUp makes a bound of CBC's safe, and then raises it to a multiple of grain.
func roundUp(bound float64, grain solver.Cost) solver.Cost {
	safe := solver.CostOf(max(bound-tolerance-relativeTolerance*math.Abs(bound), 0))
	return (safe + grain - 1) / grain * grain
}

// minimise runs CBC on a stage, with more nodes each time, until a run searches its whole tree.
func (s *search) minimise(st stage) error {
	for nodes := s.firstNodes; !s.isStopped() && !st.isOver(); nodes = min(nodes*runGrowth, maxNodes) {
		j := job{
			program: &st.program, objective: st.objective, nodes: min(nodes, s.stepsLeft(st)),
			seed: 1 + s.random.IntN(math.MaxInt32-1), increment: 0.9 * st.grain.Float(),
			stopAt: s.stopAt(st), killAt: s.killAt,
		}
		if j.nodes <= 0 || (!j.stopAt.IsZero() && time.Now().After(j.stopAt)) {
			break
		}
		if s.score.Legal() {
			j.start = st.valuesOf(s.best)
		}
		o, err := s.runCBC(j)
		if err != nil {
			return err
		}
		if o.solution != nil {
			s.offer(st.gridOf(o.solution))
		}
		s.mutex.Lock()
		s.steps += min(o.nodes+1, j.nodes)
		st.learn(o)
		s.mutex.Unlock()
		if o.complete {
			break
		}
	}
	return nil
}

// runCBC tries a second time, without preprocessing or a start, if CBC crashes, as it can in either.
func (s *search) runCBC(j job) (outcome, error) {
	ctx := s.ctx
	if !j.stopAt.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, j.stopAt)
		defer cancel()
	}
	o, err := s.cbc.run(ctx, j)
	if err != nil {
		j.plain, j.start = true, nil
		return s.cbc.run(ctx, j)
	}
	return o, nil
}

// offer keeps a roster if the reference scorer finds it the best so far.
func (s *search) offer(grid solver.Grid) {
	score := solver.Evaluate(s.problem, grid).Score
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.best == nil || score.Compare(s.score) < 0 {
		s.best, s.score, s.improvedAt = grid, score, time.Now()
	}
}
