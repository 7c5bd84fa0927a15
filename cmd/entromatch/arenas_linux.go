package main

import (
	"os"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

// limitMallocArenas re-executes the program with MALLOC_ARENA_MAX=1 if it is built with cgo and its address
// space is limited, as by `ulimit -v`. Otherwise it does nothing.
//
// The command calls no C. But pflag imports package net, so a build with cgo links the C library, whose
// malloc reserves 64 MiB of address space for each thread. Only this environment variable prevents that,
// and the C library reads it only when a program starts.
func limitMallocArenas() {
	const variable, unlimited = "MALLOC_ARENA_MAX", ^uint64(0)
	var limit syscall.Rlimit
	// With cgo, the runtime has made a cgo call before main starts, so a count of 0 means a build without it.
	if runtime.NumCgoCall() == 0 || os.Getenv(variable) == "1" ||
		syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur == unlimited {
		return
	}
	if self, err := os.Executable(); err == nil {
		others := slices.DeleteFunc(os.Environ(), func(setting string) bool {
			return strings.HasPrefix(setting, variable+"=")
		})
		_ = syscall.Exec(self, os.Args, append(others, variable+"=1")) // if Exec fails, this process carries on
	}
}
