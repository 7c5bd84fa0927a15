package output_test

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/output"
)

func TestOnlyANewFileTakesItsFoldersDefaultAccessList(t *testing.T) {
	folder := t.TempDir()
	old, fresh := filepath.Join(folder, "old"), filepath.Join(folder, "new")
	require.NoError(t, os.WriteFile(old, nil, 0o640))
	setfacl := exec.Command(searchtest.Tool(t, "setfacl"), "-d", "-m", "u:12345:r", folder)
	if said, err := setfacl.CombinedOutput(); err != nil {
		t.Skipf("no access lists here: %s", said)
	}
	accessTo := func(path string) string {
		list, err := exec.Command(searchtest.Tool(t, "getfacl"), "-n", path).Output()
		require.NoError(t, err)
		return string(list)
	}
	before := accessTo(old)
	require.NoError(t, new(output.Run).Write([]string{old, fresh}, output.Settings{}, func([]*bufio.Writer) error {
		return nil
	}))
	assert.Equal(t, before, accessTo(old))
	assert.Contains(t, accessTo(fresh), "user:12345:r")
}

func TestAFileWithAnAccessListIsRenamedOverAndKeepsIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old")
	require.NoError(t, os.WriteFile(path, nil, 0o640))
	if said, err := exec.Command(searchtest.Tool(t, "setfacl"), "-m", "u:12345:rw", path).CombinedOutput(); err != nil {
		t.Skipf("no access lists here: %s", said)
	}
	state := func() (os.FileInfo, string) {
		list, listErr := exec.Command(searchtest.Tool(t, "getfacl"), "-n", path).Output()
		info, err := os.Stat(path)
		require.NoError(t, errors.Join(listErr, err))
		return info, string(list)
	}
	oldFile, oldList := state()
	require.NoError(t, new(output.Run).Write([]string{path}, output.Settings{}, func([]*bufio.Writer) error {
		return nil
	}))
	newFile, newList := state()
	assert.False(t, os.SameFile(oldFile, newFile))
	assert.Equal(t, oldList, newList)
}
