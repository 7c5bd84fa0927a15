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

// mostWorkers caps the workers of one stream, since a single reading goroutine cannot keep more of them busy.
const mostWorkers = 16

// Search describes how to cut one stream into batches, and what to do with each batch. State holds the
// results for one batch. The zero value only reads the records.
type Search[State any] struct {
	Cutting
	// Inspect, if set, is called for each batch in order, on the caller's goroutine, before Work is.
	Inspect func(*Batch)
	// Work, if set, searches a batch and stores the results in its State, which still holds those of an
	// earlier batch. Work may run on a worker, for several batches at once.
	Work func(*Batch, *State)
}

// Batches reads and searches a stream, and yields its batches in order. A batch is valid until the next one
// is yielded. If the stream is damaged or the search fails, the last iteration yields the error. No goroutine
// outlives the loop.
func (s Search[State]) Batches(in Input) iter.Seq2[*Searched[State], error] {
	return func(yield func(*Searched[State], error) bool) {
		p := &pipeline[State]{Search: s, Input: in, yield: yield}
		if err := p.run(); err != nil && !p.stopped {
			yield(nil, err)
		}
	}
}

// Records is like Batches, but yields the records of each batch one by one. InParts must not be set.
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

// pipeline is the state of one loop over [Search.Batches].
type pipeline[State any] struct {
	Search[State]
	Input
	yield   func(*Searched[State], error) bool
	stopped bool // the caller has left the loop, or has been given a search's error

	// ring owns the batches, and returns them from the workers in the order in which they were read.
	ring *ring.Ring[Searched[State]]
	// slowBatches counts the consecutive batches that searchHere found slow enough to be worth a worker. From
	// three on, batches go to the workers.
	slowBatches int
}

// run reads, searches and yields the whole stream. It returns nil at the normal end of the input, and
// otherwise the error that ended the reading.
func (p *pipeline[State]) run() error {
	workers := min(p.Workers, mostWorkers)
	if workers <= 1 || p.Live {
		workers = 0
	}
	// With two batches for each worker, a worker that finishes one batch finds the next waiting.
	p.ring = ring.New(max(2*workers, 1), workers, p.work)
	defer p.ring.Drop()
	source, decompressors := p.Reader, workers
	if p.ready != nil {
		source, decompressors = p, 0 // decompressors would read ahead, and so block too early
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

// newBatcher returns a batcher for the decompressed text.
func (p *pipeline[State]) newBatcher(text io.Reader) *batcher {
	// A batch holds at least four times the margin After, so that the overlap is a small share of it.
	b := &batcher{
		Cutting:  p.Cutting,
		records:  fastx.NewTextReader(text),
		size:     max(cmp.Or(p.BatchSize, p.Size, BatchSize), 4*p.After),
		liveFrom: -1, // never hand a batch over early to avoid blocking
	}
	b.records.BeforeGrowing = p.BeforeGrowing
	switch {
	case p.Live:
		b.liveFrom = 0
	case p.ready != nil:
		// The first batch must be long enough for the guess of the alphabet, so that the guess does not
		// depend on how the input arrives.
		b.liveFrom = p.guessLength()
	default:
		// Buffers are not pooled, because the caller may keep the last batch. So give a small input a small
		// one.
		if size, isSmall := b.records.SizeIfSmall(); isSmall {
			b.size = min(b.size, max(size+split.Slack, 4*p.After))
		}
	}
	return b
}

// pump fills batches from source, has them searched, and yields them, until the input ends or the caller
// stops. It returns the error that ended the input, which is io.EOF at a normal end.
func (p *pipeline[State]) pump(source *batcher, hasWorkers bool) (err error) {
	// A batch whose text has more bytes than this is huge. It is searched and yielded before the next is read,
	// so that only one chromosome is in memory at a time.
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
		if cap(b.Text) > huge { // drop the huge buffer, or each batch of the ring could come to hold one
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

// searchHere searches b on the caller's goroutine, and yields it after any batches that the workers still
// have. A quick search ends sooner than the batch would reach another core, and the batch's memory is then
// reused while it is in cache. searchHere times the search to keep slowBatches up to date.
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

// emit yields b to the caller, or yields b.Err and stops if the search of b has failed.
func (p *pipeline[State]) emit(b *Searched[State]) {
	if b.Err != nil && !p.stopped {
		p.stopped = true
		p.yield(nil, b.Err)
	}
	p.stopped = p.stopped || !p.yield(b, nil)
}

// drain waits for the batches that are with the workers, and yields them in order.
func (p *pipeline[State]) drain() {
	for p.ring.Len() > 0 && !p.stopped {
		p.emit(p.ring.Take())
	}
}

// Read reads from the input. If that would block, Read first yields the batches that are with the workers.
func (p *pipeline[State]) Read(buffer []byte) (int, error) {
	if !p.ready() {
		p.drain()
	}
	if p.stopped {
		return 0, errStopped
	}
	return p.Reader.Read(buffer)
}

// errStopped ends the reading once the caller has left the loop. The caller never sees it.
var errStopped = errors.New("stopped")
