package main

import (
	"errors"
	"log"
	"math"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"golang.org/x/sys/cpu"
	"golang.org/x/sys/unix"
)

// fault makes a system call fail if one of its arguments, masked, has a value.
type fault struct {
	call                  uint32
	errno                 syscall.Errno
	argument, mask, value uint32
}

var faults = map[string]fault{
	"close-stdout": {call: unix.SYS_CLOSE, errno: unix.EIO, mask: math.MaxUint32, value: 1},
	"no-sync":      {call: unix.SYS_FSYNC, errno: unix.EINVAL},
	"bad-sync":     {call: unix.SYS_FSYNC, errno: unix.EIO},
	"bad-copy":     {call: unix.SYS_PWRITE64, errno: unix.EIO},
	"no-allocate":  {call: unix.SYS_FALLOCATE, errno: unix.EOPNOTSUPP},
	"no-link":      {call: unix.SYS_LINKAT, errno: unix.EPERM},
	"no-unnamed": {
		call: unix.SYS_OPENAT, errno: unix.EOPNOTSUPP, argument: 2, mask: unix.O_TMPFILE, value: unix.O_TMPFILE,
	},
}

func init() { programs["with-faults"] = withFaults }

// withFaults is the program "with-faults FAULT,... COMMAND...". It simulates file systems that fail or lack
// a feature.
func withFaults() {
	const load, and = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_ALU | unix.BPF_AND | unix.BPF_K
	const ifEqual, answer = unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, unix.BPF_RET | unix.BPF_K
	arguments := uint32(16) // where the low half of the first one is in struct seccomp_data
	if cpu.IsBigEndian {
		arguments += 4
	}
	var filter []unix.SockFilter
	for name := range strings.SplitSeq(os.Args[1], ",") {
		if f, ok := faults[name]; ok {
			filter = append(filter, []unix.SockFilter{
				{Code: load}, {Code: ifEqual, K: f.call, Jf: 4},
				{Code: load, K: arguments + 8*f.argument}, {Code: and, K: f.mask}, {Code: ifEqual, K: f.value, Jf: 1},
				{Code: answer, K: unix.SECCOMP_RET_ERRNO | uint32(f.errno)},
			}...)
		} else if name != "none" {
			log.Fatal("no such fault: ", name)
		}
	}
	filter = append(filter, unix.SockFilter{Code: answer, K: unix.SECCOMP_RET_ALLOW})
	program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	path, err := exec.LookPath(os.Args[2])
	runtime.LockOSThread() // the filter is this thread's, which the command then starts from
	err = errors.Join(err, unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0))
	_, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER,
		uintptr(unsafe.Pointer(&program)))
	if errno != 0 || err != nil {
		log.Fatal(errno, err)
	}
	log.Fatal(syscall.Exec(path, slices.Clone(os.Args[2:]), os.Environ()))
}

// skipUnless skips the test where a command fails.
func skipUnless(t *testing.T, command ...string) {
	t.Helper()
	if said, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
		t.Skipf("%s: %v: %s", command[0], err, said)
	}
}

func needFaults(t *testing.T) { skipUnless(t, "with-faults", "none", "entromatch", "--version") }
