package tuned

import (
	"sync"

	"github.com/entromatch/entromatch/internal/search/pool"
)

// maxMasks bounds a kernel call to 32 KiB of text, which is then still in the
// first-level cache when its candidates are verified.
const maxMasks = 512

// spareMasks has the buffers for the kernels' answers. A buffer on the stack would make a new
// goroutine's stack grow, which takes longer than searching a megabyte.
var spareMasks pool.Pool[[maxMasks]uint64]

// staticMasks is tried before spareMasks, because the first use of a pool costs page faults
// that would slow a program's first search. Only a text of longText bytes or more tries it,
// so that many short searches do not fight over the lock.
var staticMasks struct {
	sync.Mutex
	masks [maxMasks]uint64
}

const longText = 1 << 20
