package main

import (
	"os"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

// limitMallocArenas starts the program again if the C library would use up a limit on addresses, as `ulimit -v` sets.
//
// The command calls no C. But pflag imports package net, so a build with cgo links the C library, which reserves
// 64 MiB of addresses for each thread. Only a variable that it reads at the start of a program can stop that.
func limitMallocArenas() {
	const variable, unlimited = "MALLOC_ARENA_MAX", ^uint64(0)
	var limit syscall.Rlimit
	if runtime.NumCgoCall() == 0 || os.Getenv(variable) == "1" || syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur == unlimited {
		return
	}
	if self, err := os.Executable(); err == nil {
		others := slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, variable+"=") })
		_ = syscall.Exec(self, os.Args, append(others, variable+"=1")) // if that fails, go on as it is
	}
}
