package bench

import (
	"cmp"
	"fmt"
	"time"

	"github.com/wardrota/wardrota/solver"
)

// yardstick is the algorithm that the others of the same command are compared with.
const yardstick = "ilp"

// row sums up the runs of one algorithm on one instance. A figure that there isn't is nil.
type row struct {
	Instance  string   `json:"instance"`
	Algorithm string   `json:"algorithm"`
	Best      *float64 `json:"best"`
	Mean      *float64 `json:"mean"`
	Legal     int      `json:"legal"`
	Runs      int      `json:"runs"`
	Proved    int      `json:"proved"`
	Seconds   float64  `json:"seconds"`
	Bound     *float64 `json:"bound"`
	// BoundTooHigh is set if the bound is above the best known cost, or that of any run.
	BoundTooHigh bool     `json:"boundTooHigh"`
	BestKnown    *float64 `json:"bestKnown"`
	// AtBestKnown counts the runs that equal or beat it.
	AtBestKnown int `json:"atBestKnown"`
	// GapPercent is the mean of how far the legal runs are above the best known cost.
	GapPercent *float64 `json:"gapPercent"`
	CostToILP  *float64 `json:"costToIlp"`
	TimeToILP  *float64 `json:"timeToIlp"`
	CBC        proof    `json:"cbc"`
	TimeToCBC  *float64 `json:"timeToCbc"`
	PaperBest  *float64 `json:"paperBest"`
	PaperMean  *float64 `json:"paperMean"`
	// Error is that of the first run that had one.
	Error string `json:"error,omitempty"`
}

// rowOf takes the series of every contender on the same instance as its rivals.
func (p *plan) rowOf(s series, rivals []series) row {
	r := s.tally()
	r.compareWithBestKnown(s)
	r.checkBound(rivals)
	timeToGoal := geometricMean(p.secondsToGoal(s))
	if cbc := s.instance.published.cbc; cbc.proof == proven {
		r.TimeToCBC = ratio(timeToGoal, cbc.seconds)
	}
	for _, rival := range rivals {
		if rival.contender.name == yardstick && s.contender.name != yardstick {
			r.CostToILP = ratio(r.Mean, mean(rival.legalCosts()))
			r.TimeToILP = ratio(timeToGoal, geometricMean(rival.secondsToEnd()))
		}
	}
	return r
}

func (s series) tally() row {
	published := s.instance.published
	paper := published.papers[s.contender.name]
	r := row{
		Instance: s.instance.name, Algorithm: s.contender.name,
		BestKnown: published.bestKnown, CBC: published.cbc.proof, PaperBest: paper.best, PaperMean: paper.mean,
	}
	var elapsed time.Duration
	for _, o := range s.finished() {
		r.Runs++
		elapsed += o.elapsed
		if o.err != nil {
			r.Error = cmp.Or(r.Error, o.err.Error())
		}
		if o.bound != nil && (r.Bound == nil || o.bound.Float() > *r.Bound) {
			r.Bound = new(o.bound.Float())
		}
		if o.legal() && o.stop == solver.StopOptimal {
			r.Proved++
		}
	}
	costs := s.legalCosts()
	r.Legal, r.Best, r.Mean = len(costs), lowest(costs), mean(costs)
	r.Seconds = (elapsed / time.Duration(max(r.Runs, 1))).Round(time.Millisecond).Seconds()
	return r
}

func (r *row) compareWithBestKnown(s series) {
	if r.BestKnown == nil {
		return
	}
	var gaps []float64
	for _, cost := range s.legalCosts() {
		gap := percentAbove(*r.BestKnown, cost)
		if gaps = append(gaps, gap); gap <= 0 {
			r.AtBestKnown++
		}
	}
	r.GapPercent = mean(gaps)
}

// percentAbove measures from a best of 0 as if it were 1, so that missing it still counts.
func percentAbove(best, cost float64) float64 {
	if excess := solver.CostOf(cost) - solver.CostOf(best); max(excess, -excess) <= rounding {
		return 0
	}
	return 100 * (cost - best) / cmp.Or(best, 1)
}

func (r *row) checkBound(rivals []series) {
	if r.Bound == nil {
		return
	}
	refute := func(what string, cost float64) {
		r.BoundTooHigh = true
		r.Error = cmp.Or(r.Error, fmt.Sprintf("its bound of %s is above %s, %s", exact(r.Bound), what, exact(&cost)))
	}
	if r.BestKnown != nil && percentAbove(*r.BestKnown, *r.Bound) > 0 {
		refute("the best known cost", *r.BestKnown)
	}
	for _, rival := range rivals {
		if best := lowest(rival.legalCosts()); best != nil && *r.Bound > *best {
			refute("a cost that "+rival.contender.name+" reached", *best)
		}
	}
}

// secondsToGoal charges in full for a miss, so that giving up early does not look fast.
func (p *plan) secondsToGoal(s series) (seconds []float64) {
	goal := cmp.Or(p.optionsFor(s, 1).Target, scoreOf(s.instance.published.bestKnown), &solver.Score{Soft: solver.MaxCost})
	for _, o := range s.finished() {
		charged := o.elapsed
		if !o.legal() || o.score.Compare(*goal) > 0 {
			charged = cmp.Or(p.missTime, p.options.TimeLimit, o.elapsed)
		}
		seconds = append(seconds, charged.Seconds())
	}
	return seconds
}

func (s series) secondsToEnd() (seconds []float64) {
	for _, o := range s.finished() {
		if o.err == nil {
			seconds = append(seconds, o.elapsed.Seconds())
		}
	}
	return seconds
}

func (s series) legalCosts() (costs []float64) {
	for _, o := range s.finished() {
		if o.legal() {
			costs = append(costs, o.score.Soft.Float())
		}
	}
	return costs
}
