package kmers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/packed"
	"github.com/entromatch/entromatch/internal/search/pages"
)

// MostBases is the greatest length of a reference. It is 4,000 million, since positions have 32 bits. In a
// 32-bit program it is 250 million, for lack of memory.
const MostBases = 250_000_000 << (bits.UintSize/8 - 4)

// ErrTooLarge is returned for a reference with more than MostBases bases.
var ErrTooLarge = fmt.Errorf("the reference is longer than the limit of %d million bases", MostBases/1_000_000)

// ErrNoKmer is returned for a reference that has no run of k bases.
var ErrNoKmer = errors.New("the reference has no k-mer")

// MemoryError says that an index needs more memory than is available. Needed and Room are in bytes.
type MemoryError struct{ Needed, Room int64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the reference needs %d MB of memory, but this process may use only %d MB more",
		e.Needed/1e6+1, e.Room/1e6)
}

// Builder collects the sequences of a reference, and builds its Index. The zero value is an empty Builder.
type Builder struct {
	// Room is how many bytes of memory the building may take, or 0 for no limit.
	Room int64

	length int
	runs   []uint32 // the position at which each run, an unbroken stretch of bases, starts
	// chunks has the packed bases. A single slice would leave a copy behind each time it grew. Once the
	// index cannot fit in Room, isTooLarge is set and the bases are only counted, so that the error can say
	// how much memory is needed.
	chunks     [][]byte
	isTooLarge bool
	waiting    []byte // the last bases, which are not packed yet
	valid      bitmap // scratch memory of Append
	// run is the length of the last run of bases, or 0 if it has ended.
	run, longestRun int
	longestRecent   int // the longest run since the last call of LongestSinceLast
}

// Len returns how many bases have been added, which is the position that the next base will get.
func (b *Builder) Len() int { return b.length }

// Append adds the bases of text to the reference. Any other byte is dropped and ends the current run of
// bases, so no k-mer spans it. A run continues from one call to the next. The only error is ErrTooLarge.
func (b *Builder) Append(text []byte) error {
	const chunkBases = 256 << 10
	for text := range slices.Chunk(text, chunkBases) {
		b.valid = markBases(b.valid, text)
		for from := 0; from < len(text); {
			to := b.valid.nextClear(from, len(text))
			if err := b.extendRun(text[from:to]); err != nil {
				return err
			}
			if to < len(text) {
				b.run = 0
			}
			from = b.valid.nextSet(to, len(text))
		}
		if len(b.waiting) >= chunkBases {
			b.pack(len(b.waiting) - len(b.waiting)%packed.BasesPerByte)
		}
	}
	return nil
}

// extendRun adds letters, which are all bases, to the current run, or starts a run with them.
func (b *Builder) extendRun(letters []byte) error {
	if len(letters) > MostBases-b.length {
		return ErrTooLarge
	}
	if b.run == 0 && len(letters) > 0 && !b.isTooLarge {
		b.runs = append(grow.Double(b.runs, 1), uint32(b.length))
	}
	b.waiting = append(b.waiting, letters...)
	b.length, b.run = b.length+len(letters), b.run+len(letters)
	b.longestRun, b.longestRecent = max(b.longestRun, b.run), max(b.longestRecent, b.run)
	return nil
}

// LongestSinceLast returns the length of the longest run that has been started or extended since the last
// call.
func (b *Builder) LongestSinceLast() (longest int) {
	longest, b.longestRecent = b.longestRecent, 0
	return longest
}

// pack moves the first n waiting bases into a new chunk. If the index can no longer fit in Room, it drops
// them and all the chunks instead.
func (b *Builder) pack(n int) {
	// No index takes less than a byte for each base. As in buildWith, 16 bytes are allowed for each run.
	if b.isTooLarge = b.isTooLarge || b.Room > 0 && int64(b.length)+16*int64(len(b.runs)) > b.Room; b.isTooLarge {
		b.chunks = nil
	} else {
		b.chunks = append(b.chunks, kernel.AppendPacked(nil, b.waiting[:n]))
	}
	b.waiting = append(b.waiting[:0], b.waiting[n:]...)
}

// Build returns the index, and leaves the builder empty. k must be from MinK to MaxK, and mismatches must
// be 0 or 1. inParallel lets Build use a second goroutine, and does not change the index. The function
// progress may be nil, and only the ratio of its arguments has a meaning. An error either wraps ErrNoKmer or
// is a *MemoryError.
func (b *Builder) Build(k, mismatches int, inParallel bool, progress func(done, total int)) (*Index, error) {
	if b.longestRun < k {
		return nil, fmt.Errorf("%w: its longest run of A, C, G and T has %d bases, and k is %d",
			ErrNoKmer, b.longestRun, k)
	}
	return b.buildWith(layout{k, mismatches, b.length, samplingFor(b.length, k, mismatches)}, inParallel, progress)
}

// buildWith is Build with a given layout.
func (b *Builder) buildWith(l layout, inParallel bool, progress func(done, total int)) (*Index, error) {
	b.pack(len(b.waiting))
	f := filling{
		Index:    newIndex(l),
		room:     cmp.Or(b.Room, math.MaxInt64),
		needed:   l.buildingSize() + 16*int64(len(b.runs)),
		progress: progress,
	}
	if b.isTooLarge || f.needed > f.room {
		return nil, &MemoryError{max(f.needed, f.room), f.room}
	}
	f.runs, f.bases = b.runs, bases(pages.Make[byte](l.packedSize())[:0]).withMargin()
	for _, chunk := range b.chunks {
		f.bases = append(f.bases, chunk...)
		pages.Discard(chunk)
	}
	f.bases, *b = f.bases[:l.packedSize()], Builder{}
	if progress == nil {
		f.progress = func(int, int) {}
	}
	return f.Index, f.fill(inParallel)
}
