// Command wardrota is the operator, the worker in its Jobs, and the command line.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/wardrota/wardrota/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for the best roster so far; a second ends the program at once.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Run(ctx, os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}, operatorCommand()))
}
