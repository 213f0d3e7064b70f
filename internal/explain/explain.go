// Package explain says who could take a shift and at what cost, and why the others cannot.
package explain

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/text"
	"github.com/wardrota/wardrota/solver"
)

// Roster is what a question is about. Its period is the problem's days from First to before End.
type Roster struct {
	Problem    *solver.Problem
	Grid       solver.Grid
	First, End int
	// People finds the problem's staff by what is typed for them.
	People *text.Names
}

// Question is as it was typed.
type Question struct {
	Date, Shift string
	// Staff are those to ask about. With none, it is everyone who is not on the shift.
	Staff []string
	// InsteadOf is someone to take off the shift first.
	InsteadOf string
}

// Answer is the output of -o json and -o yaml.
type Answer struct {
	Date  string `json:"date"`
	Shift string `json:"shift"`
	// Working are those on the shift, once those in Without are taken off it.
	Working []string `json:"working"`
	Without []string `json:"without,omitempty"`
	// Gaps say where the shift is below its minimum cover.
	Gaps []string `json:"gaps,omitempty"`
	// Candidates come best first.
	Candidates []Candidate `json:"candidates"`
}

// Candidate is what would follow if one person took the shift, and nothing else changed.
type Candidate struct {
	Staff string `json:"staff"`
	// Has is the shift that the person would give up, or rest.
	Has      string `json:"has"`
	Possible bool   `json:"possible"`
	// Cost and Uncovered are what the roster's would rise by.
	Cost      float64 `json:"cost"`
	Uncovered int64   `json:"uncovered"`
	// Obstacles are the hard rules in the way, and Effects all else that would change.
	Obstacles []Reason `json:"obstacles,omitempty"`
	Effects   []Reason `json:"effects,omitempty"`
}

// Reason is what would become of one rule.
type Reason struct {
	Rule string  `json:"rule"`
	Cost float64 `json:"cost,omitempty"`
	// Causes are the violations that would be new, and Ends those that would be gone.
	Causes []string `json:"causes,omitempty"`
	Ends   []string `json:"ends,omitempty"`
}

type inquiry struct {
	Roster
	day   int
	shift solver.Value
}

// Ask takes the shifts that absences bar as given up already, since they will not be worked.
func (r Roster) Ask(question Question) (*Answer, error) {
	in := inquiry{Roster: r}
	shift, err := text.NewNames(r.Problem.Values...).Find("shift", question.Shift)
	if err != nil {
		return nil, fmt.Errorf("--shift: %w", err)
	}
	in.shift, in.Grid = solver.Value(slices.Index(r.Problem.Values, shift)), r.Grid.Clone()
	if in.day, err = r.findDay(question.Date); err != nil {
		return nil, fmt.Errorf("--date: %w", err)
	}
	if err := in.takeOff(question.InsteadOf); err != nil {
		return nil, fmt.Errorf("--instead-of: %w", err)
	}
	in.vacateAbsences()
	asked, err := in.findStaff(question.Staff)
	if err != nil {
		return nil, fmt.Errorf("--staff: %w", err)
	}
	answer := in.describeShift(r.Grid)
	for person, name := range r.Problem.Staff {
		isFree := r.Grid[person][in.day] != in.shift && in.Grid[person][in.day] != in.shift
		if slices.Contains(asked, name) || (len(asked) == 0 && isFree) {
			answer.Candidates = append(answer.Candidates, in.consider(person))
		}
	}
	slices.SortStableFunc(answer.Candidates, byMerit)
	return answer, nil
}

// byMerit is the order of merit of rosters.
func byMerit(a, b Candidate) int {
	if !a.Possible || !b.Possible {
		return min(len(a.Obstacles), 1) - min(len(b.Obstacles), 1)
	}
	return cmp.Or(cmp.Compare(a.Uncovered, b.Uncovered), cmp.Compare(a.Cost, b.Cost))
}

// findDay takes any spelling that fits just one day of the period.
func (r Roster) findDay(typed string) (int, error) {
	days := r.Problem.Days[r.First:r.End]
	if at := slices.Index(days, typed); at >= 0 {
		return r.First + at, nil
	}
	var fitting []string
	for _, day := range days {
		date, err := time.Parse(time.DateOnly, day)
		_, notNumber := strconv.ParseUint(typed, 10, 16)
		if err == nil && notNumber != nil && slices.ContainsFunc(text.DateOrders, func(order text.DateOrder) bool {
			written, isDate := text.ParseDate(typed, order)
			return isDate && written.Fits(date)
		}) {
			fitting = append(fitting, day)
		}
	}
	switch len(fitting) {
	case 0:
		return 0, fmt.Errorf("%s is not a day of the period, %s to %s", text.Quote(typed), days[0], days[len(days)-1])
	case 1:
		return r.First + slices.Index(days, fitting[0]), nil
	default:
		return 0, fmt.Errorf("%s could be any of %s; write it as one of these", text.Quote(typed), text.List(fitting))
	}
}

func (in inquiry) findStaff(typed []string) (names []string, err error) {
	for _, one := range typed {
		name, err := in.People.Find("person", one)
		if err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

func (in inquiry) vacateAbsences() {
	// A ward may give a rule of its own the same name, but this one comes first.
	at := slices.IndexFunc(in.Problem.Rules, func(rule solver.Rule) bool { return rule.Name == roster.RuleAbsence })
	if at < 0 {
		return
	}
	for _, ban := range in.Problem.Rules[at].Bans {
		for _, day := range ban.Pattern.Starts {
			if cell := &in.Grid[ban.Staff[0]][day]; ban.Pattern.Sequence[0].Has(*cell) {
				*cell = solver.Rest
			}
		}
	}
}

func (in inquiry) takeOff(typed string) error {
	if typed == "" {
		return nil
	}
	if in.shift == solver.Rest {
		return errors.New("it needs a shift that is worked")
	}
	name, err := in.People.Find("person", typed)
	if err != nil {
		return err
	}
	cell := &in.Grid[slices.Index(in.Problem.Staff, name)][in.day]
	if *cell != in.shift {
		return fmt.Errorf("%s does not work %s on %s", name, in.Problem.Values[in.shift], in.Problem.Days[in.day])
	}
	*cell = solver.Rest
	return nil
}

func (in inquiry) describeShift(given solver.Grid) *Answer {
	answer := &Answer{Date: in.Problem.Days[in.day], Shift: in.Problem.Values[in.shift], Working: []string{}, Candidates: []Candidate{}}
	for person, name := range in.Problem.Staff {
		if in.Grid[person][in.day] == in.shift {
			answer.Working = append(answer.Working, name)
		} else if given[person][in.day] == in.shift {
			answer.Without = append(answer.Without, name)
		}
	}
	for _, v := range solver.Evaluate(in.Problem, in.Grid).Violations {
		if v.Level == solver.Staffing && v.From == in.day && v.Cover != nil && v.Cover.Values.Has(in.shift) {
			answer.Gaps = append(answer.Gaps, v.Message)
		}
	}
	return answer
}

func (in inquiry) consider(person int) Candidate {
	candidate := Candidate{Staff: in.Problem.Staff[person], Has: in.Problem.Values[in.Grid[person][in.day]]}
	var cost solver.Cost
	for _, effect := range solver.Effects(in.Problem, in.Grid, person, in.day, in.shift) {
		rule := &in.Problem.Rules[effect.Rule]
		reason := Reason{Rule: rule.Name, Cost: effect.Cost.Float(), Causes: messages(effect.Added), Ends: messages(effect.Removed)}
		cost += effect.Cost
		switch {
		// A rule that is broken already is no obstacle to a change that breaks it less.
		case rule.Level == solver.Hard && len(effect.Added) > 0 && effect.Units >= 0:
			candidate.Obstacles = append(candidate.Obstacles, Reason{Rule: rule.Name, Causes: reason.Causes})
		case rule.Level != solver.Soft || effect.Cost != 0:
			candidate.Effects = append(candidate.Effects, reason)
		}
		if rule.Level == solver.Staffing {
			candidate.Uncovered += int64(effect.Units)
		}
	}
	candidate.Possible, candidate.Cost = len(candidate.Obstacles) == 0, cost.Float()
	return candidate
}

func messages(violations []solver.Violation) (list []string) {
	for _, violation := range violations {
		list = append(list, violation.Message)
	}
	return list
}
