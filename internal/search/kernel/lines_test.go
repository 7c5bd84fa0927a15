package kernel

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

func TestJoinLinesAgreesWithItsTwinAgainstGuardPages(t *testing.T) {
	const slack = 64
	in, out := searchtest.Guarded(t, 1<<12), searchtest.Guarded(t, 1<<12)
	check := func(text []byte, room int) {
		t.Helper()
		// With padding and ample room, the twin stops only at a byte that it cannot take.
		want := make([]byte, len(text)+slack)
		wantWritten, wantRead := joinLinesPortable(want, append(bytes.Clone(text), make([]byte, slack)...))
		for edge, dst := range [][]byte{out[:room], out[len(out)-room:]} {
			clear(dst)
			written, read := JoinLines(dst, searchtest.AtEdges(in, text)[edge])
			require.LessOrEqual(t, read, wantRead, "%q", text)
			require.Equal(t, want[:written], dst[:written], "%q", text)
			require.Equal(t, read-bytes.Count(text[:read], []byte("\n")), written, "%q", text)
			if len(text)-read >= slack && room-written >= slack {
				require.Equal(t, [2]int{wantWritten, wantRead}, [2]int{written, read}, "%q", text)
			}
		}
	}
	random := searchtest.NewRandom(1)
	for _, alphabet := range []string{"AZaz", "ACGTacgt\n"} {
		text := random.Text(alphabet, 3*slack)
		for n := range len(text) {
			check(text[:n], len(text))
			check(text, n)
		}
	}
	for b := range 256 {
		for _, at := range []int{b % slack, random.IntN(2 * slack)} {
			text := random.Text("AZaz", 4*slack)
			text[at] = byte(b)
			check(text, len(text))
		}
	}
}
