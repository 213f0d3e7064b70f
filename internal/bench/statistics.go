package bench

import (
	"math"
	"slices"
)

// Each function here returns nil where there is no such figure.

func lowest(values []float64) *float64 {
	if len(values) == 0 {
		return nil
	}
	return new(slices.Min(values))
}

// mean keeps six decimal places, as costs do.
func mean(values []float64) *float64 {
	if len(values) == 0 {
		return nil
	}
	var sum float64
	for _, value := range values {
		sum += value
	}
	return new(math.Round(sum/float64(len(values))*1e6) / 1e6)
}

func geometricMean(values []float64) *float64 {
	if len(values) == 0 {
		return nil
	}
	var logarithms float64
	for _, value := range values {
		logarithms += math.Log(value)
	}
	return new(math.Exp(logarithms / float64(len(values))))
}

func ratio(part, whole *float64) *float64 {
	switch {
	case part == nil || whole == nil:
		return nil
	case *part == *whole:
		return new(1.0)
	case *whole == 0:
		return nil
	default:
		return new(*part / *whole)
	}
}
