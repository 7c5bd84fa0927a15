// Package rfc1951 has the constants and tables of DEFLATE, for packages inflate and deflate.
package rfc1951

// In the literal/length alphabet, the symbols below EndOfBlock are literals, and those above it are match lengths.
const (
	EndOfBlock  = 256
	FirstLength = 257
)

// The limits on a match's length and distance, in bytes.
const (
	LongestMatch    = 258
	LongestDistance = 32 << 10
)

// Range is the set of values that a length or distance symbol stands for. The value is Base plus the number
// in the ExtraBits bits that follow the symbol.
type Range struct{ Base, ExtraBits uint16 }

// Lengths and Distances give the range of each symbol. Lengths is indexed by the symbol less FirstLength. Its
// last symbol does not follow the rule of the others, and stands for LongestMatch alone.
var (
	Lengths   = [29]Range(append(ranges(28, 3, 4), Range{LongestMatch, 0}))
	Distances = [30]Range(ranges(30, 1, 2))
)

// ranges returns consecutive ranges that start at base. The first 2*symbolsPerSize symbols have no extra
// bits, and each further group of symbolsPerSize has one more.
func ranges(symbols int, base uint16, symbolsPerSize int) []Range {
	all := make([]Range, symbols)
	for i := range all {
		all[i] = Range{base, uint16(max(i/symbolsPerSize-1, 0))}
		base += 1 << all[i].ExtraBits
	}
	return all
}

// CodeLengthOrder is the order in which the header of a dynamic block lists the code lengths of the
// code-length alphabet.
var CodeLengthOrder = [...]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
