package deflate

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// longestCode is the format's limit.
const longestCode = 15

// code is a Huffman code. An entry has a symbol's bits, first one lowest, above its length in the low byte.
type code struct {
	entries [rfc1951.FirstLength + len(rfc1951.Lengths)]uint32
	counts  [rfc1951.FirstLength + len(rfc1951.Lengths)]uint32
}

// build gives a code of at most limit bits to each of the first n symbols that has a count. It uses all bit
// strings, as zlib demands, so there must be two such symbols.
func (c *code) build(n, limit int) {
	const symbolBits = 9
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
	for length := limit; length > 0; length-- { // the rarest get the longest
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

// lengthsFor returns how many codes have each length. weights starts with the leaves, ascending, and has room for the inner nodes.
func lengthsFor(weights []uint64, limit int) (ofLength [16]int) {
	leaves := len(weights)/2 + 1
	var parents [2 * len(code{}.counts)]uint16
	// The inner nodes are made in ascending order too, so the lightest node leads one of two queues.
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
	excess := -1 << limit // of the bit strings used, in units of the longest
	for node := len(weights) - 2; node >= 0; node-- {
		if depths[node] = depths[parents[node]] + 1; node < leaves {
			ofLength[min(depths[node], limit)]++
			excess += 1 << max(limit-depths[node], 0)
		}
	}
	// Each step makes the longest code below the limit a bit longer, and moves one at the limit beside it.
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

// lengthSymbols has at each length its index in the format's ranges.
var lengthSymbols = func() (symbols [rfc1951.LongestMatch + 1]uint8) {
	for symbol, r := range rfc1951.Lengths {
		for length := int(r.Base); length < len(symbols); length++ {
			symbols[length] = uint8(symbol)
		}
	}
	return symbols
}()

// distanceSymbol takes the top two bits of one less than a distance, and their place.
func distanceSymbol(distance uint16) int {
	extraBits := max(bits.Len16(distance-1)-2, 0)
	return 2*extraBits + int((distance-1)>>extraBits)
}

// noPair is an entry that is too long to be written. Four of them still add up within the byte that holds a length.
const noPair = 63

// codes are those of a block.
type codes struct {
	literals, distances code
	// pairs has the codes of two ASCII literals together, as an entry, at their bytes as a little-endian number.
	// If the sample lacks the second literal, the entry is noPair. isBlank says which rows are all of that.
	pairs   *[1 << 15]uint64
	isBlank [utf8.RuneSelf]bool
	// wait is how many literals come before the next stretch that is counted, or if negative how many of it have been.
	wait int
}

// buildCodes counts every match, but only a sample of many literals. So each literal gets a code, seen or not.
func (e *Encoder) buildCodes(text []byte) {
	const worthSampling = 12 << 10
	for i := range e.codes {
		c := &e.codes[i]
		c.literals, c.distances, c.wait = code{}, code{}, 0
		c.distances.counts[0], c.distances.counts[1] = 1, 1
		for symbol := range rfc1951.FirstLength {
			c.literals.counts[symbol] = 1
		}
	}
	every, blocks := min(len(text)/worthSampling+1, 12), 0
	for _, m := range e.matches {
		c := &e.codes[blocks%2]
		if c.wait >= int(m.literals) {
			c.wait -= int(m.literals)
		} else {
			c.sample(text[:m.literals], every)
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

// sample counts one stretch of literals in every so many.
func (c *codes) sample(literals []byte, every int) {
	const stretch = 61 // a prime, so as not to keep step with the lines
	for c.wait < len(literals) {
		literals, c.wait = literals[max(c.wait, 0):], min(c.wait, 0)
		n := min(len(literals), stretch+c.wait)
		for _, b := range literals[:n] {
			c.literals.counts[b] += uint32(every)
		}
		if literals, c.wait = literals[n:], c.wait-n; c.wait > -stretch {
			return
		}
		c.wait = (every - 1) * stretch
	}
	c.wait -= len(literals)
}

func (c *codes) build() {
	c.literals.build(len(c.literals.counts), longestCode)
	c.distances.build(len(rfc1951.Distances), longestCode)
	if c.pairs == nil {
		c.pairs = new([1 << 15]uint64)
	}
	ascii := (*[utf8.RuneSelf]uint32)(c.literals.entries[:])
	for high, second := range ascii {
		row, bits, length := (*[utf8.RuneSelf]uint64)(c.pairs[high<<8:]), uint64(second&^0xFF), uint64(uint8(second))
		// Filling all rows would take a seventh of the time for a small block.
		isSeen := c.literals.counts[high] > 1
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
