package ilp

import "github.com/wardrota/wardrota/solver"

// exactExcess is the excess up to which the quadratic price of a long run is exact. Beyond it the
// price grows in a straight line, which keeps bounds valid.
const exactExcess = 10

func (r ruleModel) addRun(run solver.Run, person int) {
	var in []linear
	for day := run.From; day <= run.To; day++ {
		in = append(in, r.has(person, day, run.Values))
	}
	for first := range in {
		// begins is 1 when a stretch begins on this day, and else at most 0.
		begins := in[first]
		if first > 0 {
			begins = begins.minus(in[first-1])
		}
		if run.Max < int64(len(in)-first) {
			r.addLongRun(int(run.Max), begins, in[first:])
		}
		if first > 0 || run.Closed {
			r.addShortRun(run, begins, in[first:])
		}
	}
}

// addLongRun prices the windows that start on the first day of in. A stretch that is e days too
// long fills e windows of most+1 days, and e(e-1)/2 longer ones.
func (r ruleModel) addLongRun(most int, begins linear, in []linear) {
	soft := r.rule.Level == solver.Soft
	if soft && r.rule.Penalty == solver.Once {
		r.forbid(all(begins, all(in[1:most+1]...)), r.price(1))
		return
	}
	r.forbid(all(in[:most+1]...), r.price(1))
	if soft && r.rule.Penalty == solver.Quadratic {
		for length := most + 2; length <= min(len(in), most+exactExcess); length++ {
			r.forbid(all(in[:length]...), 2*r.price(1))
		}
	}
}

// addShortRun prices a stretch that begins on the first day of in. For each length below the
// minimum, a stretch that is no longer than that pays what one more day would save it.
func (r ruleModel) addShortRun(run solver.Run, begins linear, in []linear) {
	longest := len(in) - 1
	if run.Closed {
		longest++
	}
	longest = int(min(int64(longest), run.Min-1))
	var ended linear
	for length := 1; length <= longest; length++ {
		ends := begins
		if length < len(in) {
			ends = begins.minus(in[length])
		}
		if r.rule.Level == solver.Hard {
			r.atMost(ends, linear{})
			continue
		}
		price := r.price(float64(run.Min - int64(length)))
		if length < longest {
			price -= r.price(float64(run.Min - int64(length) - 1))
		}
		ended = r.above("short", false, ends, ended)
		r.charge(ended, price)
	}
}
