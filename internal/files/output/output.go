// Package output writes files as a shell's > would, except that a file changes only once its new content is
// complete. It never writes over an input.
//
// A [Run] holds all the outputs of one run of a program. Each output is a chain of a buffer, an optional
// compressor (package compress) and a file (chain.go, file.go). A regular file is written to a temporary
// file, and is published when the work has succeeded: the temporary file then takes its place (package
// replace). Streams are written directly, or through queues if there are several pipes (package pipes).
//
// A [Fan] adds many outputs that are created on demand. A [Single] is a run of one output that needs no
// callback.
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

// Run holds the outputs of one run of a program, and ensures that no two go to the same file. The zero value
// is ready to use. Only Abandon may be called concurrently with other methods.
type Run struct {
	// BeforeChange, if set, is called just before files are published. It is the last chance to end the
	// process with all files unchanged. The parameter piped says whether an input came from another program,
	// through a pipe or a terminal.
	BeforeChange func(piped bool)

	claims claims
	drafts replace.Set

	// The remaining fields describe the files that will be published together.
	together bool // a call of Together is under way
	files    []*file
	finished []*replace.Draft // the temporary files that are complete and synced
	piped    bool             // the argument for BeforeChange
}

// Settings apply to all the files of one call.
type Settings struct {
	Inputs    []fs.FileInfo // files that must not be written
	Level     int           // of compression; 0 or less for the format's default
	Threads   int           // how many goroutines compress
	Immediate bool          // flushing a stream's buffer also flushes its compressor
}

// Write calls fill with a buffer for each path, and changes the files only if everything succeeded. It makes
// missing folders, and compresses each file as its extension asks. A device, a pipe or standard output is
// written while fill runs, and so gets everything that was written before an error. The buffers must not be
// used concurrently.
//
// The error for a closed pipe satisfies [IsClosedPipe] only if that pipe is the sole output. So a caller
// loses nothing by treating it as a normal end.
func (r *Run) Write(paths []string, s Settings, fill func([]*bufio.Writer) error) error {
	return r.Together(func() (err error) {
		r.piped = r.piped || slices.ContainsFunc(s.Inputs, func(input fs.FileInfo) bool {
			return isPipe(input) || isDevice(input)
		})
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

// Together calls the function work, and holds back the files of each Write that succeeds inside it. If the
// function succeeds, Together publishes them all. If it fails, Together removes the temporary files and the
// folders that were made for them. A nested call just calls the function.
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

// MakeFolder makes a folder and its parents. It must be called inside [Run.Together].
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

// fillChains calls fill with the chains' buffers, and then ends the chains. If more than one chain leads to a
// pipe, it gives each of those a queue, so that a reader of several cannot deadlock.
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

// finish syncs or closes the files of chains. If that succeeds for all of them, it adds their temporary files
// to r.finished, to be published.
func (r *Run) finish(chains []*chain) error {
	// Syncing mostly waits for the disk, which can serve several requests at once. That matters for the
	// hundreds of files of a Fan.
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

// publish puts the finished temporary files in place of their targets.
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

// Abandon removes the run's temporary files and new folders, for a process that is about to end. If files are
// being published, it waits for that to finish, and no file changes afterwards. An error names the temporary
// files that had to be kept.
func (r *Run) Abandon() error { return r.drafts.Abandon() }
