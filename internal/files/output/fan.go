package output

import (
	"bufio"
	"cmp"
	"io"

	"github.com/entromatch/entromatch/internal/files/compress"
)

// Fan is a numbered set of outputs in one format, such as the files of a demultiplexed run. An output is
// created only when its buffer is first asked for. The outputs share one compressor, and take few descriptors
// and little memory, however many there are.
type Fan struct {
	run        *Run
	settings   Settings
	pathOf     func(int) string
	compressor *compress.Writer // nil for plain files
	buffers    []*bufio.Writer  // by output; nil until the output is created
	chains     []*chain         // of the outputs that have been created
	compressed []*compress.File // parallel to chains, if there is a compressor
}

// A Fan divides fanMemory bytes among the buffers of its files, within the other two limits. Each flush of a
// buffer becomes a compressed block, and small blocks compress worse and more slowly.
const fanMemory, smallestBuffer, largestBuffer = 48 << 20, 64 << 10, 256 << 10

// mostOpen returns how many outputs of a run may keep a descriptor open, over all its fans. It leaves enough
// descriptors for the inputs.
func mostOpen() int {
	const forInputs = 24
	return min(descriptorLimit()-forInputs, 64)
}

// NewFan returns a Fan of count outputs, whose paths pathOf gives. The extension of the path in the
// parameter like decides their format. NewFan must be called inside [Run.Write], whose files are published
// together with the fan's.
func (r *Run) NewFan(count int, like string, pathOf func(int) string, s Settings) (*Fan, error) {
	format, err := compress.FormatOf(like, s.Level)
	f := &Fan{run: r, settings: s, pathOf: pathOf, buffers: make([]*bufio.Writer, count)}
	if format != nil {
		f.compressor = format.NewSharedWriter(s.Level, s.Threads)
	}
	return f, err
}

// Has reports whether output i has been created.
func (f *Fan) Has(i int) bool { return f.buffers[i] != nil }

// Buffer returns the buffer of output i, and creates the output on the first call.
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

// Close flushes and ends the outputs, so that the run can publish them. fault is the caller's own error. If
// it is not nil, Close returns it, and the outputs are not published.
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
