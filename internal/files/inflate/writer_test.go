package inflate

import (
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// writer makes streams that no compressor would.
type writer struct {
	searchtest.Random
	stream  []byte
	used    int // bits of the stream
	written int // bytes that it decodes to
}

func (w *writer) bits(value, n int) {
	for i := range n {
		if w.used%8 == 0 {
			w.stream = append(w.stream, 0)
		}
		w.stream[w.used/8] |= byte(value>>i&1) << (w.used % 8)
		w.used++
	}
}

// encoder returns a function that writes the symbols of a canonical code.
func (w *writer) encoder(lengths []int) func(symbol int) {
	codes, next := make([]uint16, len(lengths)), uint16(0)
	for length := 1; length <= 15; length++ {
		next <<= 1
		for symbol := range lengths {
			if lengths[symbol] == length {
				codes[symbol] = bits.Reverse16(next) >> (16 - length)
				next++
			}
		}
	}
	return func(symbol int) { w.bits(int(codes[symbol]), lengths[symbol]) }
}

// randomCode gives lengths to used of n symbols. It often splits the newest leaf, which leads to codes of 15 bits.
func (w *writer) randomCode(n, used int) []int {
	leaves, skew := []int{1, 1}[:min(used, 2)], w.IntN(4)
	for len(leaves) < used {
		i := w.IntN(len(leaves))
		if w.IntN(4) < skew {
			i = len(leaves) - 1
		}
		if leaves[i] < 15 {
			leaves[i]++
			leaves = append(leaves, leaves[i])
		}
	}
	leaves = append(leaves, make([]int, n-used)...)
	w.Shuffle(n, func(i, j int) { leaves[i], leaves[j] = leaves[j], leaves[i] })
	return leaves
}

func (w *writer) storedBlock(final, length int) {
	w.bits(final, 3)
	w.bits(0, -w.used&7)
	w.bits(length, 16)
	w.bits(^length, 16)
	for range length {
		w.bits(w.IntN(256), 8)
	}
	w.written += length
}

// fixedHeader and dynamicHeader return the lengths of the block's two codes.
func (w *writer) fixedHeader(final int) (literals, distances []int) {
	w.bits(final|1<<1, 3)
	run := func(n, length int) []int { return slices.Repeat([]int{length}, n) }
	return slices.Concat(run(144, 8), run(112, 9), run(24, 7), run(8, 8)), run(32, 5)
}

func (w *writer) dynamicHeader(final int) (literals, distances []int) {
	literals, distances = w.randomCode(286, 1+w.IntN(1+w.IntN(286))), w.randomCode(30, w.IntN(1+w.IntN(31)))
	if literals[256] == 0 {
		other := slices.IndexFunc(literals, func(length int) bool { return length > 0 })
		literals[256], literals[other] = literals[other], 0
	}
	w.bits(final|2<<1, 3)
	w.bits(286-257|(30-1)<<5|(19-4)<<10, 14)
	w.bits(0, 3*3) // no runs, and four bits for each length
	for range 16 {
		w.bits(4, 3)
	}
	encode := w.encoder(slices.Repeat([]int{4}, 16))
	for _, length := range slices.Concat(literals, distances) {
		encode(length)
	}
	return literals, distances
}

// symbols writes about n symbols, and ends the block. An invalid symbol is written one time in faultOdds.
func (w *writer) symbols(literals, distances []int, n, faultOdds int) {
	literal, distance := w.encoder(literals), w.encoder(distances)
	pick := func(lengths []int) int {
		for range 100 {
			symbol := w.IntN(len(lengths))
			if lengths[symbol] > w.IntN(2)*w.IntN(16) != (w.IntN(9) == 0) && lengths[symbol] > 0 {
				return symbol
			}
		}
		return w.IntN(len(lengths))
	}
	for range n {
		symbol, far := pick(literals), pick(distances)
		if literals[symbol] == 0 || symbol == 256 {
			continue
		}
		if symbol < 256 {
			literal(symbol)
			w.written++
			continue
		}
		lengths, reach := rfc1951.Lengths[min(symbol-257, 28)], rfc1951.Distances[min(far, 29)]
		moreLength, moreDistance := w.IntN(1<<lengths.ExtraBits), w.IntN(1<<reach.ExtraBits)
		valid := symbol < 286 && far < 30 && distances[far] > 0 && int(reach.Base)+moreDistance <= w.written
		if valid || w.IntN(faultOdds) == 0 {
			literal(symbol)
			w.bits(moreLength, int(lengths.ExtraBits))
			distance(far)
			w.bits(moreDistance, int(reach.ExtraBits))
			w.written += int(lengths.Base) + moreLength
		}
	}
	literal(256)
}

// randomStream has blocks of all kinds, with up to so many symbols each.
func randomStream(random searchtest.Random, symbols, faultOdds int) []byte {
	w := writer{Random: random}
	for final := 0; final == 0; {
		final = w.IntN(4) / 3
		header := w.dynamicHeader
		switch w.IntN(5) {
		case 0:
			w.storedBlock(final, w.IntN(2)*w.IntN(min(8*symbols, 1<<16)))
			continue
		case 1:
			header = w.fixedHeader
		}
		literals, distances := header(final)
		w.symbols(literals, distances, w.IntN(symbols), faultOdds)
	}
	return w.stream
}
