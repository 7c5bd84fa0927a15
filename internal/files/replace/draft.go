package replace

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"syscall"
)

// Draft is a temporary file that takes the new content of another.
type Draft struct {
	path string // of that other file, as the user gave it
	file *os.File
	// name is where the draft is if named is set, and else where it will be once it is whole.
	name  string
	named bool
	// parked says that file is closed between uses.
	parked bool
	// newName is what the draft is renamed to. If it is empty, the draft is copied into the file at path.
	newName string

	// The rest is for a file that exists. That file is open only while it is used, so that
	// replacing many files takes no more descriptors than making them.
	old    fs.FileInfo
	size   int64 // of the new content, once room for it has been asked for
	toCopy int64 // what reserving has not written already
}

func (d *Draft) open(permissions fs.FileMode) (err error) {
	if d.file = createUnnamed(folderOf(d.name), permissions); d.file == nil {
		d.file, err = createNamed(d.name, permissions)
		d.named = err == nil
	}
	return err
}

func createNamed(name string, permissions fs.FileMode) (*os.File, error) {
	return os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, permissions)
}

func (d *Draft) Write(p []byte) (n int, err error) {
	err = d.using(func() error {
		n, err = d.file.Write(p)
		return err
	})
	return n, err
}

// using opens a parked draft for the time of work.
func (d *Draft) using(work func() error) (err error) {
	if !d.parked {
		return work()
	}
	file, err := os.OpenFile(d.name, os.O_RDWR|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	d.file = file
	return cmp.Or(work(), d.close())
}

func (d *Draft) close() error {
	if err := d.file.Close(); !errors.Is(err, fs.ErrClosed) {
		return err
	}
	return nil
}

// inPlace opens the old file for the time of work. It is the only way to write into an old file.
func (d *Draft) inPlace(work func(target *os.File) error) error {
	if IsIndex(d.path) {
		return ErrIndex
	}
	target, err := os.OpenFile(d.path, os.O_WRONLY|os.O_CREATE, d.old.Mode().Perm())
	if err != nil {
		return err
	}
	return cmp.Or(d.using(func() error { return work(target) }), target.Close())
}

// renameOrCopy decides how the draft will replace its old file, given what a rename would lose.
func (d *Draft) renameOrCopy(lost loss) error {
	switch {
	case lost == losesNothing:
	case !IsIndex(d.path):
		d.newName = ""
	case lost == losesMetadata:
		return indexError("a new file cannot be given its group, access list and attributes")
	case lost == cannotRename:
		return indexError("it is mounted on its own, is given by a descriptor, or lies in a folder that cannot be written")
	}
	return nil
}

// Sync puts the draft on the disk. It comes before [Set.Publish].
func (d *Draft) Sync() error {
	return d.using(func() error { return syncIfAble(d.file) })
}

// syncIfAble takes it as no fault that a file system cannot sync, as some FUSE and network ones cannot.
func syncIfAble(f *os.File) error {
	err := f.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) || errors.Is(err, syscall.ENOTTY) {
		return nil
	}
	return err
}

// giveName makes a whole draft visible, so that it can be renamed, and so that it outlives a kill during its copy.
func (d *Draft) giveName() error {
	if d.named {
		return nil
	}
	if link(d.file, d.name) != nil {
		return d.moveToNamedFile()
	}
	if d.named = true; d.newName == "" {
		return d.Sync() // the name must be on the disk before the old content is lost
	}
	return nil
}

// moveToNamedFile saves the work where links are forbidden.
func (d *Draft) moveToNamedFile() error {
	permissions := fs.FileMode(0o666)
	if d.old != nil {
		permissions = 0o600
	}
	named, err := createNamed(d.name, permissions)
	if err != nil {
		return err
	}
	unnamed := d.file
	defer func() { _ = unnamed.Close() }()
	d.file, d.named = named, true
	if d.old != nil && d.newName != "" {
		// The unnamed draft has been given the old file's metadata, and passes them on.
		info, err := unnamed.Stat()
		if err != nil {
			return err
		}
		if err := d.renameOrCopy(copyMetadata(named, unnamed, info)); err != nil {
			return err
		}
	}
	return cmp.Or(copyRange(named, unnamed, 0, math.MaxInt64), d.Sync())
}

func copyRange(dst, src *os.File, start, end int64) error {
	_, err := io.CopyBuffer(io.NewOffsetWriter(dst, start), io.NewSectionReader(src, start, end-start), make([]byte, 128<<10))
	return err
}

// discard closes the draft, and removes it unless it has been renamed or kept.
func (d *Draft) discard() {
	_ = d.close() // first, as Windows removes no open file
	if d.named {
		_ = os.Remove(d.name)
	}
}
