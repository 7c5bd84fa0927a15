package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/entromatch/entromatch/internal/files/replace"
)

// file is the destination of one output. Writes go to its temporary file if it has one, and otherwise
// straight to the field target.
type file struct {
	path   string
	target *os.File       // nil while it is not open
	draft  *replace.Draft // the temporary file, or nil
	isPipe bool           // a write waits for another program to read
}

// open looks at what is at f.path, and sets f up to write it: through a temporary file for a new or a regular
// file, and directly for a standard stream, a device or a pipe. It refuses to write any of the files in inputs.
func (r *Run) open(f *file, inputs []fs.FileInfo) error {
	folder, name := filepath.Split(f.path)
	switch {
	case f.path == "":
		return errors.New("the name of the file to write is empty")
	case f.path == StandardOutput:
		f.path = "standard output"
		return r.onStream(f, os.Stdout, inputs)
	case name == "":
		return fmt.Errorf("cannot write %s: it is the name of a folder", f.path)
	}
	// Make the folder first, since new/../x names no file until new exists.
	if err := r.MakeFolder(folder + "."); err != nil {
		return f.cannotWrite(err)
	}
	info, err := os.Stat(f.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return r.createNew(f)
	case err != nil:
		return f.cannotWrite(err)
	case info.IsDir():
		return fmt.Errorf("cannot write %s: it is a folder", f.path)
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		// A path such as /dev/stdout may lead to a log that other programs write too, which must not be
		// replaced.
		if open, _ := stream.Stat(); SameFile(open, info) && !isDevice(info) {
			return r.onStream(f, stream, inputs)
		}
	}
	return r.openExisting(f, info, inputs)
}

// onStream sets f up to write to standard output or standard error.
func (r *Run) onStream(f *file, stream *os.File, inputs []fs.FileInfo) error {
	info, _ := stream.Stat()
	if isInput(info, inputs) {
		return fmt.Errorf("will not write %s: an input is also the output", f.path)
	}
	if info != nil && info.Mode().IsRegular() && replace.IsIndex(stream.Name()) {
		return f.cannotWrite(replace.ErrIndex)
	}
	f.target, f.isPipe = stream, isPipe(info)
	return r.claims.claim(f, stream.Name(), nil)
}

// createNew sets f up for a path at which there is no file yet.
func (r *Run) createNew(f *file) (err error) {
	name, _ := replace.Resolve(f.path)
	if err := r.claims.claim(f, name, nil); err != nil {
		return err
	}
	if f.draft, err = r.drafts.Create(f.path); errors.Is(err, replace.ErrSameFile) {
		return f.sharedByTwo()
	}
	return f.cannotWrite(err)
}

// openExisting sets f up for a path at which there is a file, a device or a pipe, which info describes.
func (r *Run) openExisting(f *file, info fs.FileInfo, inputs []fs.FileInfo) (err error) {
	// A pipe is opened later, because opening it waits for a reader. Anything else is opened now, so that the
	// checks below apply to the very file that is open.
	if f.isPipe = isPipe(info); !f.isPipe {
		if err := f.Open(); err != nil {
			return err
		}
		if info, err = f.target.Stat(); err != nil || isDevice(info) {
			return f.cannotWrite(err)
		}
	}
	if isInput(info, inputs) {
		return fmt.Errorf("will not write %s: it is also an input", f.path)
	}
	name, _ := replace.Resolve(f.path)
	if err := r.claims.claim(f, name, info); err != nil || !info.Mode().IsRegular() {
		return err
	}
	if f.draft, err = r.drafts.Replace(f.path, f.target, info); err != nil {
		return f.cannotWrite(err)
	}
	return f.Close()
}

// Open opens the target, unless it is open already or there is a temporary file. For a named pipe, Open waits
// for a reader.
func (f *file) Open() (err error) {
	if f.target == nil && f.draft == nil {
		f.target, err = os.OpenFile(f.path, os.O_WRONLY, 0)
	}
	return f.cannotWrite(err)
}

func (f *file) Write(p []byte) (n int, err error) {
	if f.draft != nil {
		n, err = f.draft.Write(p)
	} else {
		n, err = f.target.Write(p)
	}
	return n, failure(f.path, err)
}

// Close closes the target, unless it is standard error. It leaves a temporary file alone. Closing again does
// nothing.
func (f *file) Close() error {
	target := f.target
	if f.target = nil; target == nil || target == os.Stderr {
		return nil
	}
	return failure(f.path, target.Close())
}

// finish is called after the last write. It syncs or closes the file, and so reports writes that the system
// has accepted but could not store.
func (f *file) finish() error {
	switch {
	case f.draft != nil:
		return failure(f.path, f.draft.Sync())
	case f.target == os.Stdout: // keep it open, since the program may print more
		return failure(f.path, closeCopy(f.target))
	}
	return f.Close()
}

// release closes the target, unless it is a standard stream, and ignores any error.
func (f *file) release() {
	if f.target != os.Stdout {
		_ = f.Close()
	}
}

func isDevice(info fs.FileInfo) bool { return info.Mode()&fs.ModeCharDevice != 0 }

func isPipe(info fs.FileInfo) bool {
	return info != nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0
}

// isInput reports whether info is one of inputs. Terminals and sockets do not count, since they can be read
// and written at once.
func isInput(info fs.FileInfo, inputs []fs.FileInfo) bool {
	return isAmong(info, inputs) && !isDevice(info) && info.Mode()&fs.ModeSocket == 0
}

func isAmong(info fs.FileInfo, files []fs.FileInfo) bool {
	return slices.ContainsFunc(files, func(other fs.FileInfo) bool { return SameFile(info, other) })
}

// SameFile is like [os.SameFile], except that it is false for pipes and devices on Windows, where os.SameFile
// takes them all for the same file.
func SameFile(a, b fs.FileInfo) bool { return os.SameFile(a, b) && hasIdentity(a, runtime.GOOS) }

func hasIdentity(info fs.FileInfo, system string) bool {
	return system != "windows" || !isPipe(info) && !isDevice(info)
}

// claims records the files that a run writes, so that no two outputs go to the same file.
type claims struct {
	names map[string]bool          // absolute, resolved names
	files map[uint64][]fs.FileInfo // the files that exist already, keyed by hashOf
}

// claim records f as an output, or returns an error if another output goes to the same file. A file is
// identified by its resolved name, and also by info if that is not nil.
func (c *claims) claim(f *file, name string, info fs.FileInfo) error {
	if c.names == nil {
		c.names, c.files = map[string]bool{}, map[uint64][]fs.FileInfo{}
	}
	name = replace.Absolute(name)
	if c.names[name] {
		return f.sharedByTwo()
	}
	// A new file does not exist until its temporary file is renamed, so the system has not stopped a folder from
	// taking its name.
	for below, folder := name, filepath.Dir(name); folder != below; below, folder = folder, filepath.Dir(folder) {
		if c.names[folder] {
			return fmt.Errorf("cannot write %s: its folder has the name of another output", f.path)
		}
	}
	if info != nil {
		hash := hashOf(info)
		if isAmong(info, c.files[hash]) {
			return f.sharedByTwo()
		}
		c.files[hash] = append(c.files[hash], info)
	}
	c.names[name] = true
	return nil
}
