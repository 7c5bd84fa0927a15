package kernel

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

func TestEightAtReadsZerosAfterTheEnd(t *testing.T) {
	arena, random := searchtest.Guarded(t, 4096), searchtest.NewRandom(1)
	for length := 1; length < 20; length++ {
		for _, text := range searchtest.AtEdges(arena, random.Text(searchtest.AllBytes, length)) {
			for at := range text {
				var padded [8]byte
				copy(padded[:], text[at:])
				require.Equal(t, Load64(padded[:]), EightAt(text, at))
			}
		}
	}
}

func TestFirstAllowedFindsAWindowInEveryLane(t *testing.T) {
	if !CanFind() {
		t.Skip("this CPU has no kernel for it")
	}
	arena, random := searchtest.Guarded(t, 4096), searchtest.NewRandom(2)
	for n := FewestWindows; n < 100; n++ {
		for want := -1; want < n; want++ {
			c, key := Classes{Len: 1 + random.IntN(MostQuickProbes)}, random.Text("xyz\xf9", 8)
			for i, bucket := 0, uint8(1)<<random.IntN(8); i < c.Len; i++ {
				c.Positions[i].Offset = 2*i + random.IntN(2)*min(i, 1)
				c.Positions[i].Allow(key[c.Positions[i].Offset], bucket)
			}
			key = key[:c.Positions[c.Len-1].Offset+1]
			data := random.Text("abc\x00\x81", n+len(key)-1)
			if want >= 0 {
				copy(data[want+random.IntN(n-want):], key) // a later window must not win
				copy(data[want:], key)
			}
			for _, text := range searchtest.AtEdges(arena, data) {
				require.Equal(t, want, FirstAllowed(&c, text, n), "%q in %q", key, text)
				require.Equal(t, want, firstAllowedPortable(&c, text, n))
			}
		}
	}
}

func TestFirstGramTestsEachSample(t *testing.T) {
	arena, random := searchtest.Guarded(t, 4096), searchtest.NewRandom(3)
	for range searchtest.Scaled(20_000) {
		b := Bloom{Q: 1 + random.IntN(8), Stride: 1 + random.IntN(8)}
		b.Ignored = ^uint64(0)<<(8*b.Q) | uint64(random.IntN(2))*0x20*EveryByte
		b.Init(16)
		data := random.Text(searchtest.AllBytes, 1+random.IntN(1+random.IntN(100)))
		for range random.IntN(4) {
			b.Add(EightAt(data, random.IntN(len(data))) | b.Ignored)
		}
		from, want := random.IntN(1+random.IntN(len(data)+8)), -1
		for at := from; at+b.Q <= len(data) && want < 0; at += b.Stride {
			if b.MayHave(EightAt(data, at) | b.Ignored) {
				want = at
			}
		}
		for _, text := range searchtest.AtEdges(arena, data) {
			require.Equal(t, [2]int{want, want}, [2]int{FirstGram(&b, text, from), firstGramPortable(&b, text, from)},
				"%+v from %d in %q", b, from, text)
		}
	}
}

func TestBloomKeepsItsKeysAndPassesFewOthers(t *testing.T) {
	var b Bloom
	b.Init(2048)
	random, passed := searchtest.NewRandom(4), 0
	for range 1024 {
		key := random.Uint64()
		b.Add(key)
		require.True(t, b.MayHave(key))
	}
	for range 100_000 {
		if b.MayHave(random.Uint64()) {
			passed++
		}
	}
	require.Less(t, passed, 200)
}

func TestWordBytesClassifiesEveryByteInEveryLane(t *testing.T) {
	var isWord [256]bool
	word := regexp.MustCompile(`\w`)
	for b := range isWord {
		isWord[b] = word.Match([]byte{byte(b)})
	}
	arena, random := searchtest.Guarded(t, 4096), searchtest.NewRandom(5)
	for length := 1; length < 150; length++ {
		for _, text := range searchtest.AtEdges(arena, random.Text(searchtest.AllBytes, length)) {
			for from := range text {
				var want, got, portable [2]uint64
				for i, b := range text[from:min(from+MaskBits, length)] {
					if want[1] |= uint64(b>>7) << i; isWord[b] {
						want[0] |= 1 << i
					}
				}
				got[0], got[1] = WordBytes(text, from)
				portable[0], portable[1] = wordBytesPortable(text, from)
				require.Equal(t, want, got, "from %d in %q", from, text)
				require.Equal(t, want, portable, "from %d in %q", from, text)
			}
		}
	}
}
