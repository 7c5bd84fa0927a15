package output

import (
	"bufio"
	"cmp"
)

// Single is a run of one output, for a caller that cannot do its work inside [Run.Write]. The caller must end
// it with exactly one call of Close or Abort.
type Single struct {
	run   Run
	chain *chain
}

// Create opens path as [Run.Write] would.
func Create(path string, s Settings) (_ *Single, err error) {
	o := new(Single)
	if o.chain, err = o.run.openChain(path, s); err == nil {
		err = o.chain.file.Open()
	}
	if err != nil {
		o.run.release()
		return nil, err
	}
	return o, nil
}

// Buffer returns the writer for the file's content.
func (o *Single) Buffer() *bufio.Writer { return o.chain.buffer }

// Close publishes the file, that is, puts the new content in place, if fault, the caller's own error, is nil.
// Otherwise it returns fault and leaves a regular file unchanged, while a stream still gets what was written
// before the error.
func (o *Single) Close(fault error) error {
	defer o.run.release()
	if err := cmp.Or(fault, o.chain.end(fault == nil)); err != nil {
		return err
	}
	if err := o.run.finish([]*chain{o.chain}); err != nil {
		return err
	}
	return o.run.publish()
}

// Abort discards whatever is buffered, and ends the output without publishing it.
func (o *Single) Abort() {
	if o.chain.compressor != nil {
		o.chain.compressor.Abort()
	}
	o.run.release()
}
