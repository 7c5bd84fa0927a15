package kmers

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// The tests of package seq compare the search with a naive one. The tests here cover what those could reach
// only with a huge reference.

func TestAMatchHoldsASampleOfBothSidesThatSkipsItsMismatch(t *testing.T) {
	for length := 11; length <= MostBases/3; length *= 3 {
		for k := MinK; k <= MaxK; k++ {
			for mismatches := range 2 {
				s := samplingFor(length, k, mismatches)
				require.GreaterOrEqual(t, s.weight(), 6)
				for phases := range s.ownStride * s.textStride {
					everRead := ^uint64(0) // by all common samples
					for at := 0; at+s.span() <= k; at++ {
						if (at+phases/s.textStride)%s.ownStride == 0 && (at+phases)%s.textStride == 0 {
							everRead &= s.places << at * uint64(mismatches)
						}
					}
					require.Zero(t, everRead, "%+v for %d of %d", s, k, length)
				}
			}
		}
	}
}

func TestALargeReferencesSamplingFindsEachKmer(t *testing.T) {
	random := searchtest.NewRandom(1)
	genome := append(random.Text("ACGT", 2000), bytes.Repeat([]byte("CA"), 300)...)
	for k := MinK; k <= MaxK; k++ {
		mismatches := random.IntN(2)
		var b Builder
		require.NoError(t, b.Append(genome))
		l := layout{k, mismatches, len(genome), samplingFor(MostBases>>random.IntN(8), k, mismatches)}
		x, err := b.buildWith(l, true, nil)
		require.NoError(t, err)
		var s Searcher
		for at := range len(genome) - k + 1 {
			text := bytes.Clone(genome[max(at-at%5, 0) : at+k])
			if mismatches > 0 {
				text[len(text)-1-random.IntN(k)] = 'G'
			}
			s.Start([]*Index{x}, text)
			require.Equal(t, 1, s.Count(len(text)-k, len(text), Query{Mismatches: mismatches, Enough: 9}),
				"k = %d, at %d", k, at)
		}
	}
}

func TestAReferencePastTheLimitIsRefusedAsItIsRead(t *testing.T) {
	b := Builder{length: MostBases - 3}
	assert.ErrorIs(t, b.Append([]byte("ACGT")), ErrTooLarge)
}

func TestAReferenceThatWillNotFitIsCountedAndRefused(t *testing.T) {
	b, genome := Builder{Room: 10e6}, searchtest.NewRandom(1).Text("ACGT", 1e6)
	for range 40 {
		require.NoError(t, b.Append(genome))
	}
	assert.Empty(t, b.chunks)
	_, err := b.Build(31, 0, false, nil)
	assert.EqualError(t, err, "the reference needs 185 MB of memory, but this process may use only 10 MB more")
}
