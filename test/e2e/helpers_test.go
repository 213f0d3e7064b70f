//go:build e2e

// Package e2e_test drives the chart and the image with helm, kubectl and wardrota, as a user would.
// `make e2e` runs it from the root of the repository, in a cluster with a real kubelet.
package e2e_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/wardrota/wardrota/internal/calendar"
	"github.com/wardrota/wardrota/internal/roster"
)

// shell runs commands in one namespace, which enforces the restricted Pod Security level.
type shell struct {
	*testing.T
	namespace string
}

func inNamespace(t *testing.T, name string) shell {
	t.Helper()
	s := shell{t, name}
	s.pipe(`{"apiVersion": "v1", "kind": "Namespace", "metadata": {"name": "`+name+`", "labels": {"pod-security.kubernetes.io/enforce": "restricted"}}}`, "kubectl apply -f -")
	t.Cleanup(func() {
		if t.Failed() {
			state, _ := s.try("", "kubectl get wardrota,jobs,pods,events -o wide")
			log, _ := shell{t, "wardrota-system"}.try("", "kubectl logs deployment/wardrota-operator --tail=40")
			t.Log(state, log)
		}
	})
	return s
}

func (s shell) try(input, line string, more ...string) (string, error) {
	words := append(strings.Fields(line), more...)
	if words[0] != "wardrota" || words[1] == "get" {
		words = append(words, "--namespace", s.namespace)
	}
	command := exec.Command(words[0], words[1:]...)
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(input), &stderr
	output, err := command.Output()
	if err != nil {
		output = append(output, stderr.Bytes()...)
	}
	return string(output), err
}

func (s shell) pipe(input, line string) string {
	s.Helper()
	output, err := s.try(input, line)
	if err != nil {
		s.Fatalf("%s: %v\n%s", line, err, output)
	}
	return output
}

func (s shell) run(line string) string {
	s.Helper()
	return s.pipe("", line)
}

// await repeats a command until its output matches, and returns that output.
func (s shell) await(pattern, line string, more ...string) (output string) {
	s.Helper()
	for deadline := time.Now().Add(6 * time.Minute); time.Now().Before(deadline); time.Sleep(300 * time.Millisecond) {
		if output, _ = s.try("", line, more...); regexp.MustCompile(pattern).MatchString(output) {
			return output
		}
	}
	s.Fatalf("%s never matched %q:\n%s", line, pattern, output)
	return ""
}

func (s shell) awaitReady(object string) {
	s.Helper()
	s.run("kubectl wait --for=condition=Ready --timeout=6m " + object)
}

func (s shell) awaitCondition(request, pattern string) {
	s.Helper()
	s.await(pattern, "kubectl get rosterrequest "+request, "-o", `jsonpath={.status.conditions[?(@.type=="Ready")]['reason','message']}`)
}

// roster also holds the roster to be legal and fully covered.
func (s shell) roster(name string) *roster.Document {
	s.Helper()
	var document roster.Document
	if err := json.Unmarshal([]byte(s.run("wardrota get -o json "+name)), &document); err != nil || document.HardViolations > 0 || document.Uncovered > 0 {
		s.Fatalf("%+v (%v)", document, err)
	}
	return &document
}

// sample returns the path of a sample whose dates are moved by whole weeks, so that ward 7b's
// period begins next Monday and no test expires.
func (s shell) sample(name string) string {
	s.Helper()
	content, err := os.ReadFile(filepath.Join("config", "samples", name))
	shift := calendar.Of(time.Now()).Monday() + 7 - calendar.Must("2027-03-15")
	moved := regexp.MustCompile(`\d{4}-\d{2}-\d{2}`).ReplaceAllStringFunc(string(content), func(date string) string { return (calendar.Must(date) + shift).String() })
	path := filepath.Join(s.TempDir(), name)
	if err != nil || os.WriteFile(path, []byte(moved), 0o600) != nil {
		s.Fatal("cannot copy", name, err)
	}
	return path
}

// applySmall applies a request for one shift a day among three people, with further fields of its spec.
func (s shell) applySmall(name, fields string) {
	s.Helper()
	s.pipe(`
apiVersion: rostering.wardrota.io/v1alpha1
kind: RosterRequest
metadata: {name: `+name+`}
spec:
  period: {start: "`+(calendar.Of(time.Now())+7).String()+`", days: 7}
  ward:
    shifts: [{name: day, start: "08:00", end: "16:00"}]
    staff: [{name: a}, {name: b}, {name: c}]
    cover: [{shift: day, min: 1, max: 1}]
    fairness: [{name: fair, of: Shifts}]
  `+fields, "kubectl apply -f -")
}
