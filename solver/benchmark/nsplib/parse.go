package nsplib

import (
	"fmt"
	"io"
	"strings"

	"github.com/wardrota/wardrota/solver/benchmark/internal/draft"
	"github.com/wardrota/wardrota/solver/benchmark/internal/text"
)

// instanceFile is a .nsp file. Its tables are by day and shift, the last shift being the day off.
type instanceFile struct {
	days, shifts int
	cover        [][]int
	// costs has a table for each nurse.
	costs [][][]int
}

// caseFile is a .gen file.
type caseFile struct {
	worked, workingRun bounds
	// runs and totals are by shift.
	runs, totals []bounds
}

type bounds struct{ min, max int64 }

func parseInstance(r io.Reader) (instanceFile, error) {
	n, err := scan(r)
	if err != nil {
		return instanceFile{}, err
	}
	if n.onFirstLine == 2 {
		n.At(n.lines[0], "an instance begins with nurses, days and shifts; two numbers begin a case file")
	}
	nurses := n.next("the number of nurses", 1, draft.MaxStaff)
	file := instanceFile{
		days:   n.next("the number of days", 1, draft.MaxDays),
		shifts: n.next("the number of shifts, with the day off,", 2, draft.MaxShifts+1),
	}
	file.cover = n.table("the cover", file.days, file.shifts)
	for nurse := 1; nurse <= nurses && n.Err == nil; nurse++ {
		file.costs = append(file.costs, n.table(fmt.Sprintf("a cost of nurse %d", nurse), file.days, file.shifts))
	}
	return file, n.end(fmt.Sprintf("the costs of its %d nurses", nurses))
}

func parseCase(r io.Reader, instance instanceFile) (caseFile, error) {
	n, err := scan(r)
	if err != nil {
		return caseFile{}, err
	}
	if n.onFirstLine == 3 {
		n.At(n.lines[0], "a case file begins with days and shifts; three numbers begin an instance")
	}
	days, shifts := n.next("the number of days", 1, text.MaxNumber), n.next("the number of shifts", 1, text.MaxNumber)
	if days != instance.days || shifts != instance.shifts {
		n.At(n.line, "%w: it has %d days and %d shifts, and the instance %d and %d",
			ErrMismatch, days, shifts, instance.days, instance.shifts)
	}
	file := caseFile{worked: n.bounds("number of shifts worked"), workingRun: n.bounds("run of working days")}
	for shift := 1; shift <= instance.shifts; shift++ {
		file.runs = append(file.runs, n.bounds(fmt.Sprintf("run of shift %d", shift)))
		file.totals = append(file.totals, n.bounds(fmt.Sprintf("total of shift %d", shift)))
	}
	return file, n.end(fmt.Sprintf("the limits of its %d shifts", shifts))
}

// numbers reads a file word by word, however its lines are broken.
type numbers struct {
	text.Fault
	// words are those still to be read, and lines says where each stands.
	words       []string
	lines       []int
	onFirstLine int
	// line is that of the last word read.
	line int
}

func scan(r io.Reader) (*numbers, error) {
	content, err := text.Read(r)
	n := &numbers{line: 1}
	for number, line := range text.Lines(content) {
		for word := range strings.FieldsSeq(line) {
			n.words, n.lines = append(n.words, word), append(n.lines, number)
		}
		if n.onFirstLine == 0 {
			n.onFirstLine = len(n.words)
		}
	}
	return n, err
}

func (n *numbers) next(what string, least, most int) int {
	if len(n.words) == 0 {
		n.At(n.line, "the file ends where %s should follow", what)
		return least
	}
	word := n.words[0]
	n.line, n.words, n.lines = n.lines[0], n.words[1:], n.lines[1:]
	return n.Whole(n.line, word, what, least, most)
}

func (n *numbers) table(what string, days, shifts int) (table [][]int) {
	for day := 0; day < days && n.Err == nil; day++ {
		row := make([]int, shifts)
		for shift := range row {
			row[shift] = n.next(what, 0, text.MaxNumber)
		}
		table = append(table, row)
	}
	return table
}

func (n *numbers) bounds(what string) bounds {
	least := n.next("the minimum "+what, 0, text.MaxNumber)
	return bounds{int64(least), int64(n.next("the maximum "+what, least, text.MaxNumber))}
}

func (n *numbers) end(after string) error {
	if len(n.words) > 0 {
		n.At(n.lines[0], "the file goes on with %.40q after %s", n.words[0], after)
	}
	return n.Err
}
