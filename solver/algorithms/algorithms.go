// Package algorithms finds an algorithm by its name.
package algorithms

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/anneal"
	"github.com/wardrota/wardrota/solver/auto"
	"github.com/wardrota/wardrota/solver/colgen"
	"github.com/wardrota/wardrota/solver/cp"
	"github.com/wardrota/wardrota/solver/dpsomo"
	"github.com/wardrota/wardrota/solver/fuzzypso"
	"github.com/wardrota/wardrota/solver/genetic"
	"github.com/wardrota/wardrota/solver/ilp"
	"github.com/wardrota/wardrota/solver/mapa"
	"github.com/wardrota/wardrota/solver/pso"
)

// Default is the name of the algorithm for those who don't choose.
const Default = "auto"

type entry struct {
	solve           solver.Algorithm
	checkParameters func(map[string]string) error
}

var byName = map[string]entry{
	Default:     {auto.Solve, auto.CheckParameters},
	"anneal":    {anneal.Solve, anneal.CheckParameters},
	"colgen":    {colgen.Solve, colgen.CheckParameters},
	"cp":        {cp.Solve, cp.CheckParameters},
	"dpsomo":    {dpsomo.Solve, dpsomo.CheckParameters},
	"fuzzy-pso": {fuzzypso.Solve, fuzzypso.CheckParameters},
	"genetic":   {genetic.Solve, genetic.CheckParameters},
	"ilp":       {ilp.Solve, ilp.CheckParameters},
	"mapa":      {mapa.Solve, mapa.CheckParameters},
	"pso":       {pso.Solve, pso.CheckParameters},
}

// Names lists the algorithms in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(byName)) }

// Lookup returns the algorithm with this name, provided that it takes these parameters.
func Lookup(name string, parameters map[string]string) (solver.Algorithm, error) {
	found, exists := byName[name]
	if !exists {
		return nil, fmt.Errorf("this version has no algorithm %q; it has %s", name, strings.Join(Names(), ", "))
	}
	if err := found.checkParameters(parameters); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return found.solve, nil
}
