package bench

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
)

var writers = map[string]func(io.Writer, []row) error{"table": writeTable, "csv": writeCSV, "json": writeJSON}

func writeJSON(w io.Writer, rows []row) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(rows)
}

func writeCSV(w io.Writer, rows []row) error {
	records := [][]string{{
		"instance", "algorithm", "best", "mean", "legal", "runs", "proved", "seconds", "bound", "boundTooHigh", "bestKnown", "atBestKnown",
		"gapPercent", "costToIlp", "timeToIlp", "cbc", "timeToCbc", "paperBest", "paperMean", "error",
	}}
	for _, r := range rows {
		records = append(records, []string{
			r.Instance, r.Algorithm, exact(r.Best), exact(r.Mean), strconv.Itoa(r.Legal), strconv.Itoa(r.Runs), strconv.Itoa(r.Proved),
			exact(&r.Seconds), exact(r.Bound), strconv.FormatBool(r.BoundTooHigh), exact(r.BestKnown), strconv.Itoa(r.AtBestKnown),
			exact(r.GapPercent), exact(r.CostToILP), exact(r.TimeToILP), string(r.CBC), exact(r.TimeToCBC),
			exact(r.PaperBest), exact(r.PaperMean), r.Error,
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}

func writeTable(w io.Writer, rows []row) error {
	return writeMarkdown(w, rows, []column[row]{
		{"instance", left, func(r row) string { return r.Instance }},
		{"algorithm", left, func(r row) string { return r.Algorithm }},
		{"best", right, func(r row) string { return short(r.Best) }},
		{"mean", right, func(r row) string { return short(r.Mean) }},
		{"legal", right, func(r row) string { return outOf(r.Legal, r.Runs) }},
		{"proved", right, func(r row) string { return outOf(r.Proved, r.Runs) }},
		{"seconds", right, func(r row) string { return fmt.Sprintf("%.2f", r.Seconds) }},
		{"bound", right, func(r row) string { return short(r.Bound) }},
		{"best known", right, func(r row) string { return short(r.BestKnown) }},
		{"gap %", right, func(r row) string { return thousandths(r.GapPercent) }},
		{"cost/ilp", right, func(r row) string { return short(r.CostToILP) }},
		{"time/ilp", right, func(r row) string { return short(r.TimeToILP) }},
		{"time/cbc.csv", right, func(r row) string { return short(r.TimeToCBC) }},
		{"paper's best", right, func(r row) string { return short(r.PaperBest) }},
		{"paper's mean", right, func(r row) string { return short(r.PaperMean) }},
	})
}

func outOf(some, all int) string {
	if all == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", some, all)
}

func thousandths(figure *float64) string {
	if figure == nil {
		return ""
	}
	return fmt.Sprintf("%.3f", *figure)
}

func exact(figure *float64) string {
	if figure == nil {
		return ""
	}
	return strconv.FormatFloat(*figure, 'f', -1, 64)
}

// short rounds as the papers do: FW to four decimals, and larger costs to two.
func short(figure *float64) string {
	if figure == nil {
		return ""
	}
	scale := 1e4
	if *figure >= 20 {
		scale = 1e2
	}
	return exact(new(math.Round(*figure*scale) / scale))
}
