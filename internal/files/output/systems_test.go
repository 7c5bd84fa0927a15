package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAClosedPipeIsKnownOnEachSystemAndHidesNothing(t *testing.T) {
	for system, numbers := range map[string][]syscall.Errno{"linux": {syscall.EPIPE}, "windows": {109, 232, 233}} {
		for _, number := range numbers {
			closed := failure("out", &fs.PathError{Err: number})
			assert.True(t, isClosedPipe(closed, system))
			assert.True(t, isClosedPipe(errors.Join(closed, closed), system))
			assert.False(t, isClosedPipe(errors.Join(fs.ErrNotExist, closed), system))
		}
		assert.False(t, isClosedPipe(syscall.ENOSPC, system))
		assert.False(t, isClosedPipe(nil, system))
	}
	assert.False(t, isClosedPipe(syscall.Errno(109), "linux"))
}

func TestOnlyWindowsCannotTellPipesApart(t *testing.T) {
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	pipe, err := reader.Stat()
	require.NoError(t, errors.Join(err, reader.Close(), writer.Close()))
	regular, err := os.Stat("output.go")
	require.NoError(t, err)
	assert.False(t, hasIdentity(pipe, "windows"))
	assert.True(t, hasIdentity(pipe, "linux"))
	assert.True(t, hasIdentity(regular, "windows"))
}

func TestTheFileSystemSaysWhetherTwoNewNamesAreOneFile(t *testing.T) {
	folder := t.TempDir()
	upper, lower := filepath.Join(folder, "R.fq"), filepath.Join(folder, "r.fq")
	first, err := createNew(upper)
	require.NoError(t, err)
	defer first.release()
	assert.True(t, strings.EqualFold(first.draft.Name(), draftNamedAfter(lower)))
	// Where case matters, this stands in for the first draft under its other spelling.
	require.NoError(t, os.WriteFile(draftNamedAfter(lower), nil, 0o666))
	_, err = createNew(lower)
	require.ErrorContains(t, err, "two outputs go to")

	longest, err := createNew(filepath.Join(folder, strings.Repeat("n", 255)))
	require.NoError(t, err)
	longest.release()
}
