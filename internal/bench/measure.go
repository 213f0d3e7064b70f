package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/wardrota/wardrota/solver"
)

// plan is a run of each contender on each instance with each seed.
type plan struct {
	instances       []instance
	contenders      []contender
	seeds, parallel int
	options         solver.Options
	stopAtPublished bool
	// runToEnd names the contenders that get no target.
	runToEnd []string
	// missTime, if set, replaces the time limit as what a miss counts for in a time ratio.
	missTime time.Duration
}

// series is the runs of one contender on one instance.
type series struct {
	instance  *instance
	start     solver.Grid
	contender contender
	// outcomes is by seed, and nil for a run that was not made or was cut short.
	outcomes []*outcome
}

func (s series) finished() []*outcome {
	return slices.DeleteFunc(slices.Clone(s.outcomes), func(o *outcome) bool { return o == nil })
}

type outcome struct {
	score   solver.Score
	bound   *solver.Cost
	stop    solver.Stop
	elapsed time.Duration
	err     error
}

func (o *outcome) String() string {
	if o.err != nil {
		return o.err.Error()
	}
	return fmt.Sprintf("%s in %.2f s (%s)", o.score, o.elapsed.Seconds(), o.stop)
}

// measure returns a row for each series that has a finished run, also when it returns an error.
func (p *plan) measure(ctx context.Context, progress io.Writer) ([]row, error) {
	all, err := p.runAll(ctx, progress)
	rows, problems := []row{}, []error{err}
	for i, series := range all {
		first := i - i%len(p.contenders)
		row := p.rowOf(series, all[first:min(first+len(p.contenders), len(all))])
		if row.Runs > 0 {
			rows = append(rows, row)
		}
		if row.Error != "" {
			problems = append(problems, fmt.Errorf("%s on %s: %s", row.Algorithm, row.Instance, row.Error))
		}
	}
	if ctx.Err() != nil {
		problems = append(problems, errors.New("interrupted: only the runs that had finished are counted"))
	}
	return rows, errors.Join(problems...)
}

func (p *plan) runAll(ctx context.Context, progress io.Writer) (all []series, err error) {
	var (
		running  sync.WaitGroup
		slots    = make(chan struct{}, p.parallel)
		printing sync.Mutex
		finished int
	)
	defer running.Wait()
	for i := range p.instances {
		problem, start, err := p.instances[i].load()
		if err != nil {
			return all, err
		}
		for _, contender := range p.contenders {
			s := series{&p.instances[i], start, contender, make([]*outcome, p.seeds)}
			all = append(all, s)
			for index := range s.outcomes {
				if slots <- struct{}{}; ctx.Err() != nil {
					return all, nil
				}
				running.Go(func() {
					defer func() { <-slots }()
					outcome := run(ctx, contender.solve, problem, p.optionsFor(s, index+1))
					if ctx.Err() != nil {
						return
					}
					s.outcomes[index] = outcome
					printing.Lock()
					defer printing.Unlock()
					finished++
					fmt.Fprintf(progress, "[%d/%d] %s, %s, seed %d: %s\n",
						finished, len(p.instances)*len(p.contenders)*p.seeds, s.instance.name, contender.name, index+1, outcome)
				})
			}
		}
	}
	return all, nil
}

func (p *plan) optionsFor(s series, seed int) solver.Options {
	options := p.options
	options.Seed, options.Start, options.Parameters = uint64(seed), s.start, s.contender.parameters
	if slices.Contains(p.runToEnd, s.contender.name) {
		options.Target = nil
	} else if p.stopAtPublished {
		options.Target = s.instance.published.target(s.contender.name)
	}
	return options
}

// run takes an algorithm's word for nothing but its bound, and for that only if its own roster bears it out.
func run(ctx context.Context, solve solver.Algorithm, problem *solver.Problem, options solver.Options) *outcome {
	started := time.Now()
	result, err := solve(ctx, problem, options)
	o := &outcome{stop: result.Stop, elapsed: time.Since(started)}
	if o.err = cmp.Or(err, problem.ValidateGrid(result.Grid)); o.err != nil {
		return o
	}
	o.score = solver.Evaluate(problem, result.Grid).Score
	switch {
	case o.score != result.Score:
		o.err = fmt.Errorf("it reported %s for a roster that scores %s", result.Score, o.score)
	case result.LowerBound == nil || !o.legal():
	case *result.LowerBound > o.score.Soft:
		o.err = fmt.Errorf("it reported a bound of %s for a roster that costs %s", result.LowerBound, o.score.Soft)
	default:
		o.bound = result.LowerBound
	}
	return o
}

func (o *outcome) legal() bool { return o.err == nil && o.score.Legal() && o.score.Uncovered == 0 }
