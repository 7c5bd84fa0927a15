// Package outfile writes a file so that it appears whole or not at all.
package outfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// pending holds the temporary files in use, for Abandon.
var pending = struct {
	sync.Mutex
	names map[string]bool
}{names: map[string]bool{}}

// Write gives fill a temporary file, and renames it to path if fill succeeds. It
// refuses a path that is one of the inputs. A device or a pipe is written directly.
func Write(path string, inputs []fs.FileInfo, fill func(io.Writer) error) error {
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(path, nil, fill)
	case err != nil:
		return err
	case existing.IsDir():
		return fmt.Errorf("cannot write %s: it is a folder", path)
	case !existing.Mode().IsRegular():
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(fill(file), file.Close())
	}
	for _, in := range inputs {
		if os.SameFile(in, existing) {
			return fmt.Errorf("will not write %s: it is also an input", path)
		}
	}
	// Renaming over a symbolic link would replace the link, not the file.
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return err
	}
	return replace(path, existing, fill)
}

func replace(path string, existing fs.FileInfo, fill func(io.Writer) error) error {
	name := filepath.Join(filepath.Dir(path), ".entromatch-"+rand.Text()[:12])
	pending.Lock()
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	pending.names[name] = true
	pending.Unlock()
	defer forget(name)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	if existing != nil {
		_ = file.Chmod(existing.Mode().Perm()) // some file systems have no permissions
	}
	if err := fill(file); err != nil {
		_ = file.Close()
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return os.Rename(name, path)
}

func forget(name string) {
	pending.Lock()
	defer pending.Unlock()
	_ = os.Remove(name) // gone already, unless something failed
	delete(pending.names, name)
}

// Abandon removes the temporary files of all writes under way, which then never
// return. The process is expected to exit.
func Abandon() {
	pending.Lock()
	for name := range pending.names {
		_ = os.Remove(name)
	}
}
