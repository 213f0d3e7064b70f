package bench

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// row sums up the runs of one algorithm on one instance. A figure that there isn't is nil.
type row struct {
	Instance  string   `json:"instance"`
	Algorithm string   `json:"algorithm"`
	Best      *float64 `json:"best"`
	Mean      *float64 `json:"mean"`
	Legal     int      `json:"legal"`
	Runs      int      `json:"runs"`
	Seconds   float64  `json:"seconds"`
	Bound     *float64 `json:"bound"`
	BestKnown *float64 `json:"bestKnown"`
	PaperBest *float64 `json:"paperBest"`
	PaperMean *float64 `json:"paperMean"`
	// Error is that of the first run that had one.
	Error string `json:"error,omitempty"`
}

var writers = map[string]func(io.Writer, []row) error{"table": writeTable, "csv": writeCSV, "json": writeJSON}

func writeJSON(w io.Writer, rows []row) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(rows)
}

func writeCSV(w io.Writer, rows []row) error {
	records := [][]string{{
		"instance", "algorithm", "best", "mean", "legal", "runs", "seconds", "bound", "bestKnown", "paperBest", "paperMean", "error",
	}}
	for _, r := range rows {
		records = append(records, []string{
			r.Instance, r.Algorithm, exact(r.Best), exact(r.Mean), strconv.Itoa(r.Legal), strconv.Itoa(r.Runs),
			exact(&r.Seconds), exact(r.Bound), exact(r.BestKnown), exact(r.PaperBest), exact(r.PaperMean), r.Error,
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}

// textColumns come first, and are set to the left.
const textColumns = 2

// writeTable writes Markdown that also lines up in a terminal.
func writeTable(w io.Writer, rows []row) error {
	lines := [][]string{{"instance", "algorithm", "best", "mean", "legal", "seconds", "bound", "best known", "paper's best", "paper's mean"}}
	for _, r := range rows {
		lines = append(lines, []string{
			strings.ReplaceAll(r.Instance, "|", `\|`), r.Algorithm, short(r.Best), short(r.Mean), fmt.Sprintf("%d/%d", r.Legal, r.Runs),
			fmt.Sprintf("%.2f", r.Seconds), short(r.Bound), short(r.BestKnown), short(r.PaperBest), short(r.PaperMean),
		})
	}
	widths := make([]int, len(lines[0]))
	for _, line := range lines {
		for column, cell := range line {
			widths[column] = max(widths[column], utf8.RuneCountInString(cell))
		}
	}
	var out, rule strings.Builder
	for column, width := range widths {
		if column < textColumns {
			fmt.Fprintf(&rule, "|-%s-", strings.Repeat("-", width))
			// A negative width pads on the right.
			widths[column] = -width
		} else {
			fmt.Fprintf(&rule, "|-%s:", strings.Repeat("-", width))
		}
	}
	for index, line := range lines {
		for column, cell := range line {
			fmt.Fprintf(&out, "| %*s ", widths[column], cell)
		}
		out.WriteString("|\n")
		if index == 0 {
			out.WriteString(rule.String() + "|\n")
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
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
