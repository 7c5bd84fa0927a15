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

// Draft is a temporary file that receives the new content of another file, the target. [Set.Publish] renames
// it to the target's name, or copies it into the target if a rename is impossible or would lose something.
type Draft struct {
	path string // the target's path, as the user gave it
	file *os.File
	// name is the temporary file's path. While the file has no name, it is where giveName will link it. The
	// field named says that the file is at that path, and that discard must remove it.
	name  string
	named bool
	// parked says that the temporary file is closed between uses.
	parked bool
	// newName is the path to which the temporary file will be renamed. If it is empty, the content is copied
	// into the target instead.
	newName string

	// The remaining fields are for a target that exists. The target is open only while it is used, so that
	// replacing many files takes no more descriptors than creating them.
	old    fs.FileInfo // describes the target; nil if there is none
	size   int64       // the size of the new content in bytes; 0 until reserve has been called
	toCopy int64       // how many bytes at the start remain to be copied; reserve has written the rest
}

// open creates the temporary file: without a name if the system allows that, and otherwise at d.name.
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
	err = d.whileOpen(func() error {
		n, err = d.file.Write(p)
		return err
	})
	return n, err
}

// whileOpen calls the function work with d.file open. A parked file is opened for the call, and closed again.
func (d *Draft) whileOpen(work func() error) (err error) {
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

// close closes d.file. It is no error if the file is closed already.
func (d *Draft) close() error {
	if err := d.file.Close(); !errors.Is(err, fs.ErrClosed) {
		return err
	}
	return nil
}

// inPlace calls the function work with both the target and d.file open. Every write into a target goes through
// inPlace, which refuses to open a reference's index file (see IndexSignature).
func (d *Draft) inPlace(work func(target *os.File) error) error {
	if IsIndex(d.path) {
		return ErrIndex
	}
	target, err := os.OpenFile(d.path, os.O_WRONLY|os.O_CREATE, d.old.Mode().Perm())
	if err != nil {
		return err
	}
	return cmp.Or(d.whileOpen(func() error { return work(target) }), target.Close())
}

// renameOrCopy decides how the target will be replaced, given what a rename would lose. If it would lose
// anything, the content is copied instead. An index is never copied into: it is renamed over even if that
// loses its owner or hard links (losesIdentity), and any greater loss is an error.
func (d *Draft) renameOrCopy(lost loss) error {
	switch {
	case lost == losesNothing: // d.newName stays set, so the file will be renamed
	case !IsIndex(d.path):
		d.newName = ""
	case lost == losesMetadata:
		return indexError("a new file cannot be given its group, access list and attributes")
	case lost == cannotRename:
		return indexError("it is mounted on its own, is given by a descriptor, " +
			"or lies in a folder that cannot be written")
	}
	return nil
}

// Sync commits the temporary file to the disk. It must be called before [Set.Publish].
func (d *Draft) Sync() error {
	return d.whileOpen(func() error { return syncIfAble(d.file) })
}

// syncIfAble syncs f. It is no error if the file system cannot sync, as some FUSE and network file systems
// cannot.
func syncIfAble(f *os.File) error {
	err := f.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) || errors.Is(err, syscall.ENOTTY) {
		return nil
	}
	return err
}

// giveName links an unnamed temporary file at d.name. The file can then be reopened or renamed, and it
// survives if the process is killed while copying it into the target.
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

// moveToNamedFile copies the unnamed temporary file to a new one at d.name. It is the fallback where linking
// is forbidden.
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
		// The unnamed file has been given the target's metadata, so copy the metadata from there.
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

// copyRange copies the bytes of src in [start, end) to the same offsets in dst. It stops early at the end of
// src.
func copyRange(dst, src *os.File, start, end int64) error {
	to, from := io.NewOffsetWriter(dst, start), io.NewSectionReader(src, start, end-start)
	_, err := io.CopyBuffer(to, from, make([]byte, 128<<10))
	return err
}

// discard closes the temporary file, and removes it unless it has been renamed or is being kept for the user.
func (d *Draft) discard() {
	_ = d.close() // first, since Windows cannot remove an open file
	if d.named {
		_ = os.Remove(d.name)
	}
}
