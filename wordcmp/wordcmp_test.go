package wordcmp_test

import (
	"bytes"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/entromatch/entromatch/wordcmp"
)

func TestComparesSeeEveryByte(t *testing.T) {
	same := bytes.Repeat([]byte("abcdefghijklmnopqrs"), 130)
	for i := range same {
		other := bytes.Clone(same)
		other[i] ^= 0x80
		assert.Equal(t, i, wordcmp.CommonPrefix(same, other))
		assert.Equal(t, i, wordcmp.CommonPrefix(same, same[:i]))
		for _, b := range [][]byte{other, same[:i]} {
			assert.Equal(t, i >= 4, wordcmp.Equal32(same, b))
			assert.Equal(t, i >= 8, wordcmp.Equal64(b, same))
		}
	}
}

// CI says which tier it means to test, so that a tier cannot go untested unseen.
func TestTheTierAskedForIsInUse(t *testing.T) {
	want := os.Getenv("ENTROMATCH_VECTOR_BITS")
	if want == "" {
		t.Skip("ENTROMATCH_VECTOR_BITS is not set")
	}
	assert.Equal(t, want, strconv.Itoa(wordcmp.VectorBits()))
}
