// Package searchtest holds the helpers that the tests of several packages share:
//   - Slow but plainly correct searches to compare with: [Naive] for exact hits, and [Limits] for hits
//     with mismatches and indels.
//   - Generated inputs: [Random] for texts and FASTQ, [HardCases] for worst cases of searching, and
//     [HardToDeflate] for edge cases of compressing.
//   - Guard pages, which catch a read outside a slice: [Guarded] and [AtEdges].
//   - Optional corpora and external programs: [Corpus] and [Tool].
package searchtest

import (
	"bytes"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"
)

// Naive returns the offset of every occurrence of pattern in text, by comparing at every offset. It is
// the reference that every exact search is checked against.
func Naive(text, pattern []byte) (offsets []int) {
	for at := 0; at+len(pattern) <= len(text); at++ {
		if bytes.Equal(text[at:at+len(pattern)], pattern) {
			offsets = append(offsets, at)
		}
	}
	return offsets
}

// Upper returns a copy of b with its ASCII letters in upper case. It uses none of the library's code, so
// that tests of IgnoreCase have an independent reference.
func Upper(b []byte) []byte {
	upper := bytes.Clone(b)
	for i, c := range upper {
		if 'a' <= c && c <= 'z' {
			upper[i] = c - 'a' + 'A'
		}
	}
	return upper
}

// IndexLoop returns the offset of every occurrence of pattern in text, by calling bytes.Index in a loop.
// This is how a Go programmer would do it with the standard library.
func IndexLoop(text, pattern []byte) (offsets []int) {
	for at := 0; ; at++ {
		skipped := bytes.Index(text[at:], pattern)
		if skipped < 0 {
			return offsets
		}
		at += skipped
		offsets = append(offsets, at)
	}
}

// Scaled returns n, or n/5 under -short. Tests pass their sizes and numbers of rounds through it, because
// -short is used with the race detector and with emulators, which are slow.
func Scaled(n int) int {
	if testing.Short() {
		return n / 5
	}
	return n
}

// AllBytes is the alphabet of all 256 byte values, in ascending order.
var AllBytes = func() string {
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	return string(all)
}()

// Random generates test data. The same seed always gives the same data.
type Random struct{ *rand.Rand }

// NewRandom returns a generator with the given seed.
func NewRandom(seed uint64) Random { return Random{rand.New(rand.NewPCG(seed, 0))} }

// Text returns n bytes drawn uniformly from alphabet.
func (r Random) Text(alphabet string, n int) []byte {
	text := make([]byte, n)
	for i := range text {
		text[i] = alphabet[r.IntN(len(alphabet))]
	}
	return text
}

// Repetitive returns n bytes with the kinds of repeats that genomes have and that are hard on searches. The
// text mixes random stretches, tandem repeats, and copies of earlier text, with an occasional byte changed.
func (r Random) Repetitive(alphabet string, n int) []byte {
	text := r.Text(alphabet, 1)
	for len(text) < n {
		length := 1 + r.IntN(1+r.IntN(n/3+1))
		switch r.IntN(3) {
		case 0:
			text = append(text, r.Text(alphabet, length)...)
		case 1:
			unit := r.Text(alphabet, 1+r.IntN(1+r.IntN(40)))
			text = append(text, bytes.Repeat(unit, length/len(unit)+1)...)
		default:
			earlier := text[r.IntN(len(text)):]
			text = append(text, earlier[:min(length, len(earlier))]...)
			text[r.IntN(len(text))] = alphabet[r.IntN(len(alphabet))]
		}
	}
	return text[:n:n]
}

// Substring returns a copy of m consecutive bytes from a random position in text.
func (r Random) Substring(text []byte, m int) []byte {
	at := r.IntN(len(text) - m + 1)
	return bytes.Clone(text[at : at+m])
}

// AtEdges copies data to the start and to the end of arena, and returns the two copies. The arena must be
// at least twice as long as data. If it comes from [Guarded], a read before the first copy or after the
// second one faults.
func AtEdges(arena, data []byte) [2][]byte {
	first, last := arena[:len(data):len(data)], arena[len(arena)-len(data):]
	copy(first, data)
	copy(last, data)
	return [2][]byte{first, last}
}

// HasRaceDetector reports whether the race detector is on. The race detector makes sync.Pool drop values at
// random, so a test cannot rely on counts of allocations.
func HasRaceDetector() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}
