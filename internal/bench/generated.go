package bench

import (
	"fmt"
	"regexp"
	"strconv"

	"github.com/wardrota/wardrota/internal/bench/wards"
	"github.com/wardrota/wardrota/solver"
)

var (
	generatedName = regexp.MustCompile(`^[WR][1-9]\d{0,8}$`)
	generatedSets = map[string][]string{
		"wards":   {"W15", "W30", "W60", "W150", "W300"},
		"repairs": {"R15", "R30", "R60", "R150", "R300"},
	}
)

// addGenerated takes a name that matches generatedName.
func (f *finder) addGenerated(name string) error {
	staff, _ := strconv.Atoi(name[1:])
	if _, err := wards.Request(staff); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	generate := wards.FirstSolve
	if name[0] == 'R' {
		generate = wards.Repair
	}
	f.found = append(f.found, instance{name: name, load: func() (*solver.Problem, solver.Grid, error) {
		plan, err := generate(staff)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", name, err)
		}
		return plan.Problem, plan.Start, nil
	}})
	return nil
}
