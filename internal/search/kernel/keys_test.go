package kernel

import (
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/packed"
)

func checkPack(t *testing.T, text []byte, random searchtest.Random) {
	before := random.IntN(3)
	got := AppendPacked(make([]byte, before), text)[before:]
	require.Len(t, got, (len(text)+3)/4)
	for i, b := range text {
		if got[i/4]>>(i%4*2)&3 != packed.Code(b) {
			t.Fatalf("base %d of %q", i, text)
		}
	}
}

// checkKeys takes the text as packed bases.
func checkKeys(t *testing.T, bases []byte, random searchtest.Random) {
	choices := []uint64{1<<(4+random.IntN(6)) - 1, 1<<(4+random.IntN(58)) - 1, random.Uint64() | 1}
	places := choices[random.IntN(3)] & KeyPlaces
	k := NewKeys(places, 64<<random.IntN(14))
	hashAt := func(position int) (hash uint64) {
		for rest := places; rest != 0; rest &= rest - 1 {
			place := bits.TrailingZeros64(rest)
			hash += uint64(bases[(position+place)/4]>>((position+place)%4*2)&3) * k.Weight(place)
		}
		return hash
	}
	windows := 4*(len(bases)-KeyReach) + 4
	for range random.IntN(20) {
		at := random.IntN(windows)
		require.Equal(t, hashAt(at), k.HashAt(bases, uint(at)))
		k.Add(hashAt(at))
	}
	first, step := random.IntN(min(windows, 9)), 4*(1+random.IntN(7))
	n := (windows-first-1)/step + 1
	expect(t, n, func(i int) bool { return k.Bit(hashAt(first+i*step)) != 0 },
		func(masks []uint64) int { return k.Mark(bases, first, Phase{0, step, n}, masks) })
}
