package cli

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/wardrota/wardrota/internal/render"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/text"
)

// outputFlags say how a command prints its roster.
type outputFlags struct {
	format, staff string
	// explained lists every violation, and not only those of hard rules.
	explained bool
}

func (f *outputFlags) addTo(command *cobra.Command) {
	command.Flags().StringVarP(&f.format, "output", "o", "table", "the format of the result: "+render.Names())
	command.Flags().StringVar(&f.staff, "staff", "", "with -o ics, the one person whose calendar to print (default: everyone)")
}

// printer prints a roster as the flags ask.
type printer struct {
	*outputFlags
	write          render.Format
	options        render.Options
	stdout, stderr io.Writer
}

// printer refuses bad flags, and so comes before any long work.
func (f *outputFlags) printer(stdout, stderr io.Writer) (*printer, error) {
	write, err := render.Lookup(f.format)
	width, isTerminal := terminalWidth(stdout)
	switch {
	case err != nil:
		return nil, err
	case f.staff != "" && f.format != "ics":
		return nil, errors.New("--staff goes only with -o ics; in -o html, choose a name to see one person")
	case f.format == "xlsx" && isTerminal:
		return nil, errors.New("a workbook cannot be shown on a terminal; send it to a file, as in -o xlsx > roster.xlsx")
	}
	options := render.Options{Explained: f.explained, Width: width, Colour: isTerminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"}
	return &printer{f, write, options, stdout, stderr}, nil
}

// terminalWidth is zero where it is not known.
func terminalWidth(w io.Writer) (width int, isTerminal bool) {
	file, isFile := w.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		return 0, false
	}
	width, _, _ = term.GetSize(int(file.Fd()))
	return max(width, 0), true
}

// expect refuses flags that name someone who is not among staff.
func (p *printer) expect(staff []string) (err error) {
	if p.staff == "" {
		return nil
	}
	if p.options.Staff, err = text.NewNames(staff...).Find("person", p.staff); err != nil {
		return fmt.Errorf("--staff: %w", err)
	}
	return nil
}

func (p *printer) print(document *roster.Document) error {
	if err := p.expect(everyone(document)); err != nil {
		return err
	}
	p.options.Now = time.Now()
	err := p.write(p.stdout, document, p.options)
	if errors.Is(err, render.ErrUndated) {
		return err
	}
	if err == nil && (p.format == "csv" || p.format == "ics") {
		// These have no place for gaps and warnings.
		err = render.Remarks(p.stderr, document)
	}
	return Failure(err)
}

// everyone includes those who have left, and whose calendars have only cancellations to come.
func everyone(document *roster.Document) (names []string) {
	for _, name := range slices.Concat(slices.Collect(maps.Keys(document.Rows())), slices.Collect(maps.Keys(document.Cancelled))) {
		names = append(names, string(name))
	}
	slices.Sort(names)
	return slices.Compact(names)
}
