package cli

import (
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/solver"
)

const eraseLine = "\r\x1b[K"

// progressLine is one line on a terminal that is written over as the search goes on.
type progressLine struct {
	terminal  io.Writer
	algorithm string
}

// newProgressLine returns nil unless w is a terminal.
func newProgressLine(w io.Writer, algorithm string) *progressLine {
	if file, isFile := w.(*os.File); !isFile || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &progressLine{w, algorithm}
}

func (p *progressLine) show(best solver.Result) {
	fmt.Fprintf(p.terminal, "%s%s  %.1fs  %s  %.1fM moves", eraseLine, p.algorithm, best.Elapsed.Seconds(), progressOf(best), float64(best.Moves)/1e6)
}

func progressOf(best solver.Result) string {
	if !best.Score.Legal() {
		return "not legal yet"
	}
	cost := best.Score.Soft.Float()
	state := fmt.Sprintf("cost %.2f", cost)
	if best.Score.Uncovered > 0 {
		state += fmt.Sprintf(", %d unfilled", best.Score.Uncovered)
	}
	if best.LowerBound != nil {
		bound := best.LowerBound.Float()
		state += fmt.Sprintf(", bound %.2f, gap %.2f%%", bound, roster.GapPercent(cost, bound))
	}
	return state
}

func (p *progressLine) erase() { fmt.Fprint(p.terminal, eraseLine) }
