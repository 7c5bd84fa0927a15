package output

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestABacklogKeepsItsOrderInBoundedMemoryAndReusesItsFile(t *testing.T) {
	var b backlog
	defer b.overflow.release()
	var want bytes.Buffer
	var part []byte
	source := rand.NewChaCha8([32]byte{})
	random := rand.New(source)
	const most = 2 * backlogInMemory
	for _, left := range []int64{most / 2, 0, most - partSize, 0} {
		for b.size < most {
			added := make([]byte, random.IntN(2*partSize))
			_, _ = source.Read(added)
			want.Write(added)
			require.NoError(t, b.add(added))
		}
		require.LessOrEqual(t, (b.inMemory+len(b.spare))*partSize, backlogInMemory+2*partSize)
		require.Positive(t, b.overflowEnd)
		require.LessOrEqual(t, b.overflowEnd, int64(most))
		for b.size > left {
			var err error
			part, err = b.take(part)
			require.NoError(t, err)
			require.True(t, bytes.Equal(want.Next(len(part)), part))
		}
	}
	require.Zero(t, want.Len())
}
