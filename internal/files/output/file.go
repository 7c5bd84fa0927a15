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

// file is where one output goes: into its draft if it has one, or else straight into target.
type file struct {
	path   string
	target *os.File
	draft  *replace.Draft
	isPipe bool // a write waits for another program to read
}

// open decides by what is at path how to write it.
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
	// The folder comes first, as new/../x names no file until new exists.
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
		// /dev/stdout may lead to a log that others write too.
		if open, _ := stream.Stat(); SameFile(open, info) && !isDevice(info) {
			return r.onStream(f, stream, inputs)
		}
	}
	return r.openExisting(f, info, inputs)
}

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

func (r *Run) openExisting(f *file, info fs.FileInfo, inputs []fs.FileInfo) (err error) {
	// A pipe is opened later, as that waits for a reader. Otherwise the checks are of the very file that is open.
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

// Open waits for a reader, if the file is a named pipe.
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

// Close is for a target that is written directly. Closing it again does nothing.
func (f *file) Close() error {
	target := f.target
	if f.target = nil; target == nil || target == os.Stderr {
		return nil
	}
	return failure(f.path, target.Close())
}

// finish follows the last write, and reports what the system has not been able to store.
func (f *file) finish() error {
	switch {
	case f.draft != nil:
		return failure(f.path, f.draft.Sync())
	case f.target == os.Stdout: // which the program may print more to
		return failure(f.path, closeCopy(f.target))
	}
	return f.Close()
}

func (f *file) release() {
	if f.target != os.Stdout {
		_ = f.Close()
	}
}

func isDevice(info fs.FileInfo) bool { return info.Mode()&fs.ModeCharDevice != 0 }

func isPipe(info fs.FileInfo) bool {
	return info != nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0
}

// isInput leaves out terminals and sockets, which can be read and written at once.
func isInput(info fs.FileInfo, inputs []fs.FileInfo) bool {
	return isAmong(info, inputs) && !isDevice(info) && info.Mode()&fs.ModeSocket == 0
}

func isAmong(info fs.FileInfo, files []fs.FileInfo) bool {
	return slices.ContainsFunc(files, func(other fs.FileInfo) bool { return SameFile(info, other) })
}

// SameFile is [os.SameFile], except that it does not take all of Windows' pipes and devices for one.
func SameFile(a, b fs.FileInfo) bool { return os.SameFile(a, b) && hasIdentity(a, runtime.GOOS) }

func hasIdentity(info fs.FileInfo, system string) bool {
	return system != "windows" || !isPipe(info) && !isDevice(info)
}

// claims are the files that a run writes.
type claims struct {
	names map[string]bool
	files map[uint64][]fs.FileInfo // by hashOf
}

// claim refuses a second output to one file, which is known by its resolved name, or by info if that is not nil.
func (c *claims) claim(f *file, name string, info fs.FileInfo) error {
	if c.names == nil {
		c.names, c.files = map[string]bool{}, map[uint64][]fs.FileInfo{}
	}
	name = replace.Absolute(name)
	if c.names[name] {
		return f.sharedByTwo()
	}
	// A new file is not there until it is published, so nothing has kept a folder from taking its name.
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
