package match

import (
	"slices"
	"sync"
	"sync/atomic"
)

// smallestShare takes about as long to search as a goroutine takes to wake.
const smallestShare = 1 << 20

func worthSharing(text []byte, workers int) bool { return workers > 1 && len(text) >= 2*smallestShare }

// share is a part of a text, and the offset at which it starts.
type share struct {
	start int
	text  []byte
	// The share answers for hits that start before own; the next has the rest.
	own int
}

func (s share) end() int { return s.start + len(s.text) }

func whole(text []byte) share { return share{0, text, len(text) + 1} }

// split cuts text into a few shares for each worker. Each but the last runs on
// into the next, to hold whole windows of the given length.
func split(text []byte, workers, window int) []share {
	const sharesPerWorker = 8
	most := len(text) / max(smallestShare, window)
	shares := make([]share, max(1, min(min(workers, most)*sharesPerWorker, most)))
	size := len(text) / len(shares)
	for i := range shares {
		shares[i] = share{i * size, text[i*size:], len(text) - i*size + 1}
		if i < len(shares)-1 {
			shares[i].text, shares[i].own = shares[i].text[:size+window-1], size
		}
	}
	return shares
}

// onEach returns the result of search on each share. The caller works too, and
// waits only for shares that have been taken, so a worker that wakes late costs nothing.
func onEach[T int | []int | []Hit](shares []share, workers int, search func(share) T) []T {
	results := make([]T, len(shares))
	var taken atomic.Int64
	var unfinished sync.WaitGroup
	unfinished.Add(len(shares))
	work := func() {
		for i := taken.Add(1) - 1; i < int64(len(shares)); i = taken.Add(1) - 1 {
			results[i] = search(shares[i])
			unfinished.Done()
		}
	}
	for range min(workers, len(shares)) - 1 {
		go work()
	}
	work()
	unfinished.Wait()
	return results
}

func join[T int | Hit](dst []T, parts [][]T) []T {
	total := 0
	for _, part := range parts {
		total += len(part)
	}
	dst = slices.Grow(dst, total)
	for _, part := range parts {
		dst = append(dst, part...)
	}
	return dst
}

func sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}

func (p *Pattern) appendInParallel(dst []int, text []byte) []int {
	return join(dst, onEach(split(text, p.workers, len(p.bytes)), p.workers, func(s share) []int {
		return p.appendRange(nil, text, s.start, s.end())
	}))
}

func (p *Pattern) countInParallel(text []byte) int {
	return sum(onEach(split(text, p.workers, len(p.bytes)), p.workers, func(s share) int { return p.countRange(text, s.start, s.end()) }))
}
