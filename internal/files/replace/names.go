package replace

import (
	"cmp"
	"crypto/rand"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
)

const separator = string(filepath.Separator)

// Resolve follows the symbolic links in path, and returns the name of the file that it leads to, which need
// not exist. isOpenFile reports whether the path leads through /dev/fd or /proc, where a process's open files
// are.
//
// Resolve never cleans a path lexically, because the system follows a link before it applies the ".." after
// it. A relative name stays relative, since this user may have no access to the folders above the working
// one.
func Resolve(path string) (name string, isOpenFile bool) {
	const mostLinks = 40           // as many as Linux follows
	if runtime.GOOS == "windows" { // Windows does clean paths lexically
		path, _ = filepath.Abs(path)
	}
	for range mostLinks {
		written, base := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(written + ".")
		if err != nil {
			break
		}
		place := Absolute(folder)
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

// Absolute makes a name from [Resolve] absolute. The result is for comparing names, not for opening files.
func Absolute(name string) string {
	// os.Getwd may answer with $PWD, which can have links in it.
	if here, err := syscall.Getwd(); err == nil && !filepath.IsAbs(name) {
		return filepath.Join(here, name)
	}
	return name
}

// folderOf returns the folder that holds name. Unlike filepath.Dir, it does not clean the path.
func folderOf(name string) string {
	folder, _ := filepath.Split(name)
	return folder + "."
}

func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

const tempPrefix, randomLength = ".entromatch-", 12

// tempNameBeside returns a random name for a temporary file in the same folder as name.
func tempNameBeside(name string) string {
	folder, _ := filepath.Split(name)
	return folder + tempPrefix + rand.Text()[:randomLength]
}

// tempNameFor returns a name for a temporary file that contains the base of name. If two new names are the
// same file, as R.fq and r.fq are where case is ignored, then their temporary files clash too, so the file
// system reveals it. If the result would be too long, tempNameFor returns a random name instead.
func (s *Set) tempNameFor(name string) string {
	const longestName = 143 // in bytes; the limit in eCryptfs, which is the lowest
	s.mark = cmp.Or(s.mark, rand.Text()[:randomLength])
	folder, base := filepath.Split(name)
	if draft := tempPrefix + s.mark + "-" + base + ".part"; len(draft) <= longestName {
		return folder + draft
	}
	return tempNameBeside(name)
}
