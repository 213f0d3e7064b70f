package bench

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
)

// summary sums up one algorithm's rows, over the instances that cbc.csv marks alike.
type summary struct {
	algorithm string
	cbc       proof

	runs, legal, proved, boundsTooHigh int
	// withBestKnown counts the runs that could be atBestKnown.
	withBestKnown, atBestKnown int
	// gaps has one for each legal run, and the ratios one for each row.
	gaps, costsToILP, timesToILP, timesToCBC []float64
}

func summarise(rows []row) (summaries []summary) {
	for _, r := range rows {
		at := slices.IndexFunc(summaries, func(s summary) bool { return s.algorithm == r.Algorithm && s.cbc == r.CBC })
		if at < 0 {
			at, summaries = len(summaries), append(summaries, summary{algorithm: r.Algorithm, cbc: r.CBC})
		}
		summaries[at].add(r)
	}
	slices.SortStableFunc(summaries, func(a, b summary) int { return cmp.Compare(a.cbc, b.cbc) })
	return summaries
}

func (s *summary) add(r row) {
	s.runs, s.legal, s.proved = s.runs+r.Runs, s.legal+r.Legal, s.proved+r.Proved
	if r.BoundTooHigh {
		s.boundsTooHigh++
	}
	if r.BestKnown != nil {
		s.withBestKnown, s.atBestKnown = s.withBestKnown+r.Runs, s.atBestKnown+r.AtBestKnown
	}
	for range r.Legal {
		s.gaps = appendKnown(s.gaps, r.GapPercent)
	}
	s.costsToILP = appendKnown(s.costsToILP, r.CostToILP)
	s.timesToILP = appendKnown(s.timesToILP, r.TimeToILP)
	s.timesToCBC = appendKnown(s.timesToCBC, r.TimeToCBC)
}

func appendKnown(figures []float64, figure *float64) []float64 {
	if figure == nil {
		return figures
	}
	return append(figures, *figure)
}

func writeSummary(w io.Writer, rows []row) error {
	if len(rows) == 0 {
		return nil
	}
	fmt.Fprintln(w)
	return writeMarkdown(w, summarise(rows), []column[summary]{
		{"algorithm", left, func(s summary) string { return s.algorithm }},
		{"in cbc.csv", left, func(s summary) string { return string(s.cbc) }},
		{"legal", right, func(s summary) string { return outOf(s.legal, s.runs) }},
		{"at best known", right, func(s summary) string { return outOf(s.atBestKnown, s.withBestKnown) }},
		{"proved", right, func(s summary) string { return outOf(s.proved, s.runs) }},
		{"mean gap %", right, func(s summary) string { return thousandths(mean(s.gaps)) }},
		{"bounds too high", right, func(s summary) string { return strconv.Itoa(s.boundsTooHigh) }},
		{"cost/ilp", right, func(s summary) string { return short(geometricMean(s.costsToILP)) }},
		{"time/ilp", right, func(s summary) string { return short(geometricMean(s.timesToILP)) }},
		{"time/cbc.csv", right, func(s summary) string { return short(geometricMean(s.timesToCBC)) }},
	})
}
