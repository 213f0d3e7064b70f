package ilp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// cbc runs the CBC solver as a process.
type cbc struct {
	path    string
	threads int
}

func findCBC(threads int) (cbc, error) {
	path, err := exec.LookPath("cbc")
	if err != nil {
		return cbc{}, fmt.Errorf("the ilp algorithm needs the CBC solver (the package coinor-cbc on Debian and Ubuntu): %w", err)
	}
	return cbc{path, threads}, nil
}

// job is one run of CBC.
type job struct {
	program   *program
	objective linear
	// start is a feasible value for each variable, or nil.
	start []float64
	nodes int64
	seed  int
	// increment is the least improvement that is worth a search.
	increment float64
	// plain turns off preprocessing.
	plain bool
	// stopAt, unless zero, is when CBC is to stop by itself.
	stopAt time.Time
	// killAt says when an interrupted CBC has had long enough to write its roster.
	killAt func() time.Time
}

// outcome is what a run found. Its zero value is a run that found nothing.
type outcome struct {
	// solution gives the variables' values by name, and is nil if there is none.
	solution map[string]float64
	// bound is, beside a solution, an objective that no other is below.
	bound float64
	// complete says that the whole tree was searched: the solution is optimal, or none exists.
	complete bool
	nodes    int64
}

const (
	modelFile, startFile, solutionFile = "model.lp", "start.txt", "solution.txt"
	// repeatable, added to the number of threads, makes CBC's parallel search deterministic.
	repeatable = 100
)

// run interrupts CBC when ctx ends, which makes it write the best solution that it has.
func (c cbc) run(ctx context.Context, j job) (outcome, error) {
	folder, err := os.MkdirTemp("", "wardrota-ilp-")
	if err != nil {
		return outcome{}, fmt.Errorf("no room for CBC's files: %w", err)
	}
	defer os.RemoveAll(folder)
	if err := j.writeFiles(folder); err != nil || ctx.Err() != nil {
		return outcome{}, err
	}
	var log tail
	command := exec.Command(c.path, c.arguments(j)...)
	command.Dir, command.Stdout, command.Stderr = folder, &log, &log
	err = supervise(ctx, command, j.killAt)
	cutShort := ctx.Err() != nil || (!j.stopAt.IsZero() && !time.Now().Before(j.stopAt))
	var solution []byte
	if err == nil {
		solution, err = os.ReadFile(filepath.Join(folder, solutionFile))
	}
	switch {
	case err == nil:
		return parseOutcome(string(solution), string(log), j.increment, cutShort), nil
	case cutShort:
		return outcome{}, nil
	default:
		return outcome{}, fmt.Errorf("CBC failed after %q: %w", log.lastLine(), err)
	}
}

func (j job) writeFiles(folder string) error {
	err := writeFile(filepath.Join(folder, modelFile), func(w io.Writer) error { return j.program.write(w, j.objective) })
	if err != nil || j.start == nil {
		return err
	}
	return writeFile(filepath.Join(folder, startFile), func(w io.Writer) error { return j.program.writeStart(w, j.objective, j.start) })
}

func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

func (c cbc) arguments(j job) []string {
	seed := strconv.Itoa(j.seed)
	arguments := []string{
		modelFile, "-maxNodes", strconv.FormatInt(j.nodes, 10), "-increment", number(j.increment),
		"-randomSeed", seed, "-randomCbcSeed", seed,
		// By default a hundred rounds of cuts go before the first branch, and gain next to nothing.
		"-passCuts", "5",
	}
	if c.threads > 1 {
		arguments = append(arguments, "-threads", strconv.Itoa(repeatable+min(c.threads, repeatable-1)))
	}
	if !j.stopAt.IsZero() {
		arguments = append(arguments, "-timeMode", "elapsed", "-seconds", number(max(time.Until(j.stopAt).Seconds(), 0)))
	}
	if j.plain {
		arguments = append(arguments, "-preprocess", "off")
	}
	if j.start != nil {
		arguments = append(arguments, "-mipstart", startFile)
	}
	return append(arguments, "-solve", "-solution", solutionFile)
}

// supervise runs a command to its end. When ctx ends it interrupts it, and later kills it.
func supervise(ctx context.Context, command *exec.Cmd, killAt func() time.Time) error {
	defer tieToParent(command)()
	if err := command.Start(); err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() { done <- command.Wait() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	if command.Process.Signal(os.Interrupt) == nil {
		select {
		case err := <-done:
			return err
		case <-time.After(time.Until(killAt())):
		}
	}
	_ = command.Process.Kill() // It fails only if the process has ended.
	return <-done
}

// tail keeps the end of a log, which has CBC's summary.
type tail []byte

func (t *tail) Write(data []byte) (int, error) {
	const kept = 1 << 14
	*t = append(*t, data...)
	*t = (*t)[max(len(*t)-kept, 0):]
	return len(data), nil
}

func (t tail) lastLine() string {
	text := strings.TrimSpace(string(t))
	return text[strings.LastIndexByte(text, '\n')+1:]
}

var (
	boundLine = regexp.MustCompile(`Lower bound: +(\S+)`)
	nodesLine = regexp.MustCompile(`Enumerated nodes: +(\d+)`)
)

// boundPrecision is that of the bound in CBC's summary.
const boundPrecision = 0.001

// parseOutcome believes no proof from a run that was cut short: CBC takes a linear program that it
// had no time to solve for an infeasible one.
func parseOutcome(solution, log string, increment float64, cutShort bool) (o outcome) {
	if match := nodesLine.FindStringSubmatch(log); match != nil {
		o.nodes, _ = strconv.ParseInt(match[1], 10, 64)
	}
	header, body, _ := strings.Cut(solution, "\n")
	status, objectiveText, _ := strings.Cut(header, " - objective value ")
	if status == "Infeasible" || status == "Integer infeasible" {
		o.complete = !cutShort
		return o
	}
	objective, err := strconv.ParseFloat(strings.TrimSpace(objectiveText), 64)
	if err != nil || strings.Contains(status, "no integer solution") {
		return o
	}
	o.solution, o.bound = map[string]float64{}, math.Inf(-1)
	for line := range strings.Lines(body) {
		// A line is an index, a name, a value and a cost, with "**" before it if out of bounds.
		if fields := strings.Fields(line); len(fields) >= 4 {
			o.solution[fields[len(fields)-3]], _ = strconv.ParseFloat(fields[len(fields)-2], 64)
		}
	}
	if status == "Optimal" && !cutShort {
		o.complete, o.bound = true, objective-increment
	} else if match := boundLine.FindStringSubmatch(log); match != nil {
		if bound, err := strconv.ParseFloat(match[1], 64); err == nil && bound < objective-increment {
			o.bound = bound - boundPrecision
		}
	}
	return o
}
