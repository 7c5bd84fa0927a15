package scan

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/input"
)

// Reading says how to read a stream. The zero value reads it on the caller's goroutine alone.
type Reading struct {
	// Workers is how many other goroutines decompress and search.
	Workers int
	// GuessLength is how many residues may decide the alphabet, if it is above 0.
	GuessLength int
	// Immediate hands over each record before it waits for the next. The first alone decides the alphabet.
	Immediate bool
	// Ready, if set, reports whether the stream can be read without waiting. All records that have
	// come are handed over before a wait, since the stream's writer may be waiting for that.
	Ready func() bool
	// BeforeGrowing, if set, is told the size of each buffer that a long record is about to get.
	BeforeGrowing func(size int)
	// Warn, if set, gets each warning once.
	Warn func(Warning)

	// Tests set these, to make seams frequent and to take the clock out of the choice of goroutine.
	BatchSize      int
	AlwaysHandOver bool
}

// mostWorkers is what one reader can feed.
const mostWorkers = 16

// stages are what differs between the uses of a pipeline.
type stages struct {
	batcher func(recordSource) batcher
	// prepare sees the first batch, before any is searched.
	prepare func(first *batch)
	// search may run on a worker.
	search func(*batch)
	// emit gets the batches in order, and reports whether the caller wants more.
	emit func(*batch) bool
}

// pipeline reads and emits on the caller's goroutine, while others decompress and search.
type pipeline struct {
	Reading
	stages
	// The batches from emitted to filled are with the workers.
	ring            []batch
	filled, emitted int
	work            chan *batch
	// slowBatches counts those in a row that were worth a worker.
	slowBatches int
	// A batch beyond hugeSize is not read ahead of, so that only one chromosome is held.
	hugeSize int
	stopped  bool // the caller wants no more
}

// run returns why the input ended, if it was damaged and the caller still wants to know. No goroutine outlives it.
func (how Reading) run(r io.Reader, m margins, s stages) error {
	p := &pipeline{Reading: how, stages: s}
	workers := min(how.Workers, mostWorkers)
	if workers <= 1 || how.Immediate {
		workers = 0
	}
	decompressors := workers
	if how.Ready != nil {
		r, decompressors = patientReader{r, p}, 0 // they would read ahead, and so wait too early
	}
	var lacksEndMarker bool
	text, stop, err := input.TextOn(decompressors, r, func(string) { lacksEndMarker = true })
	defer stop()
	if err != nil {
		return err
	}
	source := how.recordSource(text, m)
	p.hugeSize = 8 * max(source.size, usualBatchSize)
	defer p.startWorkers(workers)()
	err = p.pump(s.batcher(source))
	switch {
	case p.stopped:
		return nil
	case !input.IsEnd(err):
		return err
	case lacksEndMarker:
		how.warn(Warning{Problem: input.NoEndMarker, AboutFile: true})
	}
	return nil
}

func (how *Reading) warn(w Warning) {
	if how.Warn != nil {
		how.Warn(w)
	}
}

func (how *Reading) recordSource(text io.Reader, m margins) recordSource {
	source := recordSource{records: fastx.NewTextReader(text), margins: m, size: max(cmp.Or(how.BatchSize, usualBatchSize), 4*m.after), liveFrom: -1}
	source.records.BeforeGrowing = how.BeforeGrowing
	switch {
	case how.Immediate:
		source.liveFrom = 0
	case how.Ready != nil: // the alphabet must not depend on how the input arrives
		source.liveFrom = cmp.Or(how.GuessLength, usualGuessLength)
	}
	return source
}

func (p *pipeline) startWorkers(workers int) (stop func()) {
	p.ring = make([]batch, max(2*workers, 1)) // so that a worker always finds a batch waiting
	p.work = make(chan *batch, len(p.ring))
	var running sync.WaitGroup
	for range workers {
		running.Go(func() {
			for b := range p.work {
				p.search(b)
				b.searched.Done()
			}
		})
	}
	return func() {
		close(p.work)
		running.Wait()
	}
}

// pump returns what has ended the input, unless the caller has stopped.
func (p *pipeline) pump(source batcher) (err error) {
	for prepared := false; err == nil && !p.stopped; {
		b := &p.ring[p.filled%len(p.ring)]
		if err = source.fill(b); len(b.segments) == 0 || p.stopped {
			continue
		}
		if !prepared {
			p.prepare(b)
			prepared = true
		}
		if len(p.ring) > 1 && len(b.text) <= p.hugeSize && (p.slowBatches >= 3 || p.AlwaysHandOver) {
			p.handOver(b)
		} else {
			p.searchHere(b)
		}
	}
	p.emitAllBut(0)
	return err
}

// handOver leaves the next batch of the ring free.
func (p *pipeline) handOver(b *batch) {
	if cap(b.text) > p.hugeSize { // or each batch of the ring would keep a huge buffer
		b.text, b.qualities = slices.Clone(b.text), slices.Clone(b.qualities)
	}
	b.searched.Add(1)
	p.work <- b
	p.filled++
	p.emitAllBut(len(p.ring) - 1)
}

// searchHere is for quick searches, which end sooner than the batch would reach another core.
// The batch is then used again while it is in cache.
func (p *pipeline) searchHere(b *batch) {
	const handOverTime = 100 * time.Microsecond
	start := time.Now()
	p.search(b)
	p.slowBatches++
	if time.Since(start) <= handOverTime {
		p.slowBatches = 0
	}
	p.emitAllBut(0)
	p.stopped = p.stopped || !p.emit(b)
}

func (p *pipeline) emitAllBut(left int) {
	for ; !p.stopped && p.filled-p.emitted > left; p.emitted++ {
		b := &p.ring[p.emitted%len(p.ring)]
		b.searched.Wait()
		p.stopped = !p.emit(b)
	}
}

// patientReader empties the pipeline before it waits for the input.
type patientReader struct {
	source   io.Reader
	pipeline *pipeline
}

func (r patientReader) Read(buffer []byte) (int, error) {
	if !r.pipeline.Ready() {
		r.pipeline.emitAllBut(0)
	}
	if r.pipeline.stopped {
		return 0, errors.New("stopped")
	}
	return r.source.Read(buffer)
}
