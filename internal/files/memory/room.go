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

// Room estimates how many more bytes the process may use. On Linux it takes the tightest of the machine's
// memory and swap, the cgroup limits of a container or a cluster job, and the ulimit settings. On other
// systems the only limit that it knows is the size of the address space.
func Room() int64 {
	var c cLibrary
	if runtime.NumCgoCall() > 0 { // a program that links cgo makes a call as it starts
		const blocked = 4 // threads that wait in system calls, and the runtime's own
		c.threads = int64(runtime.GOMAXPROCS(0)) + blocked
		if os.Getenv("MALLOC_ARENA_MAX") != "1" {
			c.arenaSize = 64 << 20 // what glibc reserves for an arena on a 64-bit system
		}
	}
	return roomIn(os.DirFS("/"), c)
}

// cLibrary describes the memory that the C library takes in a program that links cgo. The field threads is
// the most threads that it may start. Each of them takes a stack, and arenaSize bytes of address space for
// malloc. Without cgo both fields are 0.
type cLibrary struct{ threads, arenaSize int64 }

// unlimited stands for a limit that is not set. It is small enough that sums of limits do not overflow.
const unlimited = math.MaxInt64 / 4

// roomIn implements Room. It reads /proc and /sys below root, which tests replace.
func roomIn(root fs.FS, c cLibrary) int64 {
	const kB = 1024
	// The function after returns the number that follows label in the named file, or fallback if there is none.
	after := func(name, label string, fallback int64) int64 {
		text, _ := fs.ReadFile(root, name)
		_, rest, found := strings.Cut(string(text), label)
		if words := strings.Fields(rest); found && len(words) > 0 {
			if n, err := strconv.ParseInt(words[0], 10, 64); err == nil {
				return min(n, unlimited/kB)
			}
		}
		return fallback
	}
	used := func(label string) int64 { return kB * after("proc/self/status", label, 0) }
	// resident is the limit on resident memory, in bytes.
	resident := kB * (after("proc/meminfo", "MemTotal:", unlimited/kB) + after("proc/meminfo", "SwapTotal:", 0))
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		// The limit of a cgroup also applies to the groups below it, so visit every ancestor.
		for group = path.Clean("/" + group); ; group = path.Dir(group) {
			switch controllers {
			case "": // cgroup v2
				resident = min(resident, after(path.Join("sys/fs/cgroup", group, "memory.max"), "", unlimited))
			case "memory": // cgroup v1
				limitFile := path.Join("sys/fs/cgroup/memory", group, "memory.limit_in_bytes")
				resident = min(resident, after(limitFile, "", unlimited))
			}
			if group == "/" {
				break
			}
		}
	}
	// The Go runtime reserves address space in arenas of 64 MiB, and some more for each new thread.
	// runtimeAddresses is set aside for that. The result is never below minimumRoom, because about that much
	// of what the runtime has already reserved is free, and a small job is always worth trying.
	const runtimeAddresses, minimumRoom = 128 << 20, 56 << 20
	const usualStack = 8 << 20
	newThreads := max(c.threads-after("proc/self/status", "Threads:", 0), 0)
	stacks := newThreads * min(after("proc/self/limits", "Max stack size", usualStack), 1<<40)
	return max(minimumRoom, min(
		math.MaxInt, resident-used("RssAnon:"),
		after("proc/self/limits", "Max address space", unlimited)-used("VmSize:")-
			runtimeAddresses-stacks-newThreads*c.arenaSize,
		after("proc/self/limits", "Max data size", unlimited)-used("VmData:")-stacks,
	))
}
