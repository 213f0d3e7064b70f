package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

func runDemo(ctx context.Context, stay bool) (err error) {
	c, err := newCluster()
	if err != nil {
		return err
	}
	defer func() {
		if err = c.stop(err); err == nil {
			err = os.RemoveAll(c.dir)
		}
	}()
	fmt.Println("Starting etcd, an API server, the Job controller, a stand-in node and the operator...")
	c.environment.CRDDirectoryPaths = []string{"config/crd"}
	if err := c.start("job,garbagecollector,serviceaccount,namespace"); err != nil {
		return err
	}
	stopNode, err := startStandInNode(ctx, c)
	if err != nil {
		return err
	}
	defer stopNode()
	if err := errors.Join(c.daemon("wardrota", "operator", "--worker-image=localhost/wardrota:dev"), copySamples(c.dir, time.Now())); err != nil {
		return err
	}

	for _, line := range []string{
		"kubectl apply -f ward-7b.yaml",
		"kubectl wait --for=condition=Ready rosterrequest/ward-7b-spring --timeout=3m",
		"wardrota get ward-7b-spring",
		"kubectl apply -f sick-call.yaml",
		"kubectl wait --for=condition=Ready absence --all --timeout=3m",
		"wardrota get ward-7b-spring",
		"kubectl get wardrota",
	} {
		if err := show(ctx, c.dir, line); err != nil {
			return err
		}
	}
	if !stay {
		fmt.Println("\nTo keep the cluster up and try it yourself: make demo STAY=1")
		return nil
	}
	fmt.Printf("\nThe cluster stays up until you press Ctrl-C. In another terminal:\n\n  export KUBECONFIG=%s PATH=%s:$PATH\n  cd %s\n", c.file("kubeconfig"), c.bin, c.dir)
	<-ctx.Done()
	return nil
}

func show(ctx context.Context, dir, line string) error {
	fmt.Printf("\n$ %s\n", line)
	words := strings.Fields(line)
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Dir, command.Stdout, command.Stderr = dir, os.Stdout, os.Stderr
	return command.Run()
}

var datePattern = regexp.MustCompile(`\d{4}-\d{2}-\d{2}`)

// copySamples moves the samples' dates by whole weeks, so that the roster begins next Monday.
func copySamples(dir string, now time.Time) error {
	const week = 7 * 24 * time.Hour
	sampleStart := time.Date(2027, time.March, 15, 0, 0, 0, 0, time.UTC)
	// The zero time is a Monday, so this rounds down to one.
	shift := now.UTC().Truncate(week).Add(week).Sub(sampleStart)
	for _, name := range []string{"ward-7b.yaml", "sick-call.yaml", "schedule.yaml"} {
		content, err := os.ReadFile(filepath.Join("config", "samples", name))
		if err != nil {
			return err
		}
		moved := datePattern.ReplaceAllStringFunc(string(content), func(text string) string {
			date, _ := time.Parse(time.DateOnly, text)
			return date.Add(shift).Format(time.DateOnly)
		})
		if err := os.WriteFile(filepath.Join(dir, name), []byte(moved), 0o600); err != nil {
			return err
		}
	}
	return nil
}
