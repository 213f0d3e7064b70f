package race

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

// Floor returns a score that no roster beats: legal, lacking only the people whom a cover could
// not have in any case, and paying in each cell for its cheapest allowed value.
func Floor(problem *solver.Problem, allowed [][]solver.Set) solver.Score {
	var floor solver.Score
	prices := map[[2]int][]int64{}
	for i := range problem.Rules {
		rule := &problem.Rules[i]
		if rule.Level == solver.Staffing {
			floor.Uncovered += unfillable(rule.Covers, allowed)
		}
		if rule.Level == solver.Soft && rule.Goal == nil {
			addCellPrices(prices, rule, len(problem.Values))
		}
	}
	for cell, byValue := range prices {
		var choices []int64
		for _, value := range allowed[cell[0]][cell[1]].Values() {
			choices = append(choices, byValue[value])
		}
		if len(choices) > 0 {
			floor.Soft += solver.Cost(slices.Min(choices))
		}
	}
	return floor
}

func unfillable(covers []solver.Cover, allowed [][]solver.Set) (places int64) {
	for _, cover := range covers {
		for _, day := range cover.Days {
			missing := cover.Min
			for _, person := range cover.Staff {
				if cover.Values.Minus(allowed[person][day]) != cover.Values {
					missing--
				}
			}
			places += max(missing, 0)
		}
	}
	return places
}

func addCellPrices(prices map[[2]int][]int64, rule *solver.Rule, values int) {
	for _, ban := range rule.Bans {
		if len(ban.Pattern.Sequence) > 1 {
			continue
		}
		price, banned := rule.Price(rule.Units(ban.Pattern.Amount)), ban.Pattern.Sequence[0].Values()
		for _, person := range ban.Staff {
			for _, day := range ban.Pattern.Starts {
				cell := [2]int{person, day}
				if prices[cell] == nil {
					prices[cell] = make([]int64, values)
				}
				for _, value := range banned {
					prices[cell][value] += price
				}
			}
		}
	}
}
