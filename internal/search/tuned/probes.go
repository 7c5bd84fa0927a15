package tuned

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

const (
	// In a pattern of up to probeAllUpTo bytes every position is a probe, so nothing needs verifying.
	probeAllUpTo = 4
	// nucleotideProbes is the number of probes for DNA. Six bases let one random window in 4,096 pass.
	nucleotideProbes = 6
	// wantedSurprise is the total that the probes' bytes should reach in the table surprise. It is 11 bits,
	// in quarters of a bit, which lets about one window in 2,000 pass.
	wantedSurprise = 44
	// probeChoices is how many bytes at the start of the pattern are searched for rare bytes.
	probeChoices = 32
)

// chooseProbes picks the filter's initial probes. asGiven is the pattern before any case folding. The choice
// is a guess from the pattern alone, which scan.learn corrects during the search.
func (t *Pattern) chooseProbes(asGiven []byte) {
	choices := asGiven[:min(len(asGiven), probeChoices)]
	switch {
	case len(choices) <= probeAllUpTo:
		t.spreadProbes(len(choices))
	case looksLikeNucleotides(choices):
		t.spreadProbes(min(len(choices), nucleotideProbes))
	default:
		t.rarestProbes(choices)
	}
}

// spreadProbes adds n probes, evenly spaced over at most the first kernel.ProbeSpan positions. Adjacent bytes
// of a text are correlated, so probes that lie far apart reject more windows.
func (t *Pattern) spreadProbes(n int) {
	last := min(len(t.Bytes), kernel.ProbeSpan) - 1
	step := uint8(last) / uint8(max(n-1, 1))
	for i := range n - 1 {
		t.addProbe(i * int(step))
	}
	t.addProbe(last)
}

// rarestProbes repeatedly adds the position of the rarest remaining byte of choices as a probe. It stops when
// the probes reach wantedSurprise, or when no more can be added.
func (t *Pattern) rarestProbes(choices []byte) {
	var taken uint32 // bit i is set if position i is a probe
	for total := 0; total < wantedSurprise && t.probes.Len < len(choices); {
		best, bestSurprise := 0, 0
		for i, b := range choices {
			s := int(surprise[b])
			if (taken<<1|taken>>1)>>i&1 != 0 {
				s = s * 2 / 3 // a position next to a probe rules out fewer windows
			}
			if s > bestSurprise && taken>>i&1 == 0 {
				best, bestSurprise = i, s
			}
		}
		taken |= 1 << best
		total += bestSurprise
		t.addProbe(best)
		if t.probes.Len == kernel.MaxProbes {
			return
		}
	}
}

func (t *Pattern) addProbe(position int) {
	t.probes.Add(position, t.Bytes[position], t.KeepAt(position))
}

// looksLikeNucleotides reports whether pattern consists only of A, C, G, T, U and N, in either case.
func looksLikeNucleotides(pattern []byte) bool {
	for _, b := range pattern {
		switch b & ascii.WithoutCase {
		case 'A', 'C', 'G', 'T', 'U', 'N':
		default:
			return false
		}
	}
	return true
}

// surprise estimates how rare each byte is in a text, as -log2 of its frequency, in quarters of a bit.
// Lower-case letters have the frequencies of English, and upper-case letters those of amino acids in
// proteins. Capitals are rarer than that in prose, which at worst costs a needless probe.
var surprise = func() (table [256]uint8) {
	perThousand := func(symbols string, frequency float64) {
		for _, b := range []byte(symbols) {
			table[b] = uint8(math.Round(4 * math.Log2(1000/frequency)))
		}
	}
	for b := range table {
		table[b] = 28 // 7 bits, or one byte in 128, for the bytes that are not listed below
	}
	perThousand(" \x00", 180)
	perThousand("eL", 100)
	perThousand("taAG", 70)
	perThousand("oinshEVSIKRDT", 55)
	perThousand("rdlPNQF", 40)
	perThousand("ucmwfYMH\n0123456789\xff", 22)
	perThousand("gypbCW,.", 14)
	perThousand("vk", 7)
	perThousand("jxqz", 2)
	return table
}()
