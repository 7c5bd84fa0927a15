// Package replace changes files only once their new content is complete. Until then the content is written to
// temporary files.
//
// A [Set] creates a [Draft], which is a temporary file, for each target. On Linux a temporary file has no
// name while it is written, so it is not left behind even if the process is killed. A temporary file is
// normally renamed over its target. If that would lose something, such as the owner, a hard link or an access
// list, its content is copied into the target instead (metadata.go). The index file of a reference
// genome is never written into (index.go).
//
// [Set.Publish] first does every step that can fail without changing a target: it names the temporary files,
// and reserves space for those that have to be copied. Only then does it copy and rename. If that still fails
// after a target has changed, the remaining temporary files are kept.
package replace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"
)

// ErrSameFile says that two new names refer to the same file.
var ErrSameFile = errors.New("another output goes to the same file")

// Set tracks the temporary files of one run, and the folders that were made for them. The zero value is an
// empty set. Only Abandon may be called concurrently with other methods.
type Set struct {
	mutex    sync.Mutex // keeps Abandon from coming between the steps of a change
	drafts   []*Draft
	folders  []string            // parents come first
	mark     string              // a random string that tells this set's temporary files from others'
	spelling map[string][]string // the names that unnamed temporary files will get, keyed in lower case
	kept     error               // names the temporary files that a failed Publish has kept
}

// Create returns a temporary file for a target that does not exist yet.
func (s *Set) Create(path string) (*Draft, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	d := &Draft{path: path}
	d.newName, _ = Resolve(path)
	d.name = s.tempNameFor(d.newName)
	if err := s.inFolderOf(path, func() error { return d.open(0o666) }); err != nil {
		return nil, asSameFile(err)
	}
	s.drafts = append(s.drafts, d)
	if d.named {
		return d, nil
	}
	return d, s.checkSpelling(d.name)
}

// Replace returns a temporary file for the new content of target, a regular file that was opened at path and
// that info describes. The temporary file is made beside the target, or failing that in the system's
// temporary folder. The caller closes target afterwards.
func (s *Set) Replace(path string, target *os.File, info fs.FileInfo) (*Draft, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	name, isOpenFile := Resolve(path)
	d, lost := &Draft{path: path, old: info, name: tempNameBeside(name), newName: name}, cannotRename
	if beside := d.open(0o600); beside != nil {
		d.name = tempNameBeside(os.TempDir() + separator)
		if err := d.open(0o600); err != nil {
			return nil, fmt.Errorf("no temporary file can be made beside it (%w) or in %s (%w)",
				causeOf(beside), os.TempDir(), causeOf(err))
		}
	} else if named, err := os.Lstat(name); err == nil && os.SameFile(named, info) && !isOpenFile {
		lost = copyMetadata(d.file, target, info)
	}
	s.drafts = append(s.drafts, d)
	return d, d.renameOrCopy(lost)
}

// Park closes the temporary file, which from now on is open only during each use. It is for a run with more
// files than it may have open. A parked file needs a name, so it is left behind if the process is killed.
func (s *Set) Park(d *Draft) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.park(d)
}

func (s *Set) park(d *Draft) error {
	if err := s.inFolderOf(d.path, d.giveName); err != nil {
		return asSameFile(err)
	}
	d.parked = true
	return d.close() // closing can report a failed write, and Windows cannot rename an open file
}

// checkSpelling returns ErrSameFile if name, which an unnamed temporary file will get, clashes with an
// earlier name that differs only in case. It finds out by briefly creating the file, and looking for it under
// the other spellings. Names that clash in another way, as by Unicode normalisation, are detected in Publish.
func (s *Set) checkSpelling(name string) error {
	if s.spelling == nil {
		s.spelling = map[string][]string{}
	}
	key := strings.ToLower(strings.ToUpper(Absolute(name)))
	others := s.spelling[key]
	if s.spelling[key] = append(others, name); len(others) == 0 {
		return nil
	}
	probe, err := createNamed(name, 0o600)
	if err != nil {
		return asSameFile(err)
	}
	_ = probe.Close()
	defer func() { _ = os.Remove(name) }()
	if slices.ContainsFunc(others, exists) {
		return ErrSameFile
	}
	return nil
}

func asSameFile(err error) error {
	if errors.Is(err, fs.ErrExist) {
		return ErrSameFile
	}
	return err
}

// Clear removes the temporary files and new folders that have not been published. The set can then be used
// again.
func (s *Set) Clear() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.clear()
}

func (s *Set) clear() {
	for _, d := range s.drafts {
		d.discard()
	}
	s.removeFolders()
	s.drafts, s.spelling = nil, nil
}

// Abandon is like Clear, for a process that is about to end. It leaves the set locked, so later calls never
// return. It waits for a Publish that is under way, and returns the error of a Publish that had to keep
// temporary files.
func (s *Set) Abandon() error {
	s.mutex.Lock()
	s.clear()
	return s.kept
}

// causeOf strips the paths from a file system error, since a temporary file's name means nothing to the user.
func causeOf(err error) error {
	var withPath *fs.PathError
	var withPaths *os.LinkError
	switch {
	case errors.As(err, &withPath):
		return withPath.Err
	case errors.As(err, &withPaths):
		return withPaths.Err
	}
	return err
}
