package reference

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/files/memory"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/search/kmers"
)

// Builder gathers the sources of a reference: sequences in memory, sequence files and saved indexes.
type Builder struct {
	opts Options
	// All sequences go into one index, however many their sources.
	kmers   kmers.Builder
	files   []*sequenceFile
	saved   []part
	sources int
}

// sequenceFile is a source of sequences, and what may be lost of them.
type sequenceFile struct {
	in            stream.Input
	source, start int
	gaps          int
	// byLongestRun counts its records. Which of them are too short is only known with k.
	byLongestRun [kmers.MaxK + 1]int
}

// NewBuilder checks the options.
func NewBuilder(opts Options) (*Builder, error) {
	return &Builder{opts: opts, kmers: kmers.Builder{Room: memory.Room()}}, opts.Check()
}

func (b *Builder) newFile(in stream.Input) *sequenceFile {
	f := &sequenceFile{in: in, source: b.sources, start: b.kmers.Len()}
	b.files, b.sources = append(b.files, f), b.sources+1
	return f
}

// Add takes sequences from memory, as one source. It warns through in.
func (b *Builder) Add(sequences [][]byte, in stream.Input) error {
	f := b.newFile(in)
	for _, sequence := range sequences {
		f.countGaps(sequence)
		if err := b.add(f, sequence, true); err != nil {
			return err
		}
	}
	return nil
}

// Read takes a saved index or the records of a stream. It tells them apart by their content.
func (b *Builder) Read(in stream.Input) error {
	head, err := memory.Read(in.Reader, kmers.HeaderSize)
	if err != nil {
		return err
	}
	in.Reader, in.Live = io.MultiReader(bytes.NewReader(head), in.Reader), false
	if isIndex(head) {
		return b.readIndex(in, head)
	}
	f := b.newFile(in)
	for next, err := range (stream.Search[struct{}]{Cutting: stream.Cutting{InParts: true}}).Batches(in) {
		if err != nil {
			return err
		}
		if next.Record == 0 && next.Offset == 0 && in.Alphabet(alphabet.Auto, &next.Batch) == alphabet.Protein {
			in.WarnOfFile("the reference seems to be protein, but only A, C, G, T and U make k-mers", scan.NoOption)
		}
		f.countGaps(next.Text)
		for i := range next.Segments {
			if err := b.add(f, next.Sequence(i), i < len(next.Segments)-1 || !next.Continues); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *Builder) readIndex(in stream.Input, head []byte) error {
	x, err := openIndex(in, head)
	if err != nil {
		return err
	}
	b.saved, b.sources = append(b.saved, part{x, []int{0}, []int{b.sources}, in.Name}), b.sources+1
	return b.opts.adopt(x)
}

func (f *sequenceFile) countGaps(text []byte) {
	f.gaps += bytes.Count(text, []byte("-")) + bytes.Count(text, []byte("."))
}

func (b *Builder) add(f *sequenceFile, residues []byte, endsRecord bool) error {
	if err := b.kmers.Append(residues); err != nil {
		return fault.As(fault.ErrLimit, err)
	}
	if endsRecord {
		_ = b.kmers.Append([]byte{alphabet.Separator}) // it adds no base
		f.byLongestRun[min(b.kmers.LongestSinceLast(), kmers.MaxK)]++
	}
	return nil
}

func (f *sequenceFile) warn(k int) {
	var records, withoutKmer int
	for longest, n := range f.byLongestRun {
		if records += n; longest < k {
			withoutKmer += n
		}
	}
	if f.gaps > 0 {
		f.in.WarnOfFile(fmt.Sprintf("the reference has %d gaps ('-' or '.'), as an alignment does, and no k-mer spans one: remove them first, as seqkit seq -g does", f.gaps), scan.NoOption)
	}
	switch {
	case withoutKmer == records:
		f.in.WarnOfFile(fmt.Sprintf("this part of the reference has no run of %d bases, and so adds no k-mer", k), scan.KmerLength)
	case withoutKmer > 0:
		f.in.WarnOfFile(fmt.Sprintf("there is no run of %d bases in %d of the reference's %d records, which so add nothing; search for those as patterns, or with shorter k-mers",
			k, withoutKmer, records), scan.KmerLength)
	}
}

// Build uses the builder up, and warns of what its sequences lose. progress may be nil.
func (b *Builder) Build(workers int, progress func(done, total int)) (*Reference, error) {
	b.opts.K = cmp.Or(b.opts.K, UsualK)
	if err := b.opts.Check(); err != nil {
		return nil, err
	}
	var own part
	for _, f := range b.files {
		f.warn(b.opts.K)
		own.starts, own.sources = append(own.starts, f.start), append(own.sources, f.source)
	}
	var err error
	switch own.index, err = b.kmers.Build(b.opts.K, b.opts.Mismatches, workers > 1, progress); {
	case err == nil:
		return newReference(b.opts, append(b.saved, own)), nil
	case errors.Is(err, kmers.ErrNoKmer) && len(b.saved) > 0:
		return newReference(b.opts, b.saved), nil
	case errors.As(err, new(*kmers.MemoryError)):
		return nil, fault.As(fault.ErrLimit, fmt.Errorf("%w: allow it more, or build an index on a larger machine", err))
	}
	return nil, err
}
