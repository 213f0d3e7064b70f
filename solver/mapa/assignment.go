package mapa

import (
	"math"
	"slices"
)

const nobody = -1

// assignment solves the linear assignment problem by shortest augmenting paths, which keep dual
// prices as the Hungarian method does. It takes O(rows² × columns) time.
type assignment struct {
	cost                  func(row, column int) float64
	rowPrice, columnPrice []float64
	columnOf, rowOf       []int

	distance []float64 // by column
	via      []int     // by column: the row before it on the shortest path
	columns  []int     // those that the search has not reached come first
}

// assign gives each row a column of its own at the least total cost. There must be no fewer
// columns than rows, and costs must be finite. It returns nil once proceed says to stop.
func assign(rows, columns int, cost func(row, column int) float64, proceed func() bool) (columnOf []int) {
	a := assignment{
		cost: cost, rowPrice: make([]float64, rows), columnPrice: make([]float64, columns),
		columnOf: slices.Repeat([]int{nobody}, rows), rowOf: slices.Repeat([]int{nobody}, columns),
		distance: make([]float64, columns), via: make([]int, columns), columns: make([]int, columns),
	}
	for row := range rows {
		if !proceed() {
			return nil
		}
		a.augment(row)
	}
	return a.columnOf
}

func (a *assignment) augment(start int) {
	reached := a.shortestPath(start)
	end := reached[0]
	length := a.distance[end]
	a.rowPrice[start] += length
	for _, column := range reached[1:] {
		a.rowPrice[a.rowOf[column]] += length - a.distance[column]
		a.columnPrice[column] -= length - a.distance[column]
	}
	for column := end; column != nobody; {
		row := a.via[column]
		a.rowOf[column] = row
		column, a.columnOf[row] = a.columnOf[row], column
	}
}

// shortestPath returns the columns that it reached from a row, beginning with the free one at which it ended.
func (a *assignment) shortestPath(row int) []int {
	for column := range a.columns {
		a.columns[column], a.distance[column] = column, math.Inf(1)
	}
	length := 0.0
	for left := len(a.columns); ; {
		nearest, least := 0, math.Inf(1)
		for i, column := range a.columns[:left] {
			if distance := length + a.cost(row, column) - a.rowPrice[row] - a.columnPrice[column]; distance < a.distance[column] {
				a.distance[column], a.via[column] = distance, row
			}
			// Among equals a free column ends the search soonest.
			if distance := a.distance[column]; distance < least || (distance == least && a.rowOf[column] == nobody) {
				nearest, least = i, distance
			}
		}
		left--
		a.columns[nearest], a.columns[left] = a.columns[left], a.columns[nearest]
		if length, row = least, a.rowOf[a.columns[left]]; row == nobody {
			return a.columns[left:]
		}
	}
}
