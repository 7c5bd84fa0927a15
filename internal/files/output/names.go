package output

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
)

const separator = string(filepath.Separator)

// run is what this process has written or is writing.
var run struct {
	sync.Mutex
	drafts []*file
	names  []string
	files  []fs.FileInfo
}

// claim refuses a second output to one file, which is known by its resolved name, or by info.
func claim(path, name string, info fs.FileInfo) error {
	run.Lock()
	defer run.Unlock()
	name = absolute(name)
	same := func(other fs.FileInfo) bool { return SameFile(info, other) }
	if slices.Contains(run.names, name) || slices.ContainsFunc(run.files, same) {
		return sharedByTwo(path)
	}
	run.names = append(run.names, name)
	run.files = append(run.files, info)
	return nil
}

func sharedByTwo(path string) error {
	return fmt.Errorf("two outputs go to %s: they need files of their own", path)
}

// SameFile is [os.SameFile], but for Windows' pipes and devices, which that takes all for one.
func SameFile(a, b fs.FileInfo) bool { return os.SameFile(a, b) && hasIdentity(a, runtime.GOOS) }

func hasIdentity(info fs.FileInfo, system string) bool {
	return system != "windows" || !isPipe(info) && !isDevice(info)
}

const draftPrefix, randomLength = ".entromatch-", 12

var runMark = rand.Text()[:randomLength]

func draftIn(folder string) string {
	return folder + separator + draftPrefix + rand.Text()[:randomLength]
}

// draftNamedAfter lets the file system say whether two new names are one file, as R.fq and
// r.fq are where case is ignored: their drafts are then one file too.
func draftNamedAfter(name string) string {
	const longestName = 143 // in eCryptfs, which allows the least
	folder, base := filepath.Split(name)
	if draft := draftPrefix + runMark + "-" + base + ".part"; len(draft) <= longestName {
		return folder + draft
	}
	return draftIn(folderOf(name))
}

// publish holds the lock, so that a signal cannot come between its steps.
func publish(files []*file) error {
	run.Lock()
	defer run.Unlock()
	// Copying can fill the disk, so it goes before any renaming.
	slices.SortStableFunc(files, func(a, b *file) int { return cmp.Compare(a.newName, b.newName) })
	for _, f := range files {
		if err := f.publish(); err != nil {
			return failure(f.path, err)
		}
	}
	run.files = nil // the replaced files' numbers may now be given to others
	return nil
}

// resolve returns the name of the file that path leads to, which need not exist, and
// whether it leads through a process's open files. It never cleans a path as text:
// the system follows a link before it takes the ".." after it. A relative name stays
// relative, as the folders above the working one may be closed to this user.
func resolve(path string) (name string, isOpenFile bool) {
	const mostLinks = 40
	if runtime.GOOS == "windows" { // which does clean paths as text
		path, _ = filepath.Abs(path)
	}
	for range mostLinks {
		written, base := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(written + ".")
		if err != nil {
			break
		}
		place := absolute(folder)
		isOpenFile = isOpenFile || place == "/dev/fd" || strings.HasPrefix(place, "/proc/")
		path = filepath.Join(folder, base)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = target
		if !filepath.IsAbs(target) {
			path = folder + separator + target
		}
	}
	return path, isOpenFile
}

// absolute is for comparing resolved names, not for opening them.
func absolute(name string) string {
	// os.Getwd may answer with $PWD, which can have links in it.
	if here, err := syscall.Getwd(); err == nil && !filepath.IsAbs(name) {
		return filepath.Join(here, name)
	}
	return name
}

func folderOf(name string) string {
	folder, _ := filepath.Split(name)
	return folder + "."
}
