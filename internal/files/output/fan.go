package output

import (
	"bufio"
	"cmp"
	"io"

	"github.com/entromatch/entromatch/internal/files/compress"
)

// Fan is many outputs of one format, of which only those that get any content are made. They share
// their compressing, and take few descriptors and little memory however many they are.
type Fan struct {
	run        *Run
	settings   Settings
	pathOf     func(int) string
	compressor *compress.Writer // nil for plain files
	buffers    []*bufio.Writer
	chains     []*chain         // of those that have been made
	compressed []*compress.File // of the same, if there is a compressor
}

// A Fan shares fanMemory among the buffers of its files. A small buffer makes a small block, which compresses less well and more slowly.
const fanMemory, smallestBuffer, largestBuffer = 48 << 20, 64 << 10, 256 << 10

// mostOpen is how many outputs of a run keep a descriptor, in all its fans together. It leaves enough for the inputs.
func mostOpen() int {
	const forInputs = 24
	return min(descriptorLimit()-forInputs, 64)
}

// NewFan is called inside [Run.Write], whose files change together with these. The ending of like decides the format.
func (r *Run) NewFan(count int, like string, pathOf func(int) string, s Settings) (*Fan, error) {
	format, err := compress.FormatOf(like, s.Level)
	f := &Fan{run: r, settings: s, pathOf: pathOf, buffers: make([]*bufio.Writer, count)}
	if format != nil {
		f.compressor = format.NewSharedWriter(s.Level, s.Threads)
	}
	return f, err
}

// Has reports whether an output has been made.
func (f *Fan) Has(i int) bool { return f.buffers[i] != nil }

// Buffer returns that of an output, which it makes if need be.
func (f *Fan) Buffer(i int) (*bufio.Writer, error) {
	if f.Has(i) {
		return f.buffers[i], nil
	}
	to := &file{path: f.pathOf(i)}
	f.run.files = append(f.run.files, to)
	err := f.run.open(to, f.settings.Inputs)
	if err == nil && to.draft != nil && len(f.run.files) > mostOpen() {
		err = to.cannotWrite(f.run.drafts.Park(to.draft))
	} else if err == nil {
		err = to.Open()
	}
	if err != nil {
		return nil, err
	}
	into := io.Writer(to)
	if f.compressor != nil {
		compressed := &compress.File{Out: to}
		f.compressed = append(f.compressed, compressed)
		into = writerFunc(func(p []byte) (int, error) { return len(p), f.compressor.WriteInto(compressed, p) })
	}
	f.buffers[i] = bufio.NewWriterSize(into, min(max(fanMemory/len(f.buffers), smallestBuffer), largestBuffer))
	f.chains = append(f.chains, &chain{buffer: f.buffers[i], file: to})
	return f.buffers[i], nil
}

// Close ends the outputs if fault is nil, and otherwise returns it.
func (f *Fan) Close(fault error) error {
	for i := 0; i < len(f.chains) && fault == nil; i++ {
		fault = f.chains[i].buffer.Flush()
	}
	for i := 0; i < len(f.compressed) && fault == nil; i++ {
		fault = f.compressor.FinishInto(f.compressed[i])
	}
	if f.compressor != nil {
		fault = cmp.Or(fault, f.compressor.Flush())
	}
	if fault != nil {
		return AmongOthers(fault)
	}
	return f.run.finish(f.chains)
}
