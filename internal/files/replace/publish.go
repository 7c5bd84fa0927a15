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

// Publish puts each temporary file in the place of its target, and keeps the folders that the set has made.
// If it fails, it also returns the path at which it failed, and one of these holds:
//
//   - No file has changed.
//   - The error says, for each file that lacks its new content, where that content is kept.
//   - The error says that all files have changed, and only syncing has failed.
func (s *Set) Publish(drafts []*Draft) (failed string, _ error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i, d := range drafts {
		if err := s.prepare(d); err != nil {
			unreserve(drafts[:i+1])
			return d.path, causeOf(err)
		}
	}
	// A copy is more likely to fail than a rename, so copies go first. Their newName is empty.
	drafts = slices.Clone(drafts)
	slices.SortStableFunc(drafts, func(a, b *Draft) int { return cmp.Compare(a.newName, b.newName) })
	for i, d := range drafts {
		if damaged, err := d.publish(); err != nil {
			return d.path, s.giveUp(drafts, i, damaged, causeOf(err))
		}
	}
	return s.syncFolders(drafts)
}

// prepare does every step of publishing d that leaves the target's old content intact. It names and closes
// the temporary file, and reserves space in the target if the content will be copied.
func (s *Set) prepare(d *Draft) error {
	if err := s.park(d); err != nil || d.newName != "" { // a file with a newName is renamed, not copied
		return err
	}
	return d.inPlace(d.reserve)
}

// reserve allocates disk space in target for the new content, so that a full disk shows before any old
// content is overwritten.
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
	// Without fallocate, the only way to reserve space is to write the part that lies beyond the old content.
	if d.size <= d.old.Size() {
		return nil
	}
	d.toCopy = d.old.Size()
	return cmp.Or(copyRange(target, d.file, d.toCopy, d.size), syncIfAble(target))
}

// unreserve undoes reserve. It restores each target's size, and also its modification time, so that make(1)
// does not take the file for new.
func unreserve(drafts []*Draft) {
	for _, d := range drafts {
		if d.size == 0 { // nothing has been reserved
			continue
		}
		if d.size > d.old.Size() {
			_ = os.Truncate(d.path, d.old.Size())
		}
		_ = os.Chtimes(d.path, time.Time{}, d.old.ModTime())
	}
}

// publish renames the temporary file over the target, or copies it into the target. The result damaged reports
// whether a failure may have left the target with neither its old content nor its new.
func (d *Draft) publish() (damaged bool, err error) {
	if d.newName != "" {
		err := os.Rename(d.name, d.newName)
		if err == nil || d.old == nil {
			d.named = err != nil
			return false, err
		} else if IsIndex(d.path) {
			return false, indexError(fmt.Sprintf("that failed (%v)", causeOf(err)))
		}
		// A file that cannot be renamed over may still be writable, so fall back to copying. Examples are a
		// file that another program has open on Windows, and a mount point on an old Linux.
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

// giveUp returns the error for a Publish that has failed at drafts[failed]. If any target has changed by
// then, it keeps the remaining temporary files and names them in the error, so that the user can finish the
// job.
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
