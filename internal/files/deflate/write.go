package deflate

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// bitWriter writes bits to out, lowest first. It stores a whole word at each step, so out must have eight
// bytes to spare.
type bitWriter struct {
	out     []byte
	at      int    // the number of complete bytes in out
	waiting uint64 // the bits of the incomplete byte
	count   uint64 // how many bits the incomplete byte has, always below 8
}

// put writes value in count bits, in which it must fit. The count is at most 56, so that the bits fit in one
// word together with those of the incomplete byte.
func (w *bitWriter) put(value, count uint64) {
	w.waiting, w.count = w.waiting|value<<(w.count&63), w.count+count
	binary.LittleEndian.PutUint64(w.out[w.at:], w.waiting)
	w.at, w.waiting, w.count = w.at+int(w.count/8), w.waiting>>(w.count&56), w.count%8
}

// putSymbol writes the Huffman code in an element of code.entries: its length is the low byte, and its bits
// lie above that.
func (w *bitWriter) putSymbol(entry uint32) { w.put(uint64(entry>>8), uint64(uint8(entry))) }

// alignWithEmptyBlock writes an empty stored block, which ends at a byte boundary. zlib calls this a sync
// flush.
func (w *bitWriter) alignWithEmptyBlock() {
	const headerBits, lengthAndComplement = 3, 0xFFFF0000
	w.put(0, headerBits)
	w.put(0, -w.count%8)
	w.put(lengthAndComplement, 32)
}

// close returns the size of the output in bytes, including an incomplete last byte.
func (w *bitWriter) close() int { return w.at + int(w.count+7)/8 }

// writeHeader writes the header of a block with dynamic Huffman codes. The header lists the code lengths,
// which are themselves Huffman-coded. isFinal is 1 for the last block of a stream, and otherwise 0.
func (all *codes) writeHeader(w *bitWriter, isFinal uint64) {
	// The constant dynamic is the block's type, above the bit for isFinal. The constant limit is the most bits in
	// the code for a length.
	const dynamic, repeat, mostRepeated, limit = 0b100, 16, 6, 7
	var lengths []uint8
	for _, entries := range [][]uint32{all.literals.entries[:], all.distances.entries[:len(rfc1951.Distances)]} {
		for _, entry := range entries {
			lengths = append(lengths, uint8(entry))
		}
	}
	// eachSymbol run-length encodes the lengths. Symbol 16 (repeat) stands for 3 to 6 copies of the
	// previous length.
	eachSymbol := func(visit func(symbol uint8, repeated int)) {
		for i := 0; i < len(lengths); {
			n := 0
			for i > 0 && i+n < len(lengths) && n < mostRepeated && lengths[i+n] == lengths[i-1] {
				n++
			}
			if n >= 3 {
				visit(repeat, n)
				i += n
			} else {
				visit(lengths[i], 0)
				i++
			}
		}
	}
	var c code
	c.counts[0], c.counts[repeat] = 1, 1 // code.build needs at least two symbols
	eachSymbol(func(symbol uint8, _ int) { c.counts[symbol]++ })
	c.build(len(rfc1951.CodeLengthOrder), limit)

	w.put(dynamic|isFinal, 3)
	// These are HLIT, HDIST and HCLEN (RFC 1951, 3.2.7): the sizes of the three alphabets, less 257, 1 and 4.
	w.put(uint64(len(rfc1951.Lengths)), 5)
	w.put(uint64(len(rfc1951.Distances)-1), 5)
	w.put(uint64(len(rfc1951.CodeLengthOrder)-4), 4)
	for _, symbol := range rfc1951.CodeLengthOrder {
		w.put(uint64(uint8(c.entries[symbol])), 3)
	}
	eachSymbol(func(symbol uint8, repeated int) {
		if w.putSymbol(c.entries[symbol]); repeated > 0 {
			w.put(uint64(repeated-3), 2)
		}
	})
}

// writeBlocks writes text as the blocks that e.matches describes. The last block's header gets finalBit.
func (e *Encoder) writeBlocks(w *bitWriter, text []byte, finalBit uint64) {
	for block, matches := 0, e.matches; len(matches) > 0; block++ {
		n, isFinal := slices.IndexFunc(matches, func(m match) bool { return m.length == 0 })+1, uint64(0)
		if n == len(matches) {
			isFinal = finalBit
		}
		e.codes[block%2].writeHeader(w, isFinal)
		text, matches = e.codes[block%2].writeSymbols(w, text, matches[:n]), matches[n:]
	}
}

// writeSymbols writes the literals and matches of one block, and the end-of-block symbol. It returns the text
// that follows the block.
func (all *codes) writeSymbols(w *bitWriter, text []byte, matches []match) []byte {
	for _, m := range matches {
		w.putLiterals(text[:m.literals], all)
		if text = text[int(m.literals)+int(m.length):]; m.length == 0 {
			break
		}
		lengthSymbol, symbol := lengthSymbols[m.length], distanceSymbol(m.distance)
		lengthEntry := all.literals.entries[rfc1951.FirstLength+int(lengthSymbol)]
		length, lengthBits := withExtraBits(lengthEntry, rfc1951.Lengths[lengthSymbol], m.length)
		distance, distanceBits := withExtraBits(all.distances.entries[symbol], rfc1951.Distances[symbol], m.distance)
		w.put(length|distance<<(lengthBits&63), lengthBits+distanceBits)
	}
	w.putSymbol(all.literals.entries[rfc1951.EndOfBlock])
	return text
}

// withExtraBits returns the code in entry followed by the extra bits that select value within r, and the
// total number of bits.
func withExtraBits(entry uint32, r rfc1951.Range, value uint16) (bits, count uint64) {
	return uint64(entry>>8) | uint64(value-r.Base)<<(entry&63), uint64(uint8(entry)) + uint64(r.ExtraBits)
}

// putLiterals writes text as literals: eight at a time where possible, and otherwise two or one.
func (w *bitWriter) putLiterals(text []byte, c *codes) {
	for len(text) > 0 {
		if len(text) >= 8 {
			text = w.putEights(text, c.pairs)
		}
		if len(text) >= 2 && text[0]|text[1] < utf8.RuneSelf && !c.isBlank[text[1]] {
			pair := c.pairs[binary.LittleEndian.Uint16(text)%(1<<15)]
			w.put(pair>>8, pair&63)
			text = text[2:]
		} else if len(text) > 0 {
			w.putSymbol(c.literals.entries[text[0]])
			text = text[1:]
		}
	}
}

// putEights writes eight literals with each store, for as long as they are ASCII and their codes fit in 56
// bits. It returns the rest of text. The table pairs is described at codes.pairs.
func (w *bitWriter) putEights(text []byte, pairs *[1 << 15]uint64) []byte {
	const size, notASCII = 1 << 15, 0x8080808080808080
	out, at, waiting, count := w.out, w.at, w.waiting, w.count
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		a, b, c, d := pairs[word%size], pairs[word>>16%size], pairs[word>>32%size], pairs[word>>48%size]
		// The low byte of a sum of entries is the sum of their lengths.
		length := uint64(uint8(a + b + c + d))
		if word&notASCII != 0 || length > 56 {
			break
		}
		waiting |= (a>>8 | (b>>8|(c>>8|d>>8<<(c&63))<<(b&63))<<(a&63)) << (count & 63)
		binary.LittleEndian.PutUint64(out[at:at+8], waiting)
		count += length
		at, waiting, count = at+int(count/8), waiting>>(count&56), count%8
	}
	w.at, w.waiting, w.count = at, waiting, count
	return text
}
