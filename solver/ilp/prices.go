package ilp

import (
	"math"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/amounts"
)

// account sums the prices of one level, or of one goal, in whole units.
type account struct {
	total linear
	// grain divides every true total. It is zero while nothing can be charged.
	grain solver.Cost
	// blur is the most by which rounding to millionths can put a true total below this one.
	blur float64
}

// millionth is the precision of a solver.Cost.
const millionth = 1 / float64(solver.CostUnit)

// expect notes that true totals move by multiples of a price, and reports whether a cost holds
// that price exactly.
func (a *account) expect(price float64) bool {
	rounded := solver.CostOf(price)
	exact := math.Abs(rounded.Float()-price) <= 1e-14*price
	if !exact {
		rounded = 1
	}
	a.grain = solver.Cost(amounts.GCD(int64(a.grain), int64(rounded)))
	return exact
}

// ruleModel adds one rule to a model.
type ruleModel struct {
	*model
	rule    *solver.Rule
	account *account
}

// price is the rule's price of one violation, in the units of its account.
func (r ruleModel) price(units float64) float64 {
	if r.rule.Level == solver.Soft {
		return solver.Cost(r.rule.Price(units)).Float()
	}
	return float64(r.rule.Price(units))
}

// forbid makes a violation, at a price, of an expression that is 1 when it occurs and else at most 0.
func (r ruleModel) forbid(occurs linear, price float64) {
	if r.rule.Level == solver.Hard {
		r.atMost(occurs, linear{})
		return
	}
	r.charge(r.above("broken", false, occurs), price)
}

// charge adds a price for each unit of a whole number.
func (r ruleModel) charge(count linear, price float64) {
	if count.is(0) {
		return
	}
	r.account.total.add(price, count)
	if !r.account.expect(price) {
		r.account.blur += millionth
	}
}

// keepWithin makes a violation of a sum of whole amounts that lies outside least to most.
// Scale is the amount that makes one unit.
func (r ruleModel) keepWithin(amount linear, least, most, scale int64) {
	amount = amount.merged()
	step, fixed := amount.step(), int64(amount.constant)
	if r.rule.Level == solver.Hard && step > 1 {
		// The sum lies on a lattice, so its limits move in to the nearest points.
		least += ((fixed-least)%step + step) % step
		if most != solver.Unlimited {
			most -= ((most-fixed)%step + step) % step
		}
	}
	var misses []linear
	for _, miss := range []linear{constant(float64(least)).minus(amount), amount.plus(-float64(most))} {
		if r.highest(miss) > 0 {
			misses, step = append(misses, miss), amounts.GCD(step, int64(miss.constant))
		}
	}
	for i := range misses {
		misses[i] = misses[i].over(step)
	}
	r.penalise(violation{misses, float64(step) / float64(scale), true})
}

// violation has the size of the greatest of its parts, where that is above zero.
type violation struct {
	parts []linear
	// unit converts a size to the rule's units.
	unit float64
	// whole says that sizes are whole numbers.
	whole bool
}

func (v violation) scaled(factor float64) (parts []linear) {
	for _, part := range v.parts {
		parts = append(parts, part.times(factor))
	}
	return parts
}

// penalise prices a violation by the rule's level and penalty.
func (r ruleModel) penalise(v violation) {
	worst := r.highest(v.parts...)
	if worst <= tiny {
		return
	}
	weight := r.price(1)
	switch {
	case r.rule.Level == solver.Hard:
		for _, part := range v.parts {
			r.atMost(part, linear{})
		}
		return
	case r.rule.Level == solver.Staffing:
		r.charge(r.above("unfilled", true, v.scaled(v.unit)...), 1)
		return
	case r.rule.Penalty == solver.Once:
		r.charge(r.above("broken", true, v.scaled(1/worst)...), weight)
		return
	case r.rule.Penalty == solver.Quadratic:
		r.charge(r.square(r.above("miss", false, v.parts...), worst, v), weight*v.unit*v.unit)
	default:
		r.charge(r.above("miss", false, v.parts...), weight*v.unit)
	}
	if !v.whole {
		r.account.grain = 1
	}
}

// exactSquares is the size up to which the square of a whole number is exact.
const exactSquares = 32

// square is bounded by lines under the parabola: chords between neighbouring whole numbers, or else
// tangents. Where they thin out it is up to 1% low, which keeps bounds valid.
func (r ruleModel) square(size linear, worst float64, v violation) linear {
	var lines []linear
	if v.whole {
		for k := 0.0; k < worst; k++ {
			lines = append(lines, size.times(2*k+1).plus(-k*(k+1)))
			if k >= exactSquares {
				k += math.Floor(k / 8)
			}
		}
	} else {
		for k := worst; k > worst/1e4; k /= 1.2 {
			lines = append(lines, size.times(2*k).plus(-k*k))
		}
	}
	return r.above("square", false, lines...)
}

// addGoal turns the rule's own account into a cost. That cost stops growing at Unmet, so a binary
// variable gives the goal up there.
func (r ruleModel) addGoal() {
	goal, weight := r.rule.Goal, float64(r.rule.Weight)
	width := goal.Unmet - goal.Met
	lack := r.account.total.plus(-goal.Met).times(1 / width)
	worst := r.highest(lack)
	if worst > 1+tiny {
		givenUp := r.above("givenup", true, lack.plus(-1).times(1/(worst-1)))
		lack.add(-worst, givenUp)
		r.cost.total.add(weight, givenUp)
	}
	r.cost.total.add(weight, r.above("lack", false, lack))
	for _, price := range []float64{weight, weight * goal.Met / width, weight * r.account.grain.Float() / width} {
		r.cost.expect(price)
	}
	r.cost.blur += millionth + r.account.blur*weight/width
}
