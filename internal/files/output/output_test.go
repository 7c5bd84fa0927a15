package output_test

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/output"
)

func TestCompressedFilesAreReadByTheStandardTools(t *testing.T) {
	content := searchtest.NewRandom(1).Text("ACGT\n", searchtest.Scaled(5<<20))
	for ending, tool := range map[string]string{".gz": "gzip", ".bgz": "bgzip", ".zst": "zstd", ".lz4": "lz4"} {
		for level, want := range [][]byte{content, {}, content[:1<<20], content[:9]} {
			path := filepath.Join(t.TempDir(), "file"+ending)
			settings := output.Settings{Level: level, Threads: 3}
			require.NoError(t, new(output.Run).Write([]string{path}, settings, func(w []*bufio.Writer) error {
				_, err := w[0].Write(want)
				return err
			}))
			got, err := exec.Command(searchtest.Tool(t, tool), "-dc", path).CombinedOutput()
			require.NoError(t, err, "%s: %.200s", tool, got)
			require.True(t, bytes.Equal(want, got), "%s, %d bytes", tool, len(want))
		}
	}
}

func TestAnOutputInsideAnotherIsRefusedBeforeAnyFileChanges(t *testing.T) {
	for _, inner := range []string{"new/rest", "new/deeper/rest"} {
		folder := t.TempDir()
		old := filepath.Join(folder, "old")
		require.NoError(t, os.WriteFile(old, []byte("old"), 0o666))
		paths := []string{old, filepath.Join(folder, "new"), filepath.Join(folder, inner)}
		err := new(output.Run).Write(paths, output.Settings{}, func([]*bufio.Writer) error { return nil })
		require.ErrorContains(t, err, "the name of another output")
		content, err := os.ReadFile(old)
		require.NoError(t, err)
		require.Equal(t, "old", string(content))
		require.NoDirExists(t, paths[1])
	}
}
