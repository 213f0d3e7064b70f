//go:build unix

package ilp_test

import (
	"context"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/ilp"
)

// fakeCBC puts a shell script first on the PATH as cbc, and checks at the end that it left no
// temporary file. It returns a file that the script knows as $NOTE.
func fakeCBC(t *testing.T, script string) (note string) {
	t.Helper()
	bin, temporary := t.TempDir(), t.TempDir()
	if err := os.WriteFile(filepath.Join(bin, "cbc"), []byte("#!/bin/sh\n"+script), 0o755); err != nil {
		t.Fatal(err)
	}
	note = filepath.Join(bin, "note")
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	t.Setenv("TMPDIR", temporary)
	t.Setenv("NOTE", note)
	t.Cleanup(func() {
		if left, _ := os.ReadDir(temporary); len(left) > 0 {
			t.Errorf("left %v behind", left)
		}
	})
	return note
}

// cancelOnceStarted solves until the script has noted its process id, which must be gone afterwards.
func cancelOnceStarted(t *testing.T, note string) solver.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var pid int
	result := solve(ctx, t, oneADay(), solver.Options{TimeLimit: time.Minute, Progress: func(solver.Result) {
		text, _ := os.ReadFile(note)
		if pid, _ = strconv.Atoi(strings.TrimSpace(string(text))); pid != 0 {
			cancel()
		}
	}})
	if pid == 0 || syscall.Kill(pid, 0) == nil {
		t.Errorf("process %d never ran, or still does", pid)
	}
	return result
}

func TestCancellationCollectsCBCsRoster(t *testing.T) {
	note := fakeCBC(t, `
trap 'printf "Stopped on iterations - objective value 3\n 1 x_0_0_1 1 0\n" > solution.txt; exit' INT
echo $$ > "$NOTE"
while :; do sleep 0.05; done`)
	if result := cancelOnceStarted(t, note); result.Stop != solver.StopCancelled || result.Grid[0][0] != 1 {
		t.Errorf("got %+v", result)
	}
}

func TestACBCThatWillNotStopIsKilled(t *testing.T) {
	note := fakeCBC(t, `trap '' INT; echo $$ > "$NOTE"; exec sleep 600`)
	if result := cancelOnceStarted(t, note); result.Stop != solver.StopCancelled || result.Score.Uncovered != 4 {
		t.Errorf("got %+v", result)
	}
}

func TestACrashIsTriedAgainAndThenReported(t *testing.T) {
	note := fakeCBC(t, `echo "$@" >> "$NOTE"; echo "out of memory"; exit 3`)
	if _, err := ilp.Solve(t.Context(), oneADay(), solver.Options{}); err == nil || !strings.Contains(err.Error(), "out of memory") {
		t.Errorf("got %v", err)
	}
	if calls, _ := os.ReadFile(note); strings.Count(string(calls), "\n") != 2 || strings.Count(string(calls), "-preprocess off") != 1 {
		t.Errorf("the calls were\n%s", calls)
	}
}

func TestAMissingCBCIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := ilp.Solve(t.Context(), oneADay(), solver.Options{}); err == nil || !strings.Contains(err.Error(), "coinor-cbc") {
		t.Errorf("got %v", err)
	}
}
