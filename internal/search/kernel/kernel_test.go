package kernel

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/ascii"
)

// Each check compares one kernel, and its portable version, with a naive implementation. random chooses
// every input but the text.
var checks = map[string]func(t *testing.T, text []byte, random searchtest.Random){
	"filter": checkFilter, "sample": checkSample, "words": checkWords,
	"classify": checkClassify, "sift": checkSift, "expand": checkExpand, "stripes": checkStripes,
	"align": checkAlign, "pack": checkPack, "keys": checkKeys,
}

func TestKernelsAgainstGuardPages(t *testing.T) {
	arena := searchtest.Guarded(t, 1<<14)
	for name, check := range checks {
		t.Run(name, func(t *testing.T) {
			random := searchtest.NewRandom(1)
			for round := range 1200 {
				alphabet := []string{"A", "aA", "ACGTACGTacgtACGT\n", searchtest.AllBytes}[round%4]
				text := random.Repetitive(alphabet, 16+[]int{round / 4, random.IntN(4000)}[random.IntN(2)])
				check(t, searchtest.AtEdges(arena, text)[random.IntN(2)], random)
			}
		})
	}
}

func FuzzKernels(f *testing.F) {
	f.Add([]byte("GATTACA gattaca\nTTAGGGTTAGGG"), uint8(30), uint64(1))
	arena := searchtest.Guarded(f, 1<<14)
	f.Fuzz(func(t *testing.T, unit []byte, repeats uint8, seed uint64) {
		if text := bytes.Repeat(unit, 1+int(repeats)); len(text) >= 16 {
			for _, check := range checks {
				check(t, searchtest.AtEdges(arena, text[:min(len(text), 5000)])[seed%2], searchtest.NewRandom(seed))
			}
		}
	})
}

// expect runs a kernel on masks that are filled with rubbish. It checks that the kernel marks exactly those
// of n items for which passes is true, returns their number, and writes nothing beyond the masks.
func expect(t *testing.T, n int, passes func(i int) bool, run func(masks []uint64) int) {
	t.Helper()
	var want []int
	for i := range n {
		if passes(i) {
			want = append(want, i)
		}
	}
	masks := slices.Repeat([]uint64{0xDEADBEEF}, MasksFor(n)+1)
	passed := run(masks[:MasksFor(n)])
	got := slices.Collect(Marked(masks[:MasksFor(n)]))
	if !slices.Equal(got, want) || passed != len(want) || masks[MasksFor(n)] != 0xDEADBEEF {
		t.Fatalf("of %d items, %d passed: got %v, want %v", n, passed, got, want)
	}
}

func someKeep(random searchtest.Random) byte { return []byte{0xFF, ascii.WithoutCase}[random.IntN(2)] }

func checkFilter(t *testing.T, text []byte, random searchtest.Random) {
	pattern := random.Substring(text, 1+random.IntN(min(len(text), 100)))
	keep := someKeep(random)
	mixed := random.IntN(2) == 0
	var p Probes
	for range 1 + random.IntN(10) {
		position := random.IntN(len(pattern))
		if mixed {
			keep = someKeep(random)
		}
		p.Add(position, pattern[position], keep)
		require.Contains(t, p.Offset[:p.Len], uint8(position-p.Origin))
		require.Less(t, slices.Max(p.Offset[:p.Len]), uint8(ProbeSpan))
	}
	n := len(text) - len(pattern) + 1
	for _, w := range []Width{Word, NEON, AVX2, AVX512} {
		expect(t, n, func(at int) bool {
			for i, offset := range p.Offset[:p.Len] {
				if position := p.Origin + int(offset); (text[at+position]^pattern[position])&p.Keep[i] != 0 {
					return false
				}
			}
			return true
		}, func(masks []uint64) int { return Filter(w, &p, text, n, masks) })
	}
}

func checkSample(t *testing.T, text []byte, random searchtest.Random) {
	q, keep, stride := 1+random.IntN(MaxGram), someKeep(random), 1+random.IntN(20)
	g := NewGrams(q, keep, 64<<random.IntN(11))
	gramAt := func(at int) []byte {
		gram := bytes.Clone(text[at : at+q])
		for i := range gram {
			gram[i] &= keep
		}
		return gram
	}
	added := map[uint64]bool{}
	for range 10 {
		hash := g.Hash(gramAt(random.IntN(len(text) - q + 1)))
		g.Add(hash)
		added[hash>>g.Shift] = true
	}
	n := (len(text)-g.Reach())/stride + 1
	for _, kernel := range []func(*Grams, []byte, int, int, []uint64) int{Sample, samplePortable} {
		expect(t, n, func(i int) bool { return added[g.Hash(gramAt(i*stride))>>g.Shift] },
			func(masks []uint64) int { return kernel(&g, text, stride, n, masks) })
	}
}

func checkWords(t *testing.T, text []byte, random searchtest.Random) {
	var s WordSet
	span := random.Substring(text, WordSetSpan)
	n := len(text) / 8 / MaskBits * MaskBits
	if !s.Fill(span, someKeep(random)) || n == 0 {
		return
	}
	text = text[len(text)-8*n:]
	for _, w := range []Width{Word, NEON, AVX2, AVX512} {
		compared := func(word []byte) uint32 { return s.fingerprint(Load64(word)) >> ignoredBits(w) }
		added := map[uint32]bool{}
		for i := range 8 {
			added[compared(span[i:])] = true
		}
		expect(t, n, func(i int) bool { return added[compared(text[8*i:])] },
			func(masks []uint64) int { return Words(w, &s, text, masks) })
	}
}

func checkClassify(t *testing.T, text []byte, random searchtest.Random) {
	c := Classes{Len: 1 + random.IntN(MaxClasses)}
	for i, offset := 0, 0; i < c.Len; i, offset = i+1, offset+random.IntN(9) {
		c.Positions[i].Offset = offset
		for range 6 {
			c.Positions[i].Allow(text[random.IntN(len(text))], uint8(random.IntN(256)))
		}
	}
	n, padded := len(text)-random.IntN(16), slices.Concat(text, make([]byte, ClassSpan))
	expect(t, n, func(at int) bool {
		buckets := uint8(0xFF)
		for _, class := range c.Positions[:c.Len] {
			buckets &= class.Low[padded[at+class.Offset]%16] & class.High[padded[at+class.Offset]/16]
		}
		return buckets != 0
	}, func(masks []uint64) int { return Classify(&c, text, n, masks) })
}

func checkSift(t *testing.T, text []byte, random searchtest.Random) {
	buckets := make([][][]byte, 1+random.IntN(8))
	for i := range buckets {
		for range random.IntN(4) {
			buckets[i] = append(buckets[i], random.Substring(text, 1+random.IntN(12)))
		}
	}
	padded := append(bytes.Clone(text), make([]byte, PairPositions)...)
	want := make([]byte, min(len(text)-random.IntN(16), MaxSift))
	for at := range want {
		want[at] = 0xFF << len(buckets)
		for bucket, patterns := range buckets {
			for i := 0; i < PairPositions && want[at]>>bucket&1 == 0; i++ {
				agrees := func(pattern []byte, i int) bool {
					return i >= len(pattern) || (pattern[i]^padded[at+i])%pairValues == 0
				}
				hasPair := func(pattern []byte) bool { return agrees(pattern, i) && agrees(pattern, i+1) }
				if !slices.ContainsFunc(patterns, hasPair) {
					want[at] |= 1 << bucket
				}
			}
		}
	}
	p, got := NewPairs(buckets), make([]byte, len(want)+64)
	passes := func(at int) bool { return want[at] != 0xFF }
	expect(t, len(want), passes, func(masks []uint64) int { return Sift(p, text, got[:len(want)], masks) })
	require.Equal(t, slices.Concat(want, make([]byte, 64)), got)

	n := len(want) / MaskBits * MaskBits
	clear(got)
	expect(t, n, passes, func(masks []uint64) int {
		return siftPortable(p, p.start(padded), padded[PairPositions-1:], got, masks)
	})
	require.Equal(t, want[:n], got[:n])
}

func checkExpand(t *testing.T, text []byte, random searchtest.Random) {
	masks, density := make([]uint64, len(text)/16), 1<<random.IntN(9)
	want := []int{}
	for i := range len(masks) * MaskBits {
		if random.IntN(density) == 0 {
			masks[i/MaskBits] |= 1 << (i % MaskBits)
			want = append(want, 1000+i)
		}
	}
	got := make([]int, len(want)+8)
	Expand(got[:len(want)], masks, 1000)
	require.True(t, slices.Equal(append(want, make([]int, 8)...), got))
}
