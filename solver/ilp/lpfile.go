package ilp

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/wardrota/wardrota/solver"
)

const termsPerLine = 6

// WriteLP writes the problem's model in the CPLEX LP format. The variable x_P_D_V is 1 when person
// P has value V on day D, all counted from zero; a cell with one allowed value has no variable. The
// objective is the soft cost, plus for each unfilled place a weight that is above any such cost.
func WriteLP(w io.Writer, problem *solver.Problem) error {
	if err := problem.Validate(); err != nil {
		return err
	}
	m, err := newModel(problem, solver.Soft, func() bool { return false })
	if err != nil {
		return err
	}
	return m.write(w, m.inOrderOfMerit())
}

// write states the objective's constant as a multiple of the variable "one", since readers of the
// format differ on constants.
func (p *program) write(w io.Writer, objective linear) error {
	out := bufio.NewWriter(w)
	objective = objective.merged()
	fmt.Fprintf(out, "Minimize\n cost: %s one", number(objective.constant))
	p.writeTerms(out, objective.terms)
	fmt.Fprint(out, "\nSubject To\n unit: one = 1\n")
	if p.contradictory {
		fmt.Fprint(out, " contradiction: one = 0\n")
	}
	for i, r := range p.rows {
		fmt.Fprintf(out, " r%d:", i)
		p.writeTerms(out, r.terms)
		relation := "<="
		if r.equal {
			relation = "="
		}
		fmt.Fprintf(out, " %s %s\n", relation, number(-r.constant))
	}
	used := p.used(objective)
	fmt.Fprint(out, "Bounds\n 0 <= one <= 1\n")
	for i, v := range p.variables {
		if used[i] {
			fmt.Fprintf(out, " %s <= %s <= %s\n", number(v.least), v.name, number(v.most))
		}
	}
	fmt.Fprint(out, "Generals\n one\n")
	for i, v := range p.variables {
		if used[i] && v.whole {
			fmt.Fprintf(out, " %s\n", v.name)
		}
	}
	fmt.Fprint(out, "End\n")
	return out.Flush()
}

func (p *program) used(objective linear) []bool {
	used := make([]bool, len(p.variables))
	for _, t := range objective.terms {
		used[t.variable] = true
	}
	for _, r := range p.rows {
		for _, t := range r.terms {
			used[t.variable] = true
		}
	}
	return used
}

func (p *program) writeTerms(out *bufio.Writer, terms []term) {
	for i, t := range terms {
		if i > 0 && i%termsPerLine == 0 {
			fmt.Fprint(out, "\n ")
		}
		sign := " + "
		if t.factor < 0 {
			sign, t.factor = " - ", -t.factor
		}
		fmt.Fprint(out, sign)
		if t.factor != 1 {
			fmt.Fprint(out, number(t.factor)+" ")
		}
		fmt.Fprint(out, p.variables[t.variable].name)
	}
}

// writeStart writes values as CBC writes a solution, which is how it reads a start. It needs even the
// continuous ones: it takes zero for any that its preprocessing finds to be whole.
func (p *program) writeStart(w io.Writer, objective linear, values []float64) error {
	out := bufio.NewWriter(w)
	fmt.Fprint(out, "0 one 1\n")
	used := p.used(objective.merged())
	for i, v := range p.variables {
		if used[i] {
			fmt.Fprintf(out, "%d %s %s\n", i+1, v.name, number(values[i]))
		}
	}
	return out.Flush()
}

func number(x float64) string {
	if x == 0 {
		return "0" // never "-0"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
