// Package replace changes files only once their new content, which waits in drafts, is whole.
//
// A [Set] starts a [Draft] for each file. On Linux a draft has no name while it is written, so
// not even a kill leaves it behind. [Set.Publish] first does all that can fail and changes
// nothing: it names the drafts, and reserves room for those that have to be copied. Only then
// does it copy and rename. If that still fails, the drafts that are left are kept.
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

// ErrSameFile says that two new names are one file.
var ErrSameFile = errors.New("another output goes to the same file")

// Set knows the drafts of one run, and the folders that were made for them. The zero value has
// none. It is for one goroutine at a time, but for Abandon.
type Set struct {
	mutex    sync.Mutex // keeps Abandon from coming between the steps of a change
	drafts   []*Draft
	folders  []string            // parents come first
	mark     string              // is in the names of this set's drafts alone
	spelling map[string][]string // the names that unnamed drafts will get, keyed in lower case
	kept     error               // names the drafts that a failure has left
}

// Create starts a file that does not exist yet.
func (s *Set) Create(path string) (*Draft, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	d := &Draft{path: path}
	d.newName, _ = Resolve(path)
	d.name = s.draftNamedAfter(d.newName)
	if err := s.inFolderOf(path, func() error { return d.open(0o666) }); err != nil {
		return nil, asSameFile(err)
	}
	s.drafts = append(s.drafts, d)
	if d.named {
		return d, nil
	}
	return d, s.checkSpelling(d.name)
}

// Replace starts new content for target, a regular file that was opened at path. The caller then closes target.
func (s *Set) Replace(path string, target *os.File, info fs.FileInfo) (*Draft, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	name, isOpenFile := Resolve(path)
	d, lost := &Draft{path: path, old: info, name: draftBeside(name), newName: name}, cannotRename
	if beside := d.open(0o600); beside != nil {
		d.name = draftBeside(os.TempDir() + separator)
		if err := d.open(0o600); err != nil {
			return nil, fmt.Errorf("no temporary file can be made beside it (%w) or in %s (%w)", causeOf(beside), os.TempDir(), causeOf(err))
		}
	} else if named, err := os.Lstat(name); err == nil && os.SameFile(named, info) && !isOpenFile {
		lost = copyMetadata(d.file, target, info)
	}
	s.drafts = append(s.drafts, d)
	return d, d.renameOrCopy(lost)
}

// Park lets a draft do without a descriptor between its uses, for a run with more files than it may have open.
// That needs a name, so a kill leaves the draft behind.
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
	return d.close() // which can report a failed write; and Windows renames no open file
}

// checkSpelling asks the file system whether an unnamed draft would clash with one whose name differs only
// in case. Names that are one file in another way, as by Unicode normalisation, clash in Publish.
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

// Clear removes the drafts and folders that have not been published. The set can then be used again.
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

// Abandon is Clear for a process that is about to end: later calls on s never return. It waits
// for a Publish that is under way, and returns its error if that names drafts that were kept.
func (s *Set) Abandon() error {
	s.mutex.Lock()
	s.clear()
	return s.kept
}

// causeOf leaves out the name of a draft, which means nothing to the user.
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
