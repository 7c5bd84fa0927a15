package kernel

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

func TestPortableFinderDecidesWhatItClaims(t *testing.T) {
	random := searchtest.NewRandom(1)
	for range searchtest.Scaled(5000) {
		text, pattern := random.Text("abcd", random.IntN(200)), random.Text("abcde", 1+random.IntN(4))
		f, hits := Finder{Bytes: pattern}, searchtest.Naive(text, pattern)
		before := func(next int) (n int) {
			for n < len(hits) && (next == Finished || hits[n] < next) {
				n++
			}
			return n
		}
		if at, next := findFirstPortable(&f, text); before(next) > 0 {
			require.Equal(t, []int{hits[0], Finished}, []int{at, next})
		} else {
			require.Equal(t, -1, at)
		}
		count, next := findCountPortable(&f, text)
		require.Equal(t, before(next), count)
		if at, left := findLastPortable(&f, text); len(hits) > 0 && hits[len(hits)-1] >= left {
			require.Equal(t, []int{hits[len(hits)-1], Finished}, []int{at, left})
		} else {
			require.Equal(t, -1, at)
		}
		require.Equal(t, bytes.LastIndexByte(text, pattern[0]), LastIndexByte(text, pattern[0]))
	}
}
