package seeds

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// index maps the key of a sample to a row: the seeds that have the same hash as that key. The text is packed
// to two bits a base, so any other byte is read as some base. That can only add candidates.
type index struct {
	// x.keys is a bitmap with one bit, called a slot, for each hash value. It is set if a seed has that hash.
	keys kernel.Keys
	// Only the slots in use have rows. The number of a slot's row is its rank: the count of set bits before
	// it. usedBefore has the rank at the start of each word of the bitmap. Row n is seeds[rows[n]:rows[n+1]].
	usedBefore []uint32
	rows       []uint32
	seeds      []seed
}

// numbered replaces each slot, which must be in use, by the number of its row. It returns slots.
func (x *index) numbered(slots []uint32) []uint32 {
	used, usedBefore := x.keys.Bits, x.usedBefore
	for i, slot := range slots {
		word := slot / kernel.MaskBits
		slots[i] = usedBefore[word] + uint32(bits.OnesCount64(used[word]&(1<<(slot%kernel.MaskBits)-1)))
	}
	return slots
}

// batchSize is how many samples go through each stage of a lookup together. The loads of one stage are then
// independent, so their cache misses overlap. They would not if each sample went through all stages alone.
const batchSize = 512

// rowBatch is a batch of samples that have passed the bitmap, with their rows.
type rowBatch struct {
	samples []int // their offsets in the text
	// isOnly says that this is the only batch, so the samples come in the order of the text.
	isOnly bool
	// The row of sample i is index.seeds[first[i]:last[i]+1]. No row is empty.
	first, last [batchSize]uint32
}

// leadBases is the number of padding bases before a packed text, so that a flank can be read before any sample.
const leadBases = 32

// pack returns text at two bits a base, with padding at both ends. It packs only as much as the keys and
// flanks of the given number of windows can reach. The result is in the memory of s.
func (s *scratch) pack(text []byte, windows int) []byte {
	// The kernel is faster if it may read well beyond its last sample.
	var zeros [160]byte
	s.bases = append(s.bases[:0], zeros[:leadBases/packed.BasesPerByte]...)
	s.bases = kernel.AppendPacked(s.bases, engine.Through(text, windows, 4*seedSpan))
	s.bases = append(s.bases, zeros[:]...)
	return s.bases
}

// lookUp samples the packed bases at every stride-th position before end, and yields the samples that pass
// the bitmap, in batches. Positions do not count the leadBases. Every batch is b, filled anew, and out serves
// as scratch memory.
func (x *index) lookUp(bases []byte, stride, end int, b *rowBatch, out *engine.Sink) iter.Seq[*rowBatch] {
	return func(yield func(*rowBatch) bool) {
		if b.isOnly = end <= kernel.MaskBits*stride; b.isOnly { // too short to repay setting up the kernel
			x.findFew(bases, stride, end, b, out)
			yield(b)
			return
		}
		for phase := range kernel.Phases(stride, end, engine.MaskedWindows) {
			passed := x.keys.Mark(bases, leadBases, phase, out.Masks[:])
			out.Offsets = slices.Grow(out.Offsets[:0], passed)[:passed]
			kernel.Expand(out.Offsets, out.Masks[:kernel.MasksFor(phase.N)], 0)
			for b.samples = range slices.Chunk(out.Offsets, batchSize) {
				if x.findRows(bases, phase, b); !yield(b) {
					return
				}
			}
		}
	}
}

// findFew fills b with all the passing samples of a short text, without the SIMD kernel.
func (x *index) findFew(bases []byte, stride, end int, b *rowBatch, out *engine.Sink) {
	out.Offsets = out.Offsets[:0]
	for sample := 0; sample < end; sample += stride {
		if x.keys.Bit(x.keys.HashAt(bases, uint(leadBases+sample))) != 0 {
			out.Offsets = append(out.Offsets, sample)
		}
	}
	b.samples = out.Offsets
	x.findRows(bases, kernel.EachPosition, b)
}

// findRows converts b.samples from indexes within the phase to positions in the text, and sets b.first and
// b.last. A phase is a series of evenly spaced samples that the kernel tests in one call.
func (x *index) findRows(bases []byte, phase kernel.Phase, b *rowBatch) {
	keys, rows := &x.keys, x.rows
	first, last := b.first[:len(b.samples)], b.last[:len(b.samples)]
	for i, counted := range b.samples {
		sample := phase.At(counted)
		b.samples[i], first[i] = sample, keys.Slot(keys.HashAt(bases, uint(leadBases+sample)))
	}
	for i, row := range x.numbered(first) {
		first[i], last[i] = rows[row], rows[row+1]-1
	}
}

// row returns the seeds for sample i of the batch. If it is called with ascending i, it also prefetches the
// rows of later samples.
func (x *index) row(b *rowBatch, i int) []seed {
	if i%fetchedTogether == 0 {
		x.fetchAfter(b, i)
	}
	return x.seeds[b.first[i] : b.last[i]+1]
}

// fetchedTogether is how many rows are prefetched at a time.
const fetchedTogether = 16

// fetchAfter prefetches both ends of the rows in the group after the one that starts at sample i. If i is 0,
// it prefetches that first group too.
func (x *index) fetchAfter(b *rowBatch, i int) {
	from, to := min(i+min(i, fetchedTogether), len(b.samples)), min(i+2*fetchedTogether, len(b.samples))
	kernel.Prefetch(x.seeds, b.first[from:to])
	kernel.Prefetch(x.seeds, b.last[from:to])
}
