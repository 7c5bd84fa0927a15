package kernel

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// keyEnd is a bucket, and the offset after one of its keys.
type keyEnd struct{ bucket, end int }

func keyEnds(f *KeyPairs, text []byte, sift func(*KeyPairs, []byte, *KeyCursor) uint32) (ends []keyEnd) {
	var c KeyCursor
	f.Start(&c)
	for passed := sift(f, text, &c); passed != 0; passed = sift(f, text, &c) {
		for pair := range Marked([]uint64{uint64(passed)}) {
			for bucket := range Marked([]uint64{uint64(^c.Rejected[pair])}) {
				ends = append(ends, keyEnd{bucket, c.End(pair)})
			}
		}
	}
	return ends
}

// No two pairs of these letters share a slot, so a bucket with one key passes that key alone, in either case.
func TestSiftKeysMarksTheEndOfEachKey(t *testing.T) {
	arena, random := searchtest.Guarded(t, 4096), searchtest.NewRandom(1)
	for round := range searchtest.Scaled(10_000) {
		var f KeyPairs
		var keys [8][]byte
		var lengths [8]int
		for bucket := range 1 + random.IntN(len(keys)) {
			lengths[bucket] = 2 + random.IntN(7)
			keys[bucket] = random.Text("abc", lengths[bucket])
		}
		f.Init(256, &lengths)
		data := random.Text("abcB\x00\xf9", round%100)
		for bucket, key := range keys {
			if key != nil {
				f.Allow(EightAt(key, 0), len(key), bucket)
				copy(data[random.IntN(len(data)+1):], key)
			}
		}
		var want []keyEnd
		for end := range len(data) + 1 {
			for bucket, key := range keys {
				if key != nil && bytes.HasSuffix(searchtest.Upper(data[:end]), searchtest.Upper(key)) {
					want = append(want, keyEnd{bucket, end})
				}
			}
		}
		for _, text := range searchtest.AtEdges(arena, data) {
			require.Equal(t, want, keyEnds(&f, text, SiftKeys), "%q in %q", keys, text)
			require.Equal(t, want, keyEnds(&f, text, siftKeysPortable))
			require.Equal(t, want != nil, f.MayHaveKey(text))
		}
	}
}
