package kernel

import (
	"slices"
	"testing"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// The portable filter picks a loop by the probes, the length of the call and how common a byte
// is. These texts are long enough for each loop, and change alphabet so that it has to switch.
func TestPortableFilterInEachOfItsLoops(t *testing.T) {
	arena, random := searchtest.Guarded(t, 1<<14), searchtest.NewRandom(1)
	alphabets := []string{"A", "AC", "ACGT", "ACGTNacgtn", "AIQY\xc1", searchtest.AllBytes}
	someText := func(n int) []byte { return random.Text(alphabets[random.IntN(len(alphabets))], n) }
	for range searchtest.Scaled(3000) {
		text := slices.Concat(someText(random.IntN(6000)), someText(ProbeSpan+random.IntN(6000)))
		pattern := random.Substring(text, 1+random.IntN(1+random.IntN(ProbeSpan)))
		for _, at := range []int{0, random.IntN(len(text)), len(text) - len(pattern)} {
			copy(text[at:], pattern)
		}
		text = searchtest.AtEdges(arena, text)[random.IntN(2)]

		var p Probes
		keep, mixed := someKeep(random), random.IntN(4) == 0
		for range 1 + random.IntN(MaxProbes) {
			if mixed {
				keep = []byte{0xFF, 0xDF, 0x7B}[random.IntN(3)]
			}
			position := random.IntN(len(pattern))
			p.Add(position, pattern[position], keep)
		}
		// Half of the calls end at the last byte of the text, with no windows beyond whole masks.
		n := len(text) - p.Origin - p.lastOffset()
		if random.IntN(2) == 0 && n >= MaskBits {
			text, n = text[n%MaskBits:], n-n%MaskBits
		}
		expect(t, n, func(at int) bool {
			for i, offset := range p.Offset[:p.Len] {
				if text[at+p.Origin+int(offset)]&p.Keep[i] != p.Value[i] {
					return false
				}
			}
			return true
		}, func(masks []uint64) int { return Filter(Word, &p, text, n, masks) })
	}
}
