package replace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

// MakeFolder is like [os.MkdirAll], but records the folders that it makes, so that Clear can remove them.
func (s *Set) MakeFolder(folder string) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.makeFolder(folder)
}

func (s *Set) makeFolder(folder string) error {
	var missing []string
	for name := folder; ; name, _ = filepath.Split(name) {
		name = strings.TrimRight(filepath.FromSlash(name), separator)
		if name == filepath.VolumeName(name) || exists(name) {
			break
		}
		missing = append(missing, name)
	}
	for _, name := range slices.Backward(missing) {
		if os.Mkdir(name, 0o777) == nil {
			s.folders = append(s.folders, name)
		}
	}
	return os.MkdirAll(folder, 0o777) // to report a failure
}

// inFolderOf calls the function create. If the folder of path has disappeared, it makes it again and retries.
// Another run that made the folder may have failed and removed it, since a folder that holds only unnamed
// temporary files counts as empty.
func (s *Set) inFolderOf(path string, create func() error) error {
	const attempts = 3
	err := create()
	for i := 0; i < attempts && errors.Is(err, fs.ErrNotExist); i++ {
		if err = s.makeFolder(folderOf(path)); err == nil {
			err = create()
		}
	}
	return err
}

// removeFolders removes the folders that the set has made, except those that are not empty.
func (s *Set) removeFolders() {
	for _, name := range slices.Backward(s.folders) {
		_ = syscall.Rmdir(name)
	}
	s.folders = nil
}

// syncFolders syncs the folders that hold renamed files or new folders, so that the new names survive a power
// cut. It also forgets the new folders, so that Clear does not remove them. If it fails, it returns the
// folder that it could not sync.
func (s *Set) syncFolders(drafts []*Draft) (failed string, _ error) {
	var changed []string
	for _, name := range s.folders {
		changed = append(changed, folderOf(name))
	}
	for _, d := range drafts {
		if d.newName != "" {
			changed = append(changed, folderOf(d.newName))
		}
	}
	s.folders = nil
	slices.Sort(changed)
	for _, name := range slices.Compact(changed) {
		if err := syncFolder(name); err != nil {
			return filepath.Clean(name),
				fmt.Errorf("the files have changed, but their folder could not be synced: %w", causeOf(err))
		}
	}
	return "", nil
}

func syncFolder(name string) error {
	if runtime.GOOS == "windows" { // which cannot sync a folder
		return nil
	}
	folder, err := os.Open(name)
	if err != nil {
		return nil // a user may be allowed to write a folder and not to open it
	}
	defer func() { _ = folder.Close() }()
	if err := syncIfAble(folder); !errors.Is(err, syscall.EBADF) { // which some systems answer for any folder
		return err
	}
	return nil
}
