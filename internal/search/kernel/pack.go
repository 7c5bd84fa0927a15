package kernel

import (
	"slices"

	"github.com/entromatch/entromatch/internal/search/packed"
)

// AppendPacked appends text to dst at two bits a base. It is [packed.Append] with SIMD.
func AppendPacked(dst, text []byte) []byte {
	const longestCall = 1 << 16 // bytes of text, since the runtime cannot preempt assembly
	dst = slices.Grow(dst, len(text)/packed.BasesPerByte+1)
	for Widest > Word && len(text) >= MaskBits {
		n := min(len(text), longestCall) / MaskBits * MaskBits
		end := len(dst) + n/packed.BasesPerByte
		packBlocks(dst[len(dst):end], text[:n])
		dst, text = dst[:end], text[n:]
	}
	return packed.Append(dst, text)
}
