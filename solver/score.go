package solver

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// Cost is a soft cost in millionths, so that sums are exact whatever their order.
type Cost int64

// CostUnit is a cost of 1.
const CostUnit Cost = 1_000_000

// MaxCost is above the cost of any roster of a valid problem.
const MaxCost Cost = 1 << 62

// CostOf rounds x to a Cost of at most [MaxCost].
func CostOf(x float64) Cost {
	return Cost(math.RoundToEven(min(x*float64(CostUnit), float64(MaxCost))))
}

// Float returns c in whole units.
func (c Cost) Float() float64 { return float64(c) / float64(CostUnit) }

// String returns c as a decimal number.
func (c Cost) String() string { return strconv.FormatFloat(c.Float(), 'f', -1, 64) }

// Score ranks rosters. Each field outweighs any amount of the fields after it.
type Score struct {
	// Hard is the units by which hard rules are broken, each violation rounded up.
	Hard int64 `json:"hard"`
	// Uncovered is the number of unfilled places.
	Uncovered int64 `json:"uncovered"`
	Soft      Cost  `json:"soft"`
}

// Compare is negative when s is better than other, and zero when they are equal.
func (s Score) Compare(other Score) int {
	switch {
	case s.Hard != other.Hard:
		return cmp.Compare(s.Hard, other.Hard)
	case s.Uncovered != other.Uncovered:
		return cmp.Compare(s.Uncovered, other.Uncovered)
	default:
		return cmp.Compare(s.Soft, other.Soft)
	}
}

// Legal reports whether no hard rule is broken.
func (s Score) Legal() bool { return s.Hard == 0 }

// String returns the three parts of s.
func (s Score) String() string {
	return fmt.Sprintf("%d hard, %d uncovered, cost %s", s.Hard, s.Uncovered, s.Soft)
}
