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

// Builder gathers the sources of a reference: sequences in memory, sequence files and saved indexes. Sources
// are numbered from 0, in the order in which they are added.
type Builder struct {
	opts Options
	// The field kmers builds one index of all the sequences, however many sources they come from.
	kmers   kmers.Builder
	files   []*sequenceFile // the sources whose sequences are in b.kmers
	saved   []part          // the sources that are saved indexes
	sources int             // the number of sources so far, of both kinds
}

// sequenceFile describes a source that consists of sequences. It counts the gaps and the short records, which
// yield no k-mers, for the warnings of Build.
type sequenceFile struct {
	in stream.Input
	// source is the source's number, and start is the position in the index at which its sequences begin.
	source, start int
	gaps          int // the number of '-' and '.' in the sequences
	// byLongestRun[n] counts the records whose longest run of A, C, G, T and U has n bases, with n capped at
	// MaxK. It is a histogram because k may not be known until a later source, a saved index, sets it.
	byLongestRun [kmers.MaxK + 1]int
}

// NewBuilder returns an empty Builder, and an error if the options are invalid.
func NewBuilder(opts Options) (*Builder, error) {
	return &Builder{opts: opts, kmers: kmers.Builder{Room: memory.Room()}}, opts.Check()
}

// newFile registers the next source as one that consists of sequences.
func (b *Builder) newFile(in stream.Input) *sequenceFile {
	f := &sequenceFile{in: in, source: b.sources, start: b.kmers.Len()}
	b.files, b.sources = append(b.files, f), b.sources+1
	return f
}

// Add adds sequences in memory as one source. The parameter in serves only for the warnings about that source.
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

// Read adds one source, which is a saved index or a FASTA or FASTQ stream. Its first bytes tell which.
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

// readIndex adds a saved index as a source. head holds its first bytes.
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

// add appends the residues of a record, or of a part of one, to the index. endsRecord is set for the last
// part.
func (b *Builder) add(f *sequenceFile, residues []byte, endsRecord bool) error {
	if err := b.kmers.Append(residues); err != nil {
		return fault.As(fault.ErrLimit, err)
	}
	if endsRecord {
		_ = b.kmers.Append([]byte{alphabet.Separator}) // a separator is no base, so it cannot exceed the limit
		f.byLongestRun[min(b.kmers.LongestSinceLast(), kmers.MaxK)]++
	}
	return nil
}

// warn warns of the source's gaps, and of its records that have no k-mer of length k.
func (f *sequenceFile) warn(k int) {
	var records, withoutKmer int
	for longest, n := range f.byLongestRun {
		if records += n; longest < k {
			withoutKmer += n
		}
	}
	if f.gaps > 0 {
		f.in.WarnOfFile(fmt.Sprintf("the reference has %d gaps ('-' or '.'), as an alignment does, "+
			"and no k-mer spans one: remove them first, as seqkit seq -g does", f.gaps), scan.NoOption)
	}
	switch {
	case withoutKmer == records:
		f.in.WarnOfFile(fmt.Sprintf("this part of the reference has no run of %d bases, and so adds no k-mer", k),
			scan.KmerLength)
	case withoutKmer > 0:
		f.in.WarnOfFile(fmt.Sprintf("there is no run of %d bases in %d of the reference's %d records, "+
			"which so add nothing; search for those as patterns, or with shorter k-mers",
			k, withoutKmer, records), scan.KmerLength)
	}
}

// Build indexes the sequences and returns the Reference. It warns of gaps and of records that add no k-mer.
// The function progress may be nil. The Builder must not be used afterwards.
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
		return nil, fault.As(fault.ErrLimit,
			fmt.Errorf("%w: allow it more, or build an index on a larger machine", err))
	}
	return nil, err
}
