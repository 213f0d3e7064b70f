//go:build !linux

package main

import (
	"context"
	"errors"
)

func runReal(context.Context, []string) error { return errors.New("a real kubelet needs Linux") }
