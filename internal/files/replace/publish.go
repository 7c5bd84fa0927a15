package replace

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"
)

// Publish puts drafts in the place of their files, and keeps the set's folders. If it fails, it also
// returns the path that it failed at. Then no file has changed, or the error says where the new
// content is of each file that does not have it, or it says that only syncing has failed.
func (s *Set) Publish(drafts []*Draft) (failed string, _ error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i, d := range drafts {
		if err := s.prepare(d); err != nil {
			unreserve(drafts[:i+1])
			return d.path, causeOf(err)
		}
	}
	// A copy is more likely to fail than a rename, so it goes first.
	drafts = slices.Clone(drafts)
	slices.SortStableFunc(drafts, func(a, b *Draft) int { return cmp.Compare(a.newName, b.newName) })
	for i, d := range drafts {
		if damaged, err := d.publish(); err != nil {
			return d.path, s.giveUp(drafts, i, damaged, causeOf(err))
		}
	}
	return s.syncFolders(drafts)
}

// prepare does all that can be done without changing the file's old content.
func (s *Set) prepare(d *Draft) error {
	if err := s.park(d); err != nil || d.newName != "" {
		return err
	}
	return d.inPlace(d.reserve)
}

// reserve makes room in target for the new content.
func (d *Draft) reserve(target *os.File) error {
	draft, err := d.file.Stat()
	if err != nil {
		return err
	}
	old, err := target.Stat()
	if err != nil {
		return err
	}
	d.old, d.size, d.toCopy = old, draft.Size(), draft.Size()
	if err := allocate(target, d.size); err == nil || errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return err
	}
	// The only other way to take room is to write what lies beyond the old content.
	if d.size <= d.old.Size() {
		return nil
	}
	d.toCopy = d.old.Size()
	return cmp.Or(copyRange(target, d.file, d.toCopy, d.size), syncIfAble(target))
}

// unreserve also puts back the files' times, so that make does not take them for new.
func unreserve(drafts []*Draft) {
	for _, d := range drafts {
		if d.size == 0 {
			continue
		}
		if d.size > d.old.Size() {
			_ = os.Truncate(d.path, d.old.Size())
		}
		_ = os.Chtimes(d.path, time.Time{}, d.old.ModTime())
	}
}

// publish reports whether a failure may have left the file with neither its old content nor its new.
func (d *Draft) publish() (damaged bool, err error) {
	if d.newName != "" {
		err := os.Rename(d.name, d.newName)
		if err == nil || d.old == nil {
			d.named = err != nil
			return false, err
		} else if IsIndex(d.path) {
			return false, indexError(fmt.Sprintf("that failed (%v)", causeOf(err)))
		}
		// A file that cannot be renamed over may still be written: on Windows one that
		// another program has open, and on an old Linux a mount point.
		if err := d.inPlace(d.reserve); err != nil {
			return false, err
		}
	}
	err = d.inPlace(func(target *os.File) error {
		damaged = true
		if err := copyRange(target, d.file, 0, d.toCopy); err != nil {
			return err
		}
		return cmp.Or(target.Truncate(d.size), syncIfAble(target))
	})
	return damaged, err
}

// giveUp ends a Publish at the draft with this index. If any file has changed, it keeps the
// drafts from there on, so that the user can finish the job.
func (s *Set) giveUp(drafts []*Draft, failed int, damaged bool, cause error) error {
	var notes strings.Builder
	for i, d := range drafts[failed:] {
		state := "is unchanged"
		if i == 0 && damaged {
			state = "is damaged"
		} else {
			unreserve([]*Draft{d})
		}
		if failed > 0 || damaged {
			d.named = false // so that discard leaves it
			fmt.Fprintf(&notes, "\n%s %s, and its new content is kept in %s", d.path, state, d.name)
		}
	}
	if notes.Len() == 0 {
		return cause
	}
	s.kept = fmt.Errorf("%w%s", cause, notes.String())
	return s.kept
}
