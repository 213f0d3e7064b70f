package solver_test

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/randomproblem"
)

var (
	day, night = solver.SetOf(1), solver.SetOf(2)
	work       = day.Union(night)
	ann, all   = []int{0}, []int{0, 1, 2}
	week       = []int{0, 1, 2, 3, 4, 5, 6}
	shifts     = []solver.Pattern{{Starts: week, Sequence: []solver.Set{work}, Amount: 1}}
)

// example is the week that every worked example below scores.
func example(rule solver.Rule) (*solver.Problem, solver.Grid) {
	problem := &solver.Problem{
		Staff: []string{"Ann", "Bo", "Cy"}, Days: strings.Fields("Mon Tue Wed Thu Fri Sat Sun"),
		Values: []string{"rest", "day", "night"}, Rules: []solver.Rule{rule},
	}
	grid := solver.NewGrid(3, 7)
	for person, row := range []string{
		"DDND.D.",
		"D..DNN.",
		"......N",
	} {
		for d, cell := range row {
			grid[person][d] = solver.Value(strings.IndexRune(".DN", cell))
		}
	}
	return problem, grid
}

func balance(measure solver.Measure, members ...solver.Member) solver.Rule {
	return solver.Rule{Balances: []solver.Balance{{Patterns: shifts, Members: members, Measure: measure}}}
}

func TestWorkedExamples(t *testing.T) {
	fullTime := []solver.Member{{Person: 0, Share: 1}, {Person: 1, Share: 1}, {Person: 2, Share: 1}}
	atMostTwo := []solver.Total{{Of: "shifts", Patterns: shifts, Limits: []solver.Limit{{Staff: all, To: 6, Max: 2}}}}
	for name, c := range map[string]struct {
		rule  solver.Rule
		cost  float64 // at a weight of 10
		first string
	}{
		"a ban costs its amount in units": {
			solver.Rule{Scale: 60, Bans: []solver.Ban{{Staff: all, Why: "needs rest", Pattern: solver.Pattern{Starts: week[:6], Sequence: []solver.Set{night, day}, Amount: 90}}}},
			15, "Ann works night on Wed and day on Thu, but needs rest",
		},
		"5 and 4 shifts are 3 and 2 too many": {solver.Rule{Totals: atMostTwo}, 50, "Ann has 5 shifts from Mon to Sun, above the maximum of 2"},
		"squared they are 9 and 4":            {solver.Rule{Totals: atMostTwo, Penalty: solver.Quadratic}, 130, "Ann has 5"},
		"once they are 1 and 1":               {solver.Rule{Totals: atMostTwo, Penalty: solver.Once}, 20, "Ann has 5"},
		"a goal takes their sum":              {solver.Rule{Totals: atMostTwo, Goal: &solver.Goal{Met: 3, Unmet: 11}}, 2.5, "Ann has 5"},
		"an open minimum spares the run at the edge": {
			solver.Rule{Runs: []solver.Run{{Staff: all, Values: work, To: 6, Min: 2, Max: 3}}},
			20, "Ann works 4 days in a row from Mon to Thu, above the maximum of 3",
		},
		"a closed minimum binds on Bo's Monday and Cy's Sunday too": {
			solver.Rule{Runs: []solver.Run{{Staff: all, Values: work, To: 6, Min: 2, Max: 7, Closed: true}}},
			30, "Ann works a single day on Sat, below the minimum of 2",
		},
		"four nights have nobody": {
			solver.Rule{Covers: []solver.Cover{{Group: "charge", Staff: []int{0, 1}, Values: night, Days: week, Min: 1, Max: 2}}},
			40, "night on Mon has nobody with the skill charge, below the minimum of 1",
		},
		"Ann meets Bo on Monday and Thursday": {
			solver.Rule{Pairings: []solver.Pairing{{Others: []int{1, 2}, Shifts: []solver.Set{day, night}, Days: week}}},
			20, "Ann and Bo both work day on Mon",
		},
		"and is alone on her other three shifts": {
			solver.Rule{Pairings: []solver.Pairing{{Others: []int{1, 2}, Together: true, Shifts: []solver.Set{day, night}, Days: week}}},
			30, "Ann works day on Tue without Bo or Cy",
		},
		"5, 4 and 1 lie 14/3 from their mean": {balance(solver.Deviation, fullTime...), 46.66667, "scaled to full time, the load runs from 1 for Cy"},
		"and span 4":                          {balance(solver.Range, fullTime...), 40, "scaled to full time, the load runs from 1 for Cy to 5 for Ann; that is a range of 4"},
		// (6 ln 6 + 5 ln 5 + 2 ln 2) / (13 ln 13/3) = 1.0588...
		"and have an FW of 588": {balance(solver.Entropy, fullTime...), 5884.15, "scaled to full time"},
		"shares and carried amounts even them out": {
			balance(solver.Entropy, fullTime[0], solver.Member{Person: 1, Share: 0.8}, solver.Member{Person: 2, Share: 1, Carried: 4}), 0, "",
		},
	} {
		t.Run(name, func(t *testing.T) {
			c.rule.Level, c.rule.Weight = solver.Soft, 10
			report := solver.Evaluate(example(c.rule))
			if got := report.Score.Soft.Float(); got < c.cost-0.01 || got > c.cost+0.01 {
				t.Errorf("cost %v, want %v", got, c.cost)
			}
			if found := len(report.Violations) > 0; found != (c.first != "") || (found && !strings.HasPrefix(report.Violations[0].Message, c.first)) {
				t.Errorf("violations %+v, want the first to say %q", report.Violations, c.first)
			}
		})
	}
}

func TestOrderOfMerit(t *testing.T) {
	best := []solver.Score{{Soft: 1}, {Soft: solver.MaxCost}, {Uncovered: 1}, {Uncovered: 1 << 40}, {Hard: 1}}
	if !slices.IsSortedFunc(best, solver.Score.Compare) || best[4].Compare(best[0]) <= 0 {
		t.Error("a lower level outweighs a higher one")
	}
}

func TestViolationsAccountForTheWholeScore(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		problem := randomproblem.New(random, 4, 10, 3)
		report := solver.Evaluate(problem, randomproblem.Grid(random, problem))
		var explained solver.Cost
		for _, violation := range report.Violations {
			explained += violation.Cost
			if violation.Cost < 0 || violation.Message == "" {
				t.Errorf("seed %d: %+v", seed, violation)
			}
		}
		if explained != report.Score.Soft || (report.HardViolations() == 0) != report.Score.Legal() {
			t.Errorf("seed %d: %v and %d hard violations explain %v", seed, explained, report.HardViolations(), report.Score)
		}
	}
}

func TestAProblemSurvivesJSON(t *testing.T) {
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		problem := randomproblem.New(random, 4, 10, 3)
		data, err := json.Marshal(problem)
		var decoded solver.Problem
		if err != nil || json.Unmarshal(data, &decoded) != nil || !reflect.DeepEqual(problem, &decoded) {
			t.Fatalf("seed %d: %s came back as %+v (%v)", seed, data, decoded, err)
		}
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	for want, rule := range map[string]solver.Rule{
		"bans[0]: person 3 is not within":   {Bans: []solver.Ban{{Staff: []int{3}}}},
		"bans[0]: start 6 is not within":    {Bans: []solver.Ban{{Pattern: solver.Pattern{Starts: week, Sequence: []solver.Set{day, day}, Amount: 1}}}},
		"runs[0]: unknown values [3]":       {Runs: []solver.Run{{Values: solver.SetOf(3)}}},
		"covers[0]: minimum 2 is not":       {Covers: []solver.Cover{{Min: 2, Max: 1}}},
		"pairings[0]: a person is paired":   {Pairings: []solver.Pairing{{Others: ann}}},
		"balances[0]: a member needs":       {Balances: []solver.Balance{{Members: []solver.Member{{}}}}},
		"a goal must be soft":               {Goal: &solver.Goal{Unmet: 1}},
		"costs could pass 5e+12; use small": {Level: solver.Soft, Weight: 1 << 40, Bans: []solver.Ban{{Staff: all, Pattern: shifts[0]}}},
	} {
		problem, _ := example(rule)
		if err := problem.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAllowedBarsNoValueOfALegalRoster(t *testing.T) {
	barred := 0
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		problem := randomproblem.New(random, 2, 4, 3)
		grid := randomproblem.Grid(random, problem)
		for person, row := range problem.Allowed() {
			for d, allowed := range row {
				if !allowed.Has(grid[person][d]) {
					barred++
					if solver.Evaluate(problem, grid).Score.Legal() {
						t.Fatalf("seed %d: a legal roster has a barred value", seed)
					}
				}
			}
		}
	}
	if barred == 0 {
		t.Error("nothing was ever barred")
	}
}
