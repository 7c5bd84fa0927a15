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

// MostBases bounds a reference: 4,000 million, since positions have 32 bits. A 32-bit program has the memory for 250 million.
const MostBases = 250_000_000 << (bits.UintSize/8 - 4)

// ErrTooLarge is for a reference with more than MostBases.
var ErrTooLarge = fmt.Errorf("the reference is longer than the limit of %d million bases", MostBases/1_000_000)

// ErrNoKmer is for a reference without a single k-mer.
var ErrNoKmer = errors.New("the reference has no k-mer")

// MemoryError says that an index does not fit. Its figures are in bytes.
type MemoryError struct{ Needed, Room int64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the reference needs %d MB of memory, but this process may use only %d MB more", e.Needed/1e6+1, e.Room/1e6)
}

// Builder gathers a reference. Its zero value is empty.
type Builder struct {
	// Room is how many bytes of memory the building may take, or 0 for any number.
	Room int64

	length int
	runs   []uint32
	// The bases are packed into chunks, as one slice would leave a copy behind each time it grew. Once
	// they cannot fit, they are only counted, for the error.
	chunks     [][]byte
	isTooLarge bool
	waiting    []byte // the last bases, which are not packed yet
	valid      bitmap
	// run is the length of the last run of bases, or 0 if it has ended.
	run, longestRun int
	longestLately   int
}

// Len returns how many bases have been added, which is the position of the next.
func (b *Builder) Len() int { return b.length }

// Append adds text to the reference. Any byte that is no base ends a run of them, and no k-mer spans it.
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

func (b *Builder) extendRun(letters []byte) error {
	if len(letters) > MostBases-b.length {
		return ErrTooLarge
	}
	if b.run == 0 && len(letters) > 0 && !b.isTooLarge {
		b.runs = append(grow.Double(b.runs, 1), uint32(b.length))
	}
	b.waiting = append(b.waiting, letters...)
	b.length, b.run = b.length+len(letters), b.run+len(letters)
	b.longestRun, b.longestLately = max(b.longestRun, b.run), max(b.longestLately, b.run)
	return nil
}

// LongestSinceLast returns the longest run of bases that has been added since it was last called.
func (b *Builder) LongestSinceLast() (longest int) {
	longest, b.longestLately = b.longestLately, 0
	return longest
}

func (b *Builder) pack(n int) {
	// No index takes less than a byte for each base.
	if b.isTooLarge = b.isTooLarge || b.Room > 0 && int64(b.length)+16*int64(len(b.runs)) > b.Room; b.isTooLarge {
		b.chunks = nil
	} else {
		b.chunks = append(b.chunks, kernel.AppendPacked(nil, b.waiting[:n]))
	}
	b.waiting = append(b.waiting[:0], b.waiting[n:]...)
}

// Build returns the index, and leaves the builder empty. k is from MinK to MaxK, and mismatches is 0 or 1.
// inParallel lets it use a second goroutine, and does not change the index. progress may be nil.
func (b *Builder) Build(k, mismatches int, inParallel bool, progress func(done, total int)) (*Index, error) {
	if b.longestRun < k {
		return nil, fmt.Errorf("%w: its longest run of A, C, G and T has %d bases, and k is %d", ErrNoKmer, b.longestRun, k)
	}
	return b.buildWith(layout{k, mismatches, b.length, samplingFor(b.length, k, mismatches)}, inParallel, progress)
}

func (b *Builder) buildWith(l layout, inParallel bool, progress func(done, total int)) (*Index, error) {
	b.pack(len(b.waiting))
	f := filling{Index: newIndex(l), room: cmp.Or(b.Room, math.MaxInt64), needed: l.buildingSize() + 16*int64(len(b.runs)), progress: progress}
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
