package mapa

import (
	"math"
	"math/rand/v2"
	"testing"
)

// cheapest tries every way to give the rows a column that is not taken.
func cheapest(matrix [][]float64, taken uint) float64 {
	if len(matrix) == 0 {
		return 0
	}
	least := math.Inf(1)
	for column, cost := range matrix[0] {
		if taken>>column&1 == 0 {
			least = min(least, cost+cheapest(matrix[1:], taken|1<<column))
		}
	}
	return least
}

func TestAssignmentAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 500 {
		matrix := make([][]float64, 1+random.IntN(5))
		columns := len(matrix) + random.IntN(3)
		for row := range matrix {
			for column := range columns {
				cost := float64(random.IntN(12) - 4)
				if column != row && random.IntN(4) == 0 {
					cost = barred
				}
				matrix[row] = append(matrix[row], cost)
			}
		}
		total, taken := 0.0, map[int]bool{}
		for row, column := range assign(len(matrix), columns, func(row, column int) float64 { return matrix[row][column] }, func() bool { return true }) {
			total, taken[column] = total+matrix[row][column], true
		}
		if want := cheapest(matrix, 0); total != want || len(taken) != len(matrix) {
			t.Fatalf("%v: took the columns %v for %v, want %v", matrix, taken, total, want)
		}
	}
}
