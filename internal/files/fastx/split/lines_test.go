package split

import (
	"bytes"
	"slices"
	"strings"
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

func checkJoinLines(t *testing.T, text []byte, random searchtest.Random) {
	stop := slices.IndexFunc(append(bytes.Clone(text), 0), func(b byte) bool { return b != '\n' && (b|0x20)-'a' >= 26 })
	for _, kernel := range []func(dst, src []byte) (int, int){JoinLines, joinLinesPortable} {
		room := random.IntN(2 * len(text))
		dst := make([]byte, room+64)
		written, read := kernel(dst[:room], text)
		require.Equal(t, strings.ReplaceAll(string(text[:read]), "\n", ""), string(dst[:written]))
		isNearAnEnd := len(text)-read < 64 || room-written < 64
		require.True(t, read == stop || read < stop && isNearAnEnd, "stopped at %d, not %d", read, stop)
		require.Equal(t, make([]byte, 64), dst[room:])
	}
}

func TestJoinLinesDropsOnlyLineFeeds(t *testing.T) {
	arena, random := searchtest.Guarded(t, 1<<14), searchtest.NewRandom(1)
	for round := range 1200 {
		alphabet := []string{"A", "aA", "ACGTACGTacgtACGT\n", searchtest.AllBytes}[round%4]
		text := random.Repetitive(alphabet, 16+[]int{round / 4, random.IntN(4000)}[random.IntN(2)])
		checkJoinLines(t, searchtest.AtEdges(arena, text)[random.IntN(2)], random)
	}
}

func FuzzJoinLines(f *testing.F) {
	f.Add([]byte("GATTACAgattaca\nTTAGGGTTAGGG"), uint8(30), uint64(1))
	arena := searchtest.Guarded(f, 1<<14)
	f.Fuzz(func(t *testing.T, unit []byte, repeats uint8, seed uint64) {
		if text := bytes.Repeat(unit, 1+int(repeats)); len(text) > 0 {
			placed := searchtest.AtEdges(arena, text[:min(len(text), len(arena))])[seed%2]
			checkJoinLines(t, placed, searchtest.NewRandom(seed))
		}
	})
}
