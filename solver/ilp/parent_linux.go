package ilp

import (
	"os/exec"
	"runtime"
	"syscall"
)

// tieToParent makes the kernel end the command if this process is killed. The tie is to the thread
// that starts it, which is therefore held until release is called.
func tieToParent(command *exec.Cmd) (release func()) {
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	runtime.LockOSThread()
	return runtime.UnlockOSThread
}
