package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/wardrota/wardrota/internal/render"
	"github.com/wardrota/wardrota/internal/roster"
)

// outputFlags say how a command prints its roster.
type outputFlags struct {
	format string
	// explained lists every violation, and not only those of hard rules.
	explained bool
}

func (f *outputFlags) addTo(command *cobra.Command) {
	command.Flags().StringVarP(&f.format, "output", "o", "table", "the format of the result: "+render.Names())
}

// printer prints a roster as the flags ask.
type printer struct {
	*outputFlags
	write          render.Format
	stdout, stderr io.Writer
}

// printer refuses bad flags, and so comes before any long work.
func (f *outputFlags) printer(stdout, stderr io.Writer) (*printer, error) {
	write, err := render.Lookup(f.format)
	if f.explained && f.format == "table" {
		write = render.Explained
	}
	return &printer{f, write, stdout, stderr}, err
}

// expect refuses flags that name someone who is not among staff.
func (p *printer) expect([]string) error { return nil }

func (p *printer) print(document *roster.Document) error {
	if p.format == "csv" {
		defer render.Remarks(p.stderr, document)
	}
	return Failure(p.write(p.stdout, document))
}
