// Package output writes files as a shell's > would, but so that a file changes only
// once its new content is whole. It never writes over an input.
package output

import (
	"bufio"
	"cmp"
	"io/fs"
	"slices"
	"sync"

	"github.com/entromatch/entromatch/internal/files/compress"
	"github.com/entromatch/entromatch/internal/files/pipes"
	"github.com/entromatch/entromatch/internal/files/replace"
	"github.com/entromatch/entromatch/internal/group"
)

// StandardOutput is the file name for standard output.
const StandardOutput = "-"

// Run holds the outputs of one run of a program, so that no two go to one file. The zero
// value is ready. It is for one goroutine at a time, but for Abandon.
type Run struct {
	// BeforeChange, if set, is the last chance to end the process with all files as they were.
	// It is told whether an input came from another program, through a pipe or a terminal.
	BeforeChange func(piped bool)

	claims claims
	drafts replace.Set

	// The rest is of the files that are to change together.
	together bool
	files    []*file
	finished []*replace.Draft
	piped    bool
}

// Settings are the same for all the files of a call.
type Settings struct {
	Inputs    []fs.FileInfo // are never written
	Level     int           // of compression; 0 or less for the format's default
	Threads   int           // how many goroutines compress
	Immediate bool          // the flush of a stream's buffer passes through its compression too
}

// Write gives fill a buffer for each path, and changes the files only if all went well.
// It makes missing folders, and compresses as a name's ending asks. A device, a pipe
// and standard output are written as fill goes, and get all that came before a fault.
// The buffers are for one goroutine at a time.
//
// A closed pipe satisfies [IsClosedPipe] only if it is the sole output, so that nothing is lost by taking that for an end.
func (r *Run) Write(paths []string, s Settings, fill func([]*bufio.Writer) error) error {
	return r.Together(func() (err error) {
		r.piped = r.piped || slices.ContainsFunc(s.Inputs, func(input fs.FileInfo) bool { return isPipe(input) || isDevice(input) })
		chains := make([]*chain, len(paths))
		for i, path := range paths {
			if chains[i], err = r.openChain(path, s); err != nil {
				return err
			}
		}
		if err = fillChains(chains, fill); err == nil {
			err = r.finish(chains)
		}
		if len(paths) > 1 {
			return AmongOthers(err)
		}
		return err
	})
}

// Together holds back the files of each Write that succeeds inside work, and changes them all
// once work has succeeded. If it fails, the folders that were made for it are removed.
func (r *Run) Together(work func() error) error {
	if r.together {
		return work()
	}
	r.together = true
	defer r.release()
	if err := work(); err != nil {
		return err
	}
	return r.publish()
}

// MakeFolder makes a folder and its parents. It is called inside [Run.Together].
func (r *Run) MakeFolder(folder string) error { return r.drafts.MakeFolder(folder) }

func (r *Run) openChain(path string, s Settings) (*chain, error) {
	format, err := compress.FormatOf(path, s.Level)
	if err != nil {
		return nil, err
	}
	f := &file{path: path}
	r.files = append(r.files, f)
	if err := r.open(f, s.Inputs); err != nil {
		return nil, err
	}
	return newChain(f, format, s), nil
}

func fillChains(chains []*chain, fill func([]*bufio.Writer) error) error {
	var group pipes.Group
	piped := slices.DeleteFunc(slices.Clone(chains), func(c *chain) bool { return !c.file.isPipe })
	for _, c := range piped {
		if len(piped) > 1 {
			c.queue = group.Add(c.file, c.flush)
		} else if err := c.file.Open(); err != nil {
			return err
		}
	}
	buffers := make([]*bufio.Writer, len(chains))
	for i, c := range chains {
		buffers[i] = c.buffer
	}
	err := fill(buffers)
	group.StopPacing()
	for _, c := range chains {
		err = cmp.Or(err, c.end(err == nil))
	}
	return cmp.Or(err, group.Close())
}

// finish adds the drafts of chains to those that will be published: all of them, or none.
func (r *Run) finish(chains []*chain) error {
	// Syncing mostly waits for the disk, which takes several requests at once. That matters for the hundreds of files of a fan.
	const mostAtOnce = 8
	errs, atOnce := make([]error, len(chains)), min(len(chains)/mostAtOnce+1, mostAtOnce)
	var syncing sync.WaitGroup
	syncShare := func(first int) {
		for i := first; i < len(chains); i += atOnce {
			if errs[i] = chains[i].file.finish(); errs[i] != nil {
				return
			}
		}
	}
	for first := 1; first < atOnce; first++ {
		group.Go(&syncing, func() { syncShare(first) })
	}
	syncShare(0)
	syncing.Wait()
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	for _, c := range chains {
		if c.file.draft != nil {
			r.finished = append(r.finished, c.file.draft)
		}
	}
	return nil
}

func (r *Run) publish() error {
	if len(r.finished) > 0 && r.BeforeChange != nil {
		r.BeforeChange(r.piped)
	}
	return failure(r.drafts.Publish(r.finished))
}

// release closes the files, and removes what has not been published.
func (r *Run) release() {
	for _, f := range r.files {
		f.release()
	}
	r.drafts.Clear()
	clear(r.claims.files) // a replaced file's inode number may be given to another
	r.together, r.files, r.finished, r.piped = false, nil, nil, false
}

// Abandon removes the run's drafts and new folders, for a process that is about to end. It waits for files
// that are being changed, and no others change after it. An error names drafts that had to be kept.
func (r *Run) Abandon() error { return r.drafts.Abandon() }
