// Package amounts lays out what patterns count for.
package amounts

import "github.com/wardrota/wardrota/solver"

// ByCell returns, by day and value, what the patterns of one day count a cell for.
func ByCell(patterns []solver.Pattern, days, values int) []int64 {
	amounts := make([]int64, days*values)
	for _, pattern := range patterns {
		if len(pattern.Sequence) == 1 {
			for _, value := range pattern.Sequence[0].Values() {
				for _, day := range pattern.Starts {
					amounts[day*values+int(value)] += pattern.Amount
				}
			}
		}
	}
	return amounts
}

// Grain returns the largest number that divides the amounts of all the patterns.
func Grain(patterns []solver.Pattern) (grain int64) {
	for _, pattern := range patterns {
		grain = GCD(grain, pattern.Amount)
	}
	return max(grain, 1)
}

// GCD returns the greatest common divisor of two numbers, whatever their signs.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
