// Package stream runs a search over FASTA or FASTQ.
//
// The caller's goroutine reads the input and cuts it into batches. Workers decompress it and search the
// batches, and the caller gets them back in order, each with the state that its search has left.
// [Search.Batches] yields those, [Search.Records] the records in them, and [Pairs] the mates of two streams in step.
package stream

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"slices"
	"time"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/fastx/split"
	"github.com/entromatch/entromatch/internal/files/input"
	"github.com/entromatch/entromatch/internal/ring"
	"github.com/entromatch/entromatch/internal/scan"
)

// mostWorkers is what one reader can feed.
const mostWorkers = 16

// Search is what is done to the batches of one stream.
type Search[State any] struct {
	Cutting
	// Inspect, if set, sees each batch on the caller's goroutine, in order and before Work does.
	Inspect func(*Batch)
	// Work, if set, may run on a worker.
	Work func(*Batch, *State)
}

// Batches yields those of a stream, each valid until the next. If the stream is damaged, the
// last pair holds the error. No goroutine outlives the loop.
func (s Search[State]) Batches(in Input) iter.Seq2[*Searched[State], error] {
	return func(yield func(*Searched[State], error) bool) {
		p := &pipeline[State]{Search: s, Input: in, yield: yield}
		if err := p.run(); err != nil && !p.stopped {
			yield(nil, err)
		}
	}
}

// Records yields the records in those batches, which must not be cut into parts.
func (s Search[State]) Records(in Input) iter.Seq2[Record[State], error] {
	return func(yield func(Record[State], error) bool) {
		for b, err := range s.Batches(in) {
			if err != nil {
				yield(Record[State]{}, err)
				return
			}
			for i := range b.Segments {
				if !yield(Record[State]{b, i}, nil) {
					return
				}
			}
		}
	}
}

// pipeline is one Batches under way.
type pipeline[State any] struct {
	Search[State]
	Input
	yield   func(*Searched[State], error) bool
	stopped bool // the caller wants no more

	ring *ring.Ring[Searched[State]]
	// slowBatches counts those in a row that were worth a worker.
	slowBatches int
}

// run returns why the input ended, if it was damaged.
func (p *pipeline[State]) run() error {
	workers := min(p.Workers, mostWorkers)
	if workers <= 1 || p.Live {
		workers = 0
	}
	// With two batches for each worker, it always finds one waiting.
	p.ring = ring.New(max(2*workers, 1), workers, p.work)
	defer p.ring.Drop()
	source, decompressors := p.Reader, workers
	if p.ready != nil {
		source, decompressors = p, 0 // they would read ahead, and so wait too early
	}
	var lacksEndMarker bool
	text, stop, err := input.TextOn(decompressors, source, func(string) { lacksEndMarker = true })
	defer stop()
	if err != nil {
		return err
	}
	batcher := p.newBatcher(text)
	defer batcher.records.Release()
	if err := p.pump(batcher, workers > 0); !input.IsEnd(err) {
		return err
	}
	if lacksEndMarker && !p.stopped {
		p.WarnOfFile(input.NoEndMarker, scan.NoOption)
	}
	return nil
}

func (p *pipeline[State]) newBatcher(text io.Reader) *batcher {
	b := &batcher{Cutting: p.Cutting, records: fastx.NewTextReader(text), size: max(cmp.Or(p.BatchSize, p.Size, BatchSize), 4*p.After), liveFrom: -1}
	b.records.BeforeGrowing = p.BeforeGrowing
	switch {
	case p.Live:
		b.liveFrom = 0
	case p.ready != nil: // the alphabet must not depend on how the input arrives
		b.liveFrom = p.guessLength()
	default:
		if size, isSmall := b.records.SizeIfSmall(); isSmall { // the caller may keep the last batch, so none is pooled
			b.size = min(b.size, max(size+split.Slack, 4*p.After))
		}
	}
	return b
}

// pump returns what has ended the input, unless the caller has stopped.
func (p *pipeline[State]) pump(source *batcher, hasWorkers bool) (err error) {
	// A batch beyond this size is not read ahead of, so that only one chromosome is held.
	huge := 8 * max(source.size, BatchSize)
	watch := p.Mates.watcher(&p.Input)
	for err == nil && !p.stopped {
		b := p.ring.Next()
		if err = source.fill(&b.Batch); len(b.Segments) == 0 || p.stopped {
			continue
		}
		if watch(&b.Batch); p.Inspect != nil {
			p.Inspect(&b.Batch)
		}
		if !hasWorkers || len(b.Text) > huge || p.slowBatches < 3 && !p.AlwaysHandOver {
			p.searchHere(b)
			continue
		}
		if cap(b.Text) > huge { // or each batch of the ring would keep a huge buffer
			b.Text, b.qualities = slices.Clone(b.Text), slices.Clone(b.qualities)
		}
		if p.ring.Start(); p.ring.Full() {
			p.emit(p.ring.Take())
		}
	}
	p.drain()
	return err
}

func (p *pipeline[State]) work(b *Searched[State]) {
	if p.Work != nil {
		p.Work(&b.Batch, &b.State)
	}
}

// searchHere is for quick searches, which end sooner than the batch would reach another core.
// The batch is then used again while it is in cache.
func (p *pipeline[State]) searchHere(b *Searched[State]) {
	const handOverTime = 100 * time.Microsecond
	start := time.Now()
	p.work(b)
	p.slowBatches++
	if time.Since(start) <= handOverTime {
		p.slowBatches = 0
	}
	p.drain()
	p.emit(b)
}

func (p *pipeline[State]) emit(b *Searched[State]) {
	if b.Err != nil && !p.stopped {
		p.stopped = true
		p.yield(nil, b.Err)
	}
	p.stopped = p.stopped || !p.yield(b, nil)
}

// drain emits the batches that are with the workers.
func (p *pipeline[State]) drain() {
	for p.ring.Len() > 0 && !p.stopped {
		p.emit(p.ring.Take())
	}
}

// Read is the input's, but drains the pipeline before it blocks.
func (p *pipeline[State]) Read(buffer []byte) (int, error) {
	if !p.ready() {
		p.drain()
	}
	if p.stopped {
		return 0, errStopped
	}
	return p.Reader.Read(buffer)
}

var errStopped = errors.New("stopped")
