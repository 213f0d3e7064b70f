package ilp

import (
	"cmp"
	"math"
	"slices"

	"github.com/wardrota/wardrota/solver/internal/amounts"
)

// linear is a constant plus multiples of variables. Its methods leave their operands unchanged,
// but for add.
type linear struct {
	terms    []term
	constant float64
}

type term struct {
	variable int
	factor   float64
}

func constant(x float64) linear { return linear{constant: x} }

func (e linear) isConstant() bool { return len(e.terms) == 0 }

func (e linear) is(x float64) bool { return e.isConstant() && e.constant == x }

// add adds a multiple of other to e, which must own its terms.
func (e *linear) add(factor float64, other linear) {
	if factor == 0 {
		return
	}
	for _, t := range other.terms {
		e.terms = append(e.terms, term{t.variable, factor * t.factor})
	}
	e.constant += factor * other.constant
}

func (e linear) times(factor float64) (product linear) {
	product.add(factor, e)
	return product
}

func (e linear) plus(x float64) linear { return linear{e.terms, e.constant + x} }

func (e linear) minus(other linear) linear {
	difference := e.times(1)
	difference.add(-1, other)
	return difference
}

// not is the opposite of an expression that is 0 or 1.
func (e linear) not() linear { return e.times(-1).plus(1) }

func sum(parts ...linear) (total linear) {
	for _, part := range parts {
		total.add(1, part)
	}
	return total
}

// merged names each variable once, in ascending order.
func (e linear) merged() linear {
	sorted := slices.Clone(e.terms)
	slices.SortStableFunc(sorted, func(a, b term) int { return cmp.Compare(a.variable, b.variable) })
	terms := sorted[:0]
	for _, t := range sorted {
		if last := len(terms) - 1; last >= 0 && terms[last].variable == t.variable {
			terms[last].factor += t.factor
		} else {
			terms = append(terms, t)
		}
	}
	return linear{slices.DeleteFunc(terms, func(t term) bool { return math.Abs(t.factor) < 1e-12 }), e.constant}
}

func (e linear) at(values []float64) float64 {
	total := e.constant
	for _, t := range e.terms {
		total += t.factor * values[t.variable]
	}
	return total
}

// step is the greatest common divisor of whole factors: e moves only by its multiples.
func (e linear) step() (step int64) {
	for _, t := range e.terms {
		step = amounts.GCD(step, int64(t.factor))
	}
	return step
}

// over divides without the error that multiplying by a reciprocal has.
func (e linear) over(divisor int64) linear {
	quotient := linear{slices.Clone(e.terms), e.constant / float64(divisor)}
	for i := range quotient.terms {
		quotient.terms[i].factor /= float64(divisor)
	}
	return quotient
}
