package wards

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/ward"
	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/anneal"
)

const (
	// publishingStepsPerCell make a fair roster, and take seconds for the largest ward.
	publishingStepsPerCell = 600
	// sickCallDay is the second Monday, so that a week is frozen and three can change.
	sickCallDay = 7
)

// repairs holds, by size, a function that makes the plan once.
var repairs sync.Map

// Repair compiles the ward of [FirstSolve] with a published roster, after several sick calls. Its
// problem prices changes, and a search should begin at its Start. The roster is the annealer's,
// so the problem changes when that does. Callers share one plan for each size.
func Repair(staff int) (*ward.Plan, error) {
	once, _ := repairs.LoadOrStore(staff, sync.OnceValues(func() (*ward.Plan, error) { return newRepair(staff) }))
	return once.(func() (*ward.Plan, error))()
}

func newRepair(staff int) (*ward.Plan, error) {
	first, err := FirstSolve(staff)
	if err != nil {
		return nil, err
	}
	result, err := anneal.Solve(context.Background(), first.Problem, solver.Options{Seed: 1, StepLimit: int64(publishingStepsPerCell * staff * days)})
	if err != nil {
		return nil, err
	}
	if !result.Score.Legal() || result.Score.Uncovered > 0 {
		return nil, fmt.Errorf("the roster to repair for %d staff has %s", staff, result.Score)
	}
	input := first.Input
	input.Published = first.Describe(result.Grid)
	input.Absences = sickCalls(input.Published, rand.New(rand.NewPCG(uint64(staff), 1)))
	return compile(input, calendar.Must(date(sickCallDay)).UTC().Add(12*time.Hour))
}

// sickCalls takes out, for two to five days, people who were to work in the next three.
func sickCalls(published *roster.Document, random *rand.Rand) (absences []v1alpha1.Away) {
	wanted := max(3, len(published.Staff)/12)
	for _, person := range random.Perm(len(published.Staff)) {
		row, from := published.Staff[person], sickCallDay+1+random.IntN(3)
		if row.Shifts[from] != "" && len(absences) < wanted {
			absences = append(absences, v1alpha1.Away{Staff: row.Name, From: date(from), To: date(from + 1 + random.IntN(4)), Reason: v1alpha1.AbsenceSick})
		}
	}
	return absences
}
