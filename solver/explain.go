package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func (in inspection) explainBan(ban Ban, person, from, to int) string {
	var values []string
	for _, value := range in.grid[person][from : to+1] {
		values = append(values, in.Values[value])
	}
	sentence := fmt.Sprintf("%s has %s %s", in.Staff[person], strings.Join(values, " then "), in.span(from, to))
	if ban.Why == "" {
		return sentence
	}
	return sentence + " but " + ban.Why
}

func (in inspection) explainTotal(total Total, limit Limit, person int, sum int64) string {
	return fmt.Sprintf("%s has %s %s %s, %s", in.Staff[person], decimal(in.rule.Units(sum), 2),
		cmp.Or(total.Of, "in all"), in.span(limit.From, limit.To),
		missedBound(in.rule.Units(sum), in.rule.Units(limit.Min), in.rule.Units(limit.Max)))
}

func (in inspection) explainRun(run Run, person, from, to int) string {
	length := to - from + 1
	return fmt.Sprintf("%s has a %d-day run of %s %s, %s", in.Staff[person], length, in.Describe(run.Values),
		in.span(from, to), missedBound(float64(length), float64(run.Min), float64(run.Max)))
}

func (in inspection) explainCover(cover Cover, day int, present int64) string {
	group := "staff"
	if cover.Group != "" {
		group = "with " + cover.Group
	}
	return fmt.Sprintf("%s on %s has %d %s, %s", in.Describe(cover.Values), in.Days[day], present, group,
		missedBound(float64(present), float64(cover.Min), float64(cover.Max)))
}

func (in inspection) explainMeeting(person, other int, shift Set, day int) string {
	return fmt.Sprintf("%s and %s both have %s on %s", in.Staff[person], in.Staff[other], in.Describe(shift), in.Days[day])
}

func (in inspection) explainAlone(pairing Pairing, shift Set, day int) string {
	var names []string
	for _, other := range pairing.Others {
		names = append(names, in.Staff[other])
	}
	return fmt.Sprintf("%s has %s on %s without %s",
		in.Staff[pairing.Person], in.Describe(shift), in.Days[day], cmp.Or(strings.Join(names, " or "), "a companion"))
}

func (in inspection) explainBalance(balance Balance, loads []float64, units float64) string {
	holder := func(load float64) string {
		return fmt.Sprintf("%s (%s)", decimal(load, 2), in.Staff[balance.Members[slices.Index(loads, load)].Person])
	}
	measure := [...]string{Deviation: "a summed deviation", Range: "a range", Entropy: "an FW"}[balance.Measure]
	return fmt.Sprintf("loads run from %s to %s, %s of %s",
		holder(slices.Min(loads)), holder(slices.Max(loads)), measure, decimal(units, 4))
}

// Describe names a set of values, as in "early or late".
func (p *Problem) Describe(set Set) string {
	if set == p.Work() && set.Len() > 1 {
		return "work"
	}
	var names []string
	for _, value := range set.Values() {
		names = append(names, p.Values[value])
	}
	return strings.Join(names, " or ")
}

func (p *Problem) span(from, to int) string {
	if from == to {
		return "on " + p.Days[from]
	}
	return "from " + p.Days[from] + " to " + p.Days[to]
}

func missedBound(x, least, most float64) string {
	switch {
	case least == most:
		return "not " + decimal(least, 2)
	case x < least:
		return "below the minimum of " + decimal(least, 2)
	default:
		return "above the maximum of " + decimal(most, 2)
	}
}

func decimal(x float64, places int) string {
	scale := math.Pow10(places)
	return strconv.FormatFloat(math.Round(x*scale)/scale, 'f', -1, 64)
}
