package deflate

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// longestCode is DEFLATE's limit on the length of a Huffman code, in bits.
const longestCode = 15

// code is a Huffman code, with the symbol counts that it is built from. Both arrays are indexed by symbol.
// The low byte of an entry is the length of the symbol's code. The code itself lies above that, with its
// first bit lowest. The entry of a symbol that has no code is 0.
type code struct {
	entries [rfc1951.FirstLength + len(rfc1951.Lengths)]uint32
	counts  [rfc1951.FirstLength + len(rfc1951.Lengths)]uint32
}

// build assigns a code of at most limit bits to each of the first n symbols whose count is not 0. The code is
// complete, as zlib demands: every bit string is used. So there must be at least two such symbols.
func (c *code) build(n, limit int) {
	const symbolBits = 9 // a sort key has the symbol in this many low bits, and its count above them
	var memory [len(c.counts)]uint64
	sorted := memory[:0]
	for symbol, count := range c.counts[:n] {
		if count > 0 {
			sorted = append(sorted, uint64(count)<<symbolBits|uint64(symbol))
		}
	}
	slices.Sort(sorted)
	var weights [2 * len(c.counts)]uint64
	for i, entry := range sorted {
		weights[i] = entry >> symbolBits
	}
	ofLength := lengthsFor(weights[:2*len(sorted)-1], limit)
	clear(c.entries[:])
	var next [longestCode + 1]uint16
	for length := limit; length > 0; length-- { // the rarest symbols get the longest codes
		for _, entry := range sorted[:ofLength[length]] {
			c.entries[entry%(1<<symbolBits)] = uint32(length)
		}
		sorted = sorted[ofLength[length]:]
	}
	for length := 1; length < limit; length++ {
		next[length+1] = (next[length] + uint16(ofLength[length])) << 1
	}
	for symbol, length := range c.entries[:n] {
		if length > 0 {
			c.entries[symbol] |= uint32(bits.Reverse16(next[length])>>(16-length)) << 8
			next[length]++
		}
	}
}

// lengthsFor builds a Huffman tree whose depth is at most limit, and returns how many codes have each length.
// The slice weights starts with the leaves' weights, in ascending order, and has room after them for exactly the
// inner nodes.
func lengthsFor(weights []uint64, limit int) (ofLength [16]int) {
	leaves := len(weights)/2 + 1
	var parents [2 * len(code{}.counts)]uint16
	// The inner nodes are made in ascending order too. So the lightest node is either the next leaf or the
	// next inner node.
	for node, leaf, inner := leaves, 0, leaves; node < len(weights); node++ {
		for range 2 {
			child := &inner
			if leaf < leaves && (inner == node || weights[leaf] <= weights[inner]) {
				child = &leaf
			}
			weights[node], parents[*child] = weights[node]+weights[*child], uint16(node)
			*child++
		}
	}
	var depths [len(parents)]int
	// Cutting deep leaves to the limit oversubscribes the code. excess is by how much, in codes of limit
	// bits.
	excess := -1 << limit
	for node := len(weights) - 2; node >= 0; node-- {
		if depths[node] = depths[parents[node]] + 1; node < leaves {
			ofLength[min(depths[node], limit)]++
			excess += 1 << max(limit-depths[node], 0)
		}
	}
	// Each step lengthens the longest code below the limit by one bit, and makes a code that was at the limit
	// its sibling. That reduces the excess by one.
	for ; excess > 0; excess-- {
		length := limit - 1
		for ofLength[length] == 0 {
			length--
		}
		ofLength[length]--
		ofLength[length+1] += 2
		ofLength[limit]--
	}
	return ofLength
}

// lengthSymbols maps a match's length to its index in rfc1951.Lengths.
var lengthSymbols = func() (symbols [rfc1951.LongestMatch + 1]uint8) {
	for symbol, r := range rfc1951.Lengths {
		for length := int(r.Base); length < len(symbols); length++ {
			symbols[length] = uint8(symbol)
		}
	}
	return symbols
}()

// distanceSymbol returns the index of distance in rfc1951.Distances. The index follows from the top two bits
// of distance-1 and their position.
func distanceSymbol(distance uint16) int {
	extraBits := max(bits.Len16(distance-1)-2, 0)
	return 2*extraBits + int((distance-1)>>extraBits)
}

// noPair marks a missing entry in codes.pairs. As a length it is too great for putEights to write, yet the
// sum of four such lengths still fits in the length byte.
const noPair = 63

// codes holds the Huffman codes of a block.
type codes struct {
	literals, distances code
	// pairs holds the concatenated codes of every two ASCII literals, laid out like an entry of a code. The
	// index is the two bytes as a little-endian number, so the second byte selects a row. If that byte was
	// not among the literals that buildCodes sampled, the whole row is noPair, and isBlank is true for the byte.
	pairs   *[1 << 15]uint64
	isBlank [utf8.RuneSelf]bool
	// The sample consists of stretches of consecutive literals. The field wait is the number of literals to skip
	// before the next stretch. Inside a stretch it is minus the number that have been counted so far.
	wait int
}

// buildCodes builds e.codes from the frequencies in text and e.matches. It counts every match, but in a long
// text only a sample of the literals. So every literal gets a code, whether it was seen or not.
func (e *Encoder) buildCodes(text []byte) {
	// One literal in oneIn is counted. That number grows by 1 for each worthSampling bytes of text, from 1 up to 12.
	const worthSampling = 12 << 10
	for i := range e.codes {
		c := &e.codes[i]
		c.literals, c.distances, c.wait = code{}, code{}, 0
		c.distances.counts[0], c.distances.counts[1] = 1, 1 // code.build needs at least two symbols
		for symbol := range rfc1951.FirstLength {
			c.literals.counts[symbol] = 1
		}
	}
	oneIn, blocks := min(len(text)/worthSampling+1, 12), 0
	for _, m := range e.matches {
		c := &e.codes[blocks%2]
		if c.wait >= int(m.literals) {
			c.wait -= int(m.literals)
		} else {
			c.sample(text[:m.literals], oneIn)
		}
		if text = text[int(m.literals)+int(m.length):]; m.length == 0 {
			c.literals.counts[rfc1951.EndOfBlock]++
			blocks++
			continue
		}
		c.literals.counts[rfc1951.FirstLength+int(lengthSymbols[m.length])]++
		c.distances.counts[distanceSymbol(m.distance)]++
	}
	for i := range min(blocks, len(e.codes)) {
		e.codes[i].build()
	}
}

// sample counts one stretch of literals out of each group of oneIn stretches, and weights the counts by
// oneIn. c.wait carries the position from one call to the next.
func (c *codes) sample(literals []byte, oneIn int) {
	const stretch = 61 // a prime, so that the stretches do not stay aligned with the lines
	for c.wait < len(literals) {
		literals, c.wait = literals[max(c.wait, 0):], min(c.wait, 0)
		n := min(len(literals), stretch+c.wait)
		for _, b := range literals[:n] {
			c.literals.counts[b] += uint32(oneIn)
		}
		if literals, c.wait = literals[n:], c.wait-n; c.wait > -stretch {
			return
		}
		c.wait = (oneIn - 1) * stretch
	}
	c.wait -= len(literals)
}

// build makes both Huffman codes from their counts, and fills in c.pairs.
func (c *codes) build() {
	c.literals.build(len(c.literals.counts), longestCode)
	c.distances.build(len(rfc1951.Distances), longestCode)
	if c.pairs == nil {
		c.pairs = new([1 << 15]uint64)
	}
	ascii := (*[utf8.RuneSelf]uint32)(c.literals.entries[:])
	for high, second := range ascii {
		row, bits, length := (*[utf8.RuneSelf]uint64)(c.pairs[high<<8:]), uint64(second&^0xFF), uint64(uint8(second))
		// Only the rows of bytes in the sample are filled. Filling all rows would take a seventh of the time
		// for a small block.
		isSeen := c.literals.counts[high] > 1 // buildCodes starts the count of every literal at 1
		if isSeen {
			for low, first := range ascii {
				row[low] = uint64(first) + bits<<(first&63) + length
			}
		} else if !c.isBlank[high] {
			for low := range row {
				row[low] = noPair
			}
		}
		c.isBlank[high] = !isSeen
	}
}
