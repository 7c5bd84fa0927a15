package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"
)

// Room returns how many more bytes the process may use. On Linux it goes by the machine, the
// control groups of a container or a cluster job, and ulimit. Elsewhere it knows only the size of an address.
func Room() int64 {
	var c cLibrary
	if runtime.NumCgoCall() > 0 { // a program that links cgo makes a call as it starts
		const blocked = 4 // threads that wait in system calls, and the runtime's own
		c.threads = int64(runtime.GOMAXPROCS(0)) + blocked
		if os.Getenv("MALLOC_ARENA_MAX") != "1" {
			c.arenaSize = 64 << 20
		}
	}
	return roomIn(os.DirFS("/"), c)
}

// cLibrary says how many threads the C library may come to start. Each takes a stack, and
// arenaSize bytes of addresses for malloc. Without cgo it starts none.
type cLibrary struct{ threads, arenaSize int64 }

const unlimited = math.MaxInt64 / 4

func roomIn(root fs.FS, c cLibrary) int64 {
	const kB = 1024
	// after returns the number that follows a label in a file, or otherwise.
	after := func(name, label string, otherwise int64) int64 {
		text, _ := fs.ReadFile(root, name)
		_, rest, found := strings.Cut(string(text), label)
		if words := strings.Fields(rest); found && len(words) > 0 {
			if n, err := strconv.ParseInt(words[0], 10, 64); err == nil {
				return min(n, unlimited/kB)
			}
		}
		return otherwise
	}
	used := func(label string) int64 { return kB * after("proc/self/status", label, 0) }
	resident := kB * (after("proc/meminfo", "MemTotal:", unlimited/kB) + after("proc/meminfo", "SwapTotal:", 0))
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		for group = path.Clean("/" + group); ; group = path.Dir(group) { // a limit holds for all the groups below
			switch controllers {
			case "":
				resident = min(resident, after(path.Join("sys/fs/cgroup", group, "memory.max"), "", unlimited))
			case "memory":
				resident = min(resident, after(path.Join("sys/fs/cgroup/memory", group, "memory.limit_in_bytes"), "", unlimited))
			}
			if group == "/" {
				break
			}
		}
	}
	// The runtime takes addresses in arenas of 64 MiB, and some for each new thread.
	// So much of those that it has is free, and a small job is always worth trying.
	const runtimeAddresses, atHand = 128 << 20, 56 << 20
	const usualStack = 8 << 20
	newThreads := max(c.threads-after("proc/self/status", "Threads:", 0), 0)
	stacks := newThreads * min(after("proc/self/limits", "Max stack size", usualStack), 1<<40)
	return max(atHand, min(
		math.MaxInt, resident-used("RssAnon:"),
		after("proc/self/limits", "Max address space", unlimited)-used("VmSize:")-runtimeAddresses-stacks-newThreads*c.arenaSize,
		after("proc/self/limits", "Max data size", unlimited)-used("VmData:")-stacks,
	))
}
