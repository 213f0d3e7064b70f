package randomproblem

import "github.com/wardrota/wardrota/solver"

// Optimum scores every roster of a tiny problem and returns the best score.
func Optimum(problem *solver.Problem) solver.Score {
	grid := solver.NewGrid(len(problem.Staff), len(problem.Days))
	best := solver.Evaluate(problem, grid).Score
	for advance(grid, len(problem.Values)) {
		if score := solver.Evaluate(problem, grid).Score; score.Compare(best) < 0 {
			best = score
		}
	}
	return best
}

// advance counts up like an odometer, and reports false when it has gone all the way round.
func advance(grid solver.Grid, values int) bool {
	for _, row := range grid {
		for day := range row {
			if row[day]++; int(row[day]) < values {
				return true
			}
			row[day] = 0
		}
	}
	return false
}
