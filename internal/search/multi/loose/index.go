package loose

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// index leads from the key of a sample to a row of seeds. The text is packed to two bits a base,
// where a byte that is no base passes for one, which only makes candidates.
type index struct {
	keys kernel.Keys
	// The slots in use are numbered, and usedBefore counts them for each word of bits.
	// The seeds of number n are seeds[rows[n]:rows[n+1]].
	usedBefore []uint32
	rows       []uint32
	seeds      []seed
}

// numbered replaces slots that are in use by their numbers.
func (x *index) numbered(slots []uint32) []uint32 {
	used, usedBefore := x.keys.Bits, x.usedBefore
	for i, slot := range slots {
		word := slot / kernel.MaskBits
		slots[i] = usedBefore[word] + uint32(bits.OnesCount64(used[word]&(1<<(slot%kernel.MaskBits)-1)))
	}
	return slots
}

// batchSize is how many samples go through each stage together. A stage's loads do not wait
// for each other, as they would if a sample went through all stages alone.
const batchSize = 512

// rowBatch is some samples whose keys are in use, with the first and the last seed of each one's row.
type rowBatch struct {
	samples []int
	// areAll says that no other batch has samples between these.
	areAll      bool
	first, last [batchSize]uint32
}

// leadBases come before the first base of a packed text, so that any sample has a flank.
const leadBases = 32

// pack returns the bases that the seeds of the first windows can lie in, and their flanks.
func (s *scratch) pack(text []byte, windows int) []byte {
	// The kernel is faster if it may read well beyond its last sample.
	var zeros [160]byte
	s.copied = append(s.copied[:0], zeros[:leadBases/packed.BasesPerByte]...)
	s.copied = kernel.AppendPacked(s.copied, engine.Through(text, windows, 4*seedSpan))
	s.copied = append(s.copied, zeros[:]...)
	return s.copied
}

// lookUp yields the rows of the samples that lie stride apart, up to end. They count from the first base after the lead.
func (x *index) lookUp(bases []byte, stride, end int, b *rowBatch, out *engine.Sink) iter.Seq[*rowBatch] {
	return func(yield func(*rowBatch) bool) {
		if b.areAll = end <= kernel.MaskBits*stride; b.areAll { // a read is done sooner than the kernel is set up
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

// findRows takes the samples as they were counted by the kernel.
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

// row returns the seeds of the batch's sample i. Taken in order, later rows are fetched meanwhile.
func (x *index) row(b *rowBatch, i int) []seed {
	if i%fetchedTogether == 0 {
		x.fetchAfter(b, i)
	}
	return x.seeds[b.first[i] : b.last[i]+1]
}

const fetchedTogether = 16

func (x *index) fetchAfter(b *rowBatch, i int) {
	from, to := min(i+min(i, fetchedTogether), len(b.samples)), min(i+2*fetchedTogether, len(b.samples))
	kernel.Prefetch(x.seeds, b.first[from:to])
	kernel.Prefetch(x.seeds, b.last[from:to])
}
