package kmers

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// Package seq holds the search to a naive one. These are for what only a huge reference would reach there.

func TestEveryStretchHoldsASampleOfBothSides(t *testing.T) {
	for length := 11; length <= MostBases/3; length *= 3 {
		for whole := MinK / 2; whole <= MaxK; whole++ {
			s := samplingFor(length, whole)
			require.Positive(t, s.q)
			for phases := range s.ownStride * s.textStride {
				shared := false
				for at := 0; at+s.q <= whole; at++ {
					shared = shared || (at+phases/s.textStride)%s.ownStride == 0 && (at+phases)%s.textStride == 0
				}
				require.True(t, shared, "%+v for %d of %d", s, whole, length)
			}
		}
	}
}

func TestALargeReferencesSamplingFindsEachKmer(t *testing.T) {
	random := searchtest.NewRandom(1)
	genome := append(random.Text("ACGT", 2000), bytes.Repeat([]byte("CA"), 300)...)
	for k := MinK; k <= MaxK; k++ {
		var b Builder
		require.NoError(t, b.Append(genome))
		x, err := b.Build(k, 0, false, nil)
		require.NoError(t, err)
		x.sampling = samplingFor(200_000_000, k)
		x.fill(true, func(int, int) {})
		var s Searcher
		for at := range len(genome) - k + 1 {
			s.Start(x, genome[max(at-at%5, 0):at+k])
			require.Equal(t, 1, s.Count(min(at%5, at), min(at%5, at)+k, 9), "k = %d, at %d", k, at)
		}
	}
}

func TestAReferencePastTheLimitIsRefusedAsItIsRead(t *testing.T) {
	b := Builder{reference: reference{length: MostBases - 3}}
	assert.ErrorIs(t, b.Append([]byte("ACGT")), ErrTooLarge)
}
