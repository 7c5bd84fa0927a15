package kernel

import (
	"encoding/binary"
	"slices"
)

// MostEdits is the most edits that Align allows. The limit keeps Align's rows in the first-level cache.
const MostEdits = 15

// Align is Sweep with edits: substitutions, insertions and deletions. It marks in masks where the steps can
// be passed with at most the given number of edits, and returns the number of marks. Steps, rows and
// stripes are defined in stripes.go. The steps must test consecutive positions.
//
// Bit w stands for the alignments that end on diagonal w+edits, that is, where an alignment without indels
// would end if it began at window w+edits. The block must have been filled for a span that reaches 2·edits
// positions beyond the steps.
//
// There is a level for each number of edits: a row that says, for each diagonal, whether the steps so far
// can be passed with that many edits. Level e is stored e bytes to the left, so that no load needs a
// negative offset. After a step, a diagonal is reached from itself by a match, or from the level below:
// from the same diagonal by a substitution, and from its two neighbours by an insertion or a deletion.
func (b *Block) Align(steps []Step, edits int, masks []uint64) int {
	size := (edits + 1) * RowSize
	b.levels = slices.Grow(b.levels[:0], size)[:size]
	// Each level reads two bytes ahead in the level below, so the levels are computed beyond the stripe's
	// end.
	length := b.Stripe + MaskBits
	for level := range slices.Chunk(b.levels, RowSize) {
		copy(level[:length], b.rows[Always():])
	}
	align(b.Width, steps, b.rows, b.levels, length)
	return unstripe(b.Width, b.levels[edits*RowSize:][:b.Stripe], masks[:Stripes*b.Stripe/MaskBits])
}

func alignPortable(steps []Step, rows, levels []byte, length int) {
	for _, step := range steps {
		for i := 0; i < length; i += 8 {
			var fromBelow uint64
			for at, row := i, int(step)+i; at < len(levels); at, row = at+RowSize, row+1 {
				level := (*[10]byte)(levels[at:])
				reached := Load64(level[:8])&Load64(rows[row:row+8]) | fromBelow
				fromBelow = reached | Load64(level[1:9]) | Load64(level[2:])
				binary.LittleEndian.PutUint64(level[:8], reached)
			}
		}
	}
}
