package ward

import (
	"cmp"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/algorithms"
	"github.com/wardrota/wardrota/solver/alternatives"
)

const (
	defaultAlgorithm     = algorithms.Default
	defaultTimeLimit     = "30s"
	defaultMinDifference = 20
)

// Search returns the name and the options of the algorithm that a request asks for.
func Search(spec v1alpha1.Algorithm) (name string, options solver.Options) {
	options = solver.Options{
		Seed: uint64(spec.Seed), StepLimit: spec.StepLimit,
		TimeLimit: calendar.Duration(cmp.Or(spec.TimeLimit, defaultTimeLimit)),
	}
	if spec.StopAt != nil {
		options.Target = &solver.Score{Soft: solver.CostOf(*spec.StopAt)}
	}
	if len(spec.Parameters) > 0 {
		options.Parameters = map[string]string{}
		for name, value := range spec.Parameters {
			options.Parameters[name] = string(value)
		}
	}
	return string(cmp.Or(spec.Name, defaultAlgorithm)), options
}

// Alternatives returns what a request's alternatives ask of the solver.
func Alternatives(spec *v1alpha1.Alternatives) alternatives.Wanted {
	return alternatives.Wanted{Count: int(spec.Count), Percent: int(cmp.Or(spec.MinDifference, defaultMinDifference))}
}
