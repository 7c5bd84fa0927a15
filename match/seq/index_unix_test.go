//go:build linux || darwin

package seq_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match/seq"
)

// hostAndOther are two genomes of one length, so that their indexes differ only in content.
func hostAndOther() (host, other []byte) {
	return lambda.Genome()[:20_000], lambda.Genome()[20_000:40_000]
}

// mappedIndex saves the host's index, and opens it as a running job would.
func mappedIndex(t *testing.T, workers int) (reference *seq.Reference, path string) {
	t.Helper()
	host, _ := hostAndOther()
	path = filepath.Join(t.TempDir(), "host.idx")
	require.NoError(t, os.WriteFile(path, saved(t, host, seq.ReferenceOptions{}), 0o640))
	file, err := os.Open(path)
	require.NoError(t, err)
	reference, err = seq.ReadReference(file, seq.ReferenceOptions{Workers: workers})
	require.NoError(t, errors.Join(err, file.Close()))
	return reference, path
}

func TestReplacingAnIndexLeavesItsUsersAlone(t *testing.T) {
	host, other := hostAndOther()
	rebuilt, err := seq.CompileReference([][]byte{other}, seq.ReferenceOptions{})
	require.NoError(t, err)
	for name, replace := range map[string]func(path string) error{
		"another index": rebuilt.Save,
		"reads": func(path string) error {
			w, err := seq.Create(path, seq.WriterOptions{})
			require.NoError(t, err)
			return errors.Join(w.WriteRecord([]byte("r"), other, nil), w.Close())
		},
	} {
		running, path := mappedIndex(t, 0)
		require.NoError(t, os.Link(path, path+".link"))
		hasAttribute := unix.Setxattr(path, "user.note", []byte("kept"), 0) == nil
		require.NoError(t, replace(path), name)
		assert.Equal(t, 70, running.Count(host[500:600]), name)
		assert.Zero(t, running.Count(other[500:600]), name)

		old, oldErr := os.ReadFile(path + ".link")
		fresh, freshErr := os.ReadFile(path)
		info, err := os.Stat(path)
		require.NoError(t, errors.Join(oldErr, freshErr, err))
		assert.False(t, bytes.Equal(old, fresh), name)
		assert.EqualValues(t, 0o640, info.Mode().Perm(), name)
		note := make([]byte, 4)
		if _, err := unix.Getxattr(path, "user.note", note); hasAttribute {
			require.NoError(t, err)
			assert.Equal(t, "kept", string(note), name)
		}
	}
}

func TestAnIndexThatChangesWhileInUseIsAnError(t *testing.T) {
	host, other := hostAndOther()
	otherIndex := saved(t, other, seq.ReferenceOptions{})
	reads := strings.Repeat(">r\n"+string(host[500:600])+"\n", 20_000)
	for name, change := range map[string]func(file *os.File, size int64) error{
		"emptied":          func(file *os.File, _ int64) error { return file.Truncate(0) },
		"halved":           func(file *os.File, size int64) error { return file.Truncate(size / 2) },
		"less three bytes": func(file *os.File, size int64) error { return file.Truncate(size - 3) },
		"overwritten":      func(file *os.File, _ int64) error { _, err := file.Write(otherIndex); return err },
	} {
		for _, workers := range []int{0, 3} {
			reference, path := mappedIndex(t, workers)
			require.NoError(t, lastError(reference.Scan(strings.NewReader(reads))))
			file, err := os.OpenFile(path, os.O_WRONLY, 0)
			require.NoError(t, err)
			info, err := file.Stat()
			require.NoError(t, err)
			require.NoError(t, errors.Join(change(file, info.Size()), file.Close()))

			want := "the index " + path + " was cut short, overwritten or lost while in use: " +
				"search again, and replace an index only by renaming"
			results := 0
			for _, err := range reference.Scan(strings.NewReader(reads)) {
				results++
				require.EqualError(t, err, want, name)
			}
			assert.Equal(t, 1, results, name)
			require.ErrorIs(t, lastError(reference.Pairs(strings.NewReader(reads), nil)), seq.ErrCutOff, name)
			require.ErrorIs(t, reference.Save(path+".copy"), seq.ErrCutOff, name)
			assert.NoFileExists(t, path+".copy")
			assert.PanicsWithError(t, "seq: "+want, func() { reference.Selects(host[500:600]) }, name)
		}
	}
}
