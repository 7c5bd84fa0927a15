// Package entropy measures the Shannon entropy of byte strings, and sorts search patterns into classes by
// their entropy. Packages model and train use these classes to rank string matching algorithms.
//
// [Shannon] computes the entropy of a pattern. [Classes] divides the range of entropies into intervals of
// equal width, and [Fit] fits such classes to a sample. [SampleSize] says how many patterns a sample needs.
//
// The method is that of Markić, Štula, Zorić and Stipaničev, "Entropy-Based Approach in Selection Exact
// String-Matching Algorithms", Entropy 23(1):31, 2021.
package entropy

import "math"

// Shannon returns the Shannon entropy of the byte frequencies in p, in bits per byte. The result ranges
// from 0, for a run of one byte value, to 8. An empty p has entropy 0.
func Shannon(p []byte) float64 {
	if len(p) == 0 {
		return 0
	}
	if len(p) < len(smallLog2) {
		return shannonShort(p)
	}
	return shannonLong(p)
}

// shannonLong is Shannon for 256 bytes or more. It is a separate function because its large tallies can
// make the goroutine's stack grow, which is slow, and short patterns should not pay for that.
func shannonLong(p []byte) float64 {
	// With four tallies, a run of one byte value does not make each increment wait for the one before.
	var tallies [4][256]int
	rest := p
	for ; len(rest) >= 4; rest = rest[4:] {
		tallies[0][rest[0]]++
		tallies[1][rest[1]]++
		tallies[2][rest[2]]++
		tallies[3][rest[3]]++
	}
	for _, b := range rest {
		tallies[0][b]++
	}
	sum, logLength := 0.0, log2(len(p))
	for b := range 256 {
		if count := tallies[0][b] + tallies[1][b] + tallies[2][b] + tallies[3][b]; count > 0 {
			sum += information(count, logLength)
		}
	}
	return sum / float64(len(p))
}

// shannonShort is Shannon for fewer than 256 bytes, so every count fits in a uint8. It loops over the
// bytes of p instead of over all 256 byte values.
func shannonShort(p []byte) float64 {
	var counts [256]uint8
	for _, b := range p {
		counts[b]++
	}
	sum, logLength := 0.0, log2(len(p))
	for _, b := range p {
		sum += information(int(counts[b]), logLength)
		counts[b] = 0 // later occurrences of b then add nothing
	}
	return sum / float64(len(p))
}

// information returns the bits of information in all count occurrences of one byte value, in a string
// whose length has the base-2 logarithm logLength.
//
// The outer conversion stops the compiler from using a fused multiply-add. Only some CPUs have that
// instruction, so it would make the result depend on the CPU.
func information(count int, logLength float64) float64 {
	return float64(float64(count) * (logLength - log2(count)))
}

// smallLog2 holds the base-2 logarithms of 1 to 255. Entry 0 is 0, so that a count of 0 gives no information.
var smallLog2 = func() (table [256]float64) {
	for n := 1; n < len(table); n++ {
		table[n] = math.Log2(float64(n))
	}
	return table
}()

func log2(n int) float64 {
	if n < len(smallLog2) {
		return smallLog2[n]
	}
	return math.Log2(float64(n))
}

// epsilon is added to a value before it is rounded down. Without it, a floating-point error could put a
// value that lies exactly on a boundary just below that boundary.
const epsilon = 1e-9

// Round rounds the entropy h to two decimals. [Fit] and [Classes.Of] round entropies in this way before
// they use them.
func Round(h float64) float64 { return math.Floor(float64(h*100)+0.5+epsilon) / 100 }
