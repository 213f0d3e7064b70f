package cli

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/text"
	"github.com/wardrota/wardrota/internal/ward"
)

func checkCommand() *cobra.Command {
	input := inputFlags{output: outputFlags{explained: true}}
	var rosterPath string
	command := &cobra.Command{
		Use:     "check -f FILE --roster ROSTER.csv",
		Short:   "Score a roster, and explain each broken rule and each unit of cost",
		Example: "  wardrota check -f ward-7b.yaml --roster roster.csv",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			out, err := input.output.printer(command.OutOrStdout(), command.ErrOrStderr())
			if err != nil {
				return err
			}
			document, err := check(&input, rosterPath)
			if err != nil {
				return err
			}
			if err := out.print(document); err != nil || document.HardViolations == 0 {
				return err
			}
			return Failure(fmt.Errorf("the roster has %s", text.Plural(document.HardViolations, "hard violation")))
		},
	}
	input.addTo(command)
	command.Flags().StringVar(&rosterPath, "roster", "", "the roster in CSV, or - for standard input")
	cobra.CheckErr(command.MarkFlagRequired("roster"))
	return command
}

func check(input *inputFlags, rosterPath string) (*roster.Document, error) {
	s, err := input.load()
	if err != nil {
		return nil, err
	}
	if s.instance != nil {
		given, err := input.readRoster(rosterPath, roster.Blank(s.instance, 0, len(s.instance.Days)), roster.Exact)
		if err != nil {
			return nil, err
		}
		return s.describeInstance(given.Grid(s.instance, 0)), nil
	}
	given, err := input.readRoster(rosterPath, s.request.Blank(), roster.Exact)
	if err != nil {
		return nil, err
	}
	plan, err := s.request.Plan(ward.Repair, time.Now())
	if err != nil {
		return nil, err
	}
	return plan.Describe(plan.Grid(given)), nil
}
