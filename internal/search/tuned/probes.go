package tuned

import (
	"math"

	"github.com/entromatch/entromatch/internal/search/ascii"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

const (
	// Up to this length every position is a probe, and nothing needs verifying.
	probeAllUpTo = 4
	// Six bases let one window in 4,096 pass.
	nucleotideProbes = 6
	// wantedSurprise is what the probes' bytes should add up to in the table surprise: 11 bits,
	// which lets about one window in 2,000 pass.
	wantedSurprise = 44
	// probeChoices is how much of the pattern is searched for rare bytes.
	probeChoices = 32
)

// chooseProbes picks the filter's first probes, from the pattern before any folding of case.
// This is a guess from the pattern alone, which the search corrects: see learn.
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

// spreadProbes places n probes evenly, since one byte of a text says much about the next.
func (t *Pattern) spreadProbes(n int) {
	last := min(len(t.Bytes), kernel.ProbeSpan) - 1
	step := uint8(last) / uint8(max(n-1, 1))
	for i := range n - 1 {
		t.addProbe(i * int(step))
	}
	t.addProbe(last)
}

// rarestProbes adds the position of the rarest byte left, until few enough windows will pass.
func (t *Pattern) rarestProbes(choices []byte) {
	var taken uint32
	for total := 0; total < wantedSurprise && t.probes.Len < len(choices); {
		best, bestSurprise := 0, 0
		for i, b := range choices {
			s := int(surprise[b])
			if (taken<<1|taken>>1)>>i&1 != 0 {
				s = s * 2 / 3 // beside a probe, it rules out fewer windows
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

// surprise is roughly -log2 of each byte's frequency, in quarters of a bit. Lower
// case has the frequencies of English, and upper case those of protein. In prose, capitals
// are rarer than that, which at worst costs a needless probe.
var surprise = func() (table [256]uint8) {
	perThousand := func(symbols string, frequency float64) {
		for _, b := range []byte(symbols) {
			table[b] = uint8(math.Round(4 * math.Log2(1000/frequency)))
		}
	}
	for b := range table {
		table[b] = 28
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
