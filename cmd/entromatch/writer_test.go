package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

func TestTheLibraryWritesTheCommandsBytes(t *testing.T) {
	sequence := append([]byte("A"), searchtest.NewRandom(1).Text("ACGT", 5000)...)
	for _, quality := range [][]byte{nil, bytes.Repeat([]byte("I"), len(sequence))} {
		folder := t.TempDir()
		for _, ending := range []string{"", ".gz", ".bgz", ".zst", ".lz4"} {
			ours, theirs := filepath.Join(folder, "library"+ending), filepath.Join(folder, "command"+ending)
			w, err := seq.Create(ours, seq.WriterOptions{Workers: 2, Width: 60})
			require.NoError(t, err)
			for range 300 {
				require.NoError(t, w.WriteRecord([]byte("r and more"), sequence, quality))
			}
			require.NoError(t,
				errors.Join(w.Close(), command(t, "filter", "-j", "1", "-p", "A", "-o", theirs, ours).Run()))
			got, err := os.ReadFile(ours)
			require.NoError(t, err)
			want, err := os.ReadFile(theirs)
			require.NoError(t, err)
			require.True(t, bytes.Equal(want, got), ending)
		}
	}
}
