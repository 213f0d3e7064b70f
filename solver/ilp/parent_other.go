//go:build !linux

package ilp

import "os/exec"

// tieToParent does nothing: only Linux ends a process with its parent.
func tieToParent(*exec.Cmd) (release func()) { return func() {} }
