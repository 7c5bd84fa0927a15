package replace

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheFileSystemSaysWhetherTwoNewNamesAreOneFile(t *testing.T) {
	var s Set
	folder := t.TempDir()
	defer s.Clear()
	upper, lower := filepath.Join(folder, "R.fq"), filepath.Join(folder, "r.fq")
	first, err := s.Create(upper)
	require.NoError(t, err)
	assert.True(t, strings.EqualFold(first.name, s.tempNameFor(lower)))
	// Where case matters, this stands in for the first temporary file under its other spelling.
	require.NoError(t, os.WriteFile(s.tempNameFor(lower), nil, 0o666))
	_, err = s.Create(lower)
	require.ErrorIs(t, err, ErrSameFile)

	_, err = s.Create(filepath.Join(folder, strings.Repeat("n", 255)))
	require.NoError(t, err)
}

func TestNamesThatDifferInCaseAreRefusedOnlyWhereTheyAreOneFile(t *testing.T) {
	var s Set
	folder := t.TempDir()
	defer s.Clear()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "probe"), nil, 0o666))
	_, upper := s.Create(filepath.Join(folder, "R.fq"))
	_, lower := s.Create(filepath.Join(folder, "r.fq"))
	require.NoError(t, upper)
	if exists(filepath.Join(folder, "PROBE")) {
		require.ErrorIs(t, lower, ErrSameFile)
	} else {
		require.NoError(t, lower)
	}
}

func TestAProbeFindsAnUnnamedDraftUnderAnotherSpelling(t *testing.T) {
	// The link makes two spellings one file, as a file system that ignores case would.
	folder := t.TempDir()
	if errors.Join(os.Mkdir(filepath.Join(folder, "a"), 0o777), os.Symlink("a", filepath.Join(folder, "A"))) != nil {
		t.Skip("no links here, or case is ignored")
	}
	var s Set
	require.NoError(t, s.checkSpelling(filepath.Join(folder, "a", "draft")))
	require.ErrorIs(t, s.checkSpelling(filepath.Join(folder, "A", "draft")), ErrSameFile)
	assert.NoFileExists(t, filepath.Join(folder, "a", "draft"))
}

func TestAFailedRenameKeepsTheDraftOnlyIfAnotherFileHasChanged(t *testing.T) {
	for blocked, wantLeft := range map[string]int{"a": 1, "b": 3} {
		var s Set
		var drafts []*Draft
		folder := t.TempDir()
		for _, name := range []string{"a", "b"} {
			d, err := s.Create(filepath.Join(folder, name))
			require.NoError(t, err)
			drafts = append(drafts, d)
		}
		require.NoError(t, os.MkdirAll(filepath.Join(folder, blocked, "in the way"), 0o777))
		failed, err := s.Publish(drafts)
		require.Error(t, err)
		assert.Equal(t, filepath.Join(folder, blocked), failed)
		assert.Equal(t, blocked == "b", strings.Contains(err.Error(), drafts[1].name))
		assert.Equal(t, blocked == "b", s.Abandon() != nil)
		left, err := os.ReadDir(folder)
		require.NoError(t, err)
		assert.Len(t, left, wantLeft)
	}
}

func TestAnOrdinaryFileIsRenamedOverAndOneWithLinksIsFilled(t *testing.T) {
	if !slices.Contains([]string{"linux", "darwin", "windows"}, runtime.GOOS) {
		t.Skip("access lists cannot be seen here")
	}
	for _, hasLink := range []bool{false, true} {
		var s Set
		path := filepath.Join(t.TempDir(), "old")
		target, err := os.Create(path)
		require.NoError(t, err)
		if hasLink {
			require.NoError(t, os.Link(path, path+".link"))
		}
		old, err := target.Stat()
		require.NoError(t, err)
		d, err := s.Replace(path, target, old)
		require.NoError(t, errors.Join(err, target.Close()))
		_, err = d.Write([]byte("new"))
		require.NoError(t, err)
		_, err = s.Publish([]*Draft{d})
		require.NoError(t, err)
		s.Clear()
		now, err := os.Stat(path)
		require.NoError(t, err)
		assert.EqualValues(t, 3, now.Size())
		assert.Equal(t, hasLink, os.SameFile(old, now))
	}
}
