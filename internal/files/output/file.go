package output

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
)

// file is one output. Once open, it has a target, a draft, or both.
type file struct {
	path string
	// target is the file as it was found, open for writing.
	target *os.File
	// draft takes the new content until it is whole.
	draft *os.File
	// newName is what the draft is renamed to. If it is empty, the draft is copied into target.
	newName string
	// isPipe says that a write waits for another program to read.
	isPipe bool
}

func create(path string, inputs []fs.FileInfo) (*file, error) {
	switch path {
	case "":
		return nil, errors.New("the name of the file to write is empty")
	case StandardOutput:
		return onStream(os.Stdout, "standard output", inputs)
	}
	folder, name := filepath.Split(path)
	if name == "" {
		return nil, fmt.Errorf("cannot write %s: it is the name of a folder", path)
	}
	// The folder comes first, as new/../x names no file until new exists.
	if err := os.MkdirAll(folder+".", 0o777); err != nil {
		return nil, cannotWrite(path, err)
	}
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return createNew(path)
	case err != nil:
		return nil, cannotWrite(path, err)
	case existing.IsDir():
		return nil, fmt.Errorf("cannot write %s: it is a folder", path)
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		// /dev/stdout may lead to a log that others write too.
		if info, _ := stream.Stat(); SameFile(info, existing) && !isDevice(existing) {
			return onStream(stream, path, inputs)
		}
	}
	if isPipe(existing) {
		return onNamedPipe(path, existing, inputs)
	}
	return openExisting(path, inputs)
}

func cannotWrite(path string, err error) error {
	return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(failure(path, err)))
}

func alsoAnInput(path string) error {
	return fmt.Errorf("will not write %s: it is also an input", path)
}

func isDevice(info fs.FileInfo) bool { return info.Mode()&fs.ModeCharDevice != 0 }

func isPipe(info fs.FileInfo) bool {
	return info != nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0
}

func isInput(info fs.FileInfo, inputs []fs.FileInfo) bool {
	same := func(input fs.FileInfo) bool { return SameFile(info, input) }
	// A terminal or a socket can be read and written at once.
	return info != nil && !isDevice(info) && info.Mode()&fs.ModeSocket == 0 && slices.ContainsFunc(inputs, same)
}

func onStream(stream *os.File, name string, inputs []fs.FileInfo) (*file, error) {
	info, _ := stream.Stat()
	if isInput(info, inputs) {
		return nil, fmt.Errorf("will not write %s: an input is also the output", name)
	}
	return &file{path: name, target: stream, isPipe: isPipe(info)}, claim(name, stream.Name(), nil)
}

// onNamedPipe leaves the opening to openPipe, as that waits for a reader.
func onNamedPipe(path string, info fs.FileInfo, inputs []fs.FileInfo) (*file, error) {
	if isInput(info, inputs) {
		return nil, alsoAnInput(path)
	}
	name, _ := resolve(path)
	return &file{path: path, isPipe: true}, claim(path, name, info)
}

func (f *file) openPipe() (err error) {
	if f.target == nil {
		if f.target, err = os.OpenFile(f.path, os.O_WRONLY, 0); err != nil {
			return cannotWrite(f.path, err)
		}
	}
	return nil
}

func createNew(path string) (*file, error) {
	f := &file{path: path}
	f.newName, _ = resolve(path)
	if err := claim(path, f.newName, nil); err != nil {
		return nil, err
	}
	switch err := f.startDraft(draftNamedAfter(f.newName), 0o666); {
	case errors.Is(err, fs.ErrExist):
		return nil, sharedByTwo(path)
	case err != nil:
		return nil, cannotWrite(path, err)
	}
	return f, nil
}

func openExisting(path string, inputs []fs.FileInfo) (*file, error) {
	target, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	f := &file{path: path, target: target}
	if err := f.prepare(inputs); err != nil {
		f.release()
		return nil, err
	}
	return f, nil
}

// prepare checks the very file that has been opened, and decides how to replace its content.
func (f *file) prepare(inputs []fs.FileInfo) error {
	info, err := f.target.Stat()
	switch {
	case err != nil:
		return cannotWrite(f.path, err)
	case isInput(info, inputs):
		return alsoAnInput(f.path)
	case isDevice(info):
		return nil
	}
	name, isOpenFile := resolve(f.path)
	if err := claim(f.path, name, info); err != nil || !info.Mode().IsRegular() {
		return err
	}
	if err := f.startDraft(draftIn(folderOf(name)), 0o600); err != nil {
		if err := f.startDraft(draftIn(os.TempDir()), 0o600); err != nil {
			return failure(f.path, f.target.Truncate(0)) // with nowhere to keep a draft
		}
		return nil
	}
	named, err := os.Lstat(name)
	if err == nil && SameFile(named, info) && !isOpenFile && passesFor(f.draft, f.target, info) {
		f.newName = name
	}
	return nil
}

func (f *file) startDraft(name string, permissions fs.FileMode) (err error) {
	run.Lock()
	defer run.Unlock()
	if f.draft, err = os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, permissions); err != nil {
		return err
	}
	run.drafts = append(run.drafts, f)
	return nil
}

func (f *file) Write(p []byte) (int, error) {
	n, err := cmp.Or(f.draft, f.target).Write(p)
	return n, failure(f.path, err)
}

func (f *file) sync() error {
	if f.draft == nil {
		return nil
	}
	return failure(f.path, f.draft.Sync())
}

func (f *file) publish() error {
	if f.newName == "" {
		return f.copyDraft()
	}
	// Windows renames no open file.
	f.closeTarget()
	if err := f.draft.Close(); err != nil {
		return err
	}
	err := os.Rename(f.draft.Name(), f.newName)
	if err == nil || f.target == nil {
		return errors.Unwrap(err)
	}
	// A file that is mounted on its own cannot be replaced.
	if f.target, err = os.OpenFile(f.newName, os.O_WRONLY, 0); err != nil {
		return err
	}
	if f.draft, err = os.Open(f.draft.Name()); err != nil {
		return err
	}
	return f.copyDraft()
}

// copyDraft first adds what lies beyond the old content, so that a full disk leaves that whole.
func (f *file) copyDraft() error {
	if f.draft == nil {
		return nil
	}
	old, err := f.target.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	added, err := io.Copy(f.target, io.NewSectionReader(f.draft, old, math.MaxInt64-old))
	if err != nil {
		_ = f.target.Truncate(old)
		return err
	}
	replaced, err := io.Copy(io.NewOffsetWriter(f.target, 0), io.NewSectionReader(f.draft, 0, old))
	return cmp.Or(err, f.target.Truncate(replaced+added), f.target.Sync())
}

func (f *file) closeTarget() {
	if f.target != nil && f.target != os.Stdout && f.target != os.Stderr {
		_ = f.target.Close()
	}
}

func (f *file) release() {
	run.Lock()
	defer run.Unlock()
	f.closeTarget()
	f.removeDraft()
}

func (f *file) removeDraft() {
	if f.draft != nil {
		_ = f.draft.Close()           // Windows removes no open file
		_ = os.Remove(f.draft.Name()) // gone already, if it was renamed
	}
}
