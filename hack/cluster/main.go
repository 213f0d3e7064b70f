// Command cluster starts throw-away Kubernetes clusters from the programs in bin/. Run it from the
// root of the repository, as the Makefile does.
//
//	cluster demo [-stay]      shows the operator on a control plane that needs no root
//	cluster real COMMAND ...  runs a command against a cluster with a real kubelet
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/go-logr/logr"
	"sigs.k8s.io/controller-runtime/pkg/log"
)

func main() {
	log.SetLogger(logr.Discard())
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:])
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "cluster:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, arguments []string) error {
	switch {
	case len(arguments) > 0 && arguments[0] == "demo":
		return runDemo(ctx, slices.Contains(arguments, "-stay"))
	case len(arguments) > 1 && arguments[0] == "real":
		return runReal(ctx, arguments[1:])
	default:
		return errors.New("usage: cluster demo [-stay] | cluster real COMMAND [ARGUMENT...]")
	}
}
