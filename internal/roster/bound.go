package roster

import "math"

// GapPercent is the share of a cost that a lower bound leaves open. It is rounded up to hundredths,
// so that it is 0 only if the two are equal.
func GapPercent(cost, lowerBound float64) float64 {
	open := cost - max(lowerBound, 0)
	if open <= 0 {
		return 0
	}
	return max(math.Ceil(Round(1e4*open/cost)), 1) / 100
}

// SetLowerBound records a bound with its gap, or neither if there is none or the roster belies it.
func (d *Document) SetLowerBound(bound *float64) {
	d.LowerBound, d.GapPercent = nil, nil
	if bound != nil && d.HardViolations == 0 && *bound <= d.Cost {
		d.LowerBound, d.GapPercent = new(*bound), new(GapPercent(d.Cost, *bound))
	}
}
