package seq

import (
	"cmp"
	"fmt"
	"io"
	"iter"

	"github.com/entromatch/entromatch/internal/files/output"
	"github.com/entromatch/entromatch/internal/scan/filter"
	"github.com/entromatch/entromatch/internal/scan/reference"
)

// ReferenceOptions says which sequences a [Reference] selects. The zero value selects a sequence that shares
// at least one exact 31-mer with the reference.
type ReferenceOptions struct {
	// K is the length of a k-mer, from 11 to 64. 0 means the K of a saved index (see [Reference.Save]) if
	// there is one, and otherwise 31.
	K int
	// Mismatches is 0, or 1 to let a k-mer differ in one base.
	Mismatches int
	// A sequence is selected if shared k-mers start at MinHits or more of its positions, and also at
	// MinFraction or more of the positions where a k-mer could start. A sequence of n residues has n-K+1 such
	// positions. A MinHits of 0 means 1.
	MinHits     int
	MinFraction float64
	// Workers, Warn, Live and MateID are as in [Options].
	Workers int
	Warn    func(message string)
	Live    bool
	MateID  func(header []byte) []byte
	// Region restricts the search to one part of each sequence. It is counted along the sequence as written,
	// since a shared k-mer has no strand.
	Region Region
	// MinEntropy, from 0 to 1, ignores the low-complexity k-mers of a sequence: those with less entropy than
	// this. A k-mer's entropy is the Shannon entropy of its K-2 overlapping triplets, divided by log2(K-2).
	// Simple repeats such as (AT)n occur in every genome, so use 0.6 for host removal.
	//
	// If MinEntropy is 0, Warn is called when over 1% of the selected records share only such repeats with
	// the reference.
	MinEntropy float64
}

// Reference holds the k-mers of some sequences, on both strands, and selects the reads that share k-mers with
// them. Use it for host removal (host depletion), or to screen reads for a contaminant such as phiX, rRNA or
// a vector. Its answers are exact, without false positives. It is safe for concurrent use.
//
// Letter case is ignored, and U counts as T. A k-mer with any letter other than A, C, G, T and U is left out,
// both in the reference and in the reads.
//
// A reference may have up to 4,000 million bases, or 250 million in a 32-bit program. On Linux, a reference
// that would not fit in the memory that the process may use is refused with [ErrLimit].
type Reference struct {
	inner          *reference.Reference
	reading        reading
	watchesRepeats bool // warn if many reads are selected only by low-complexity k-mers
}

// CompileReference builds a [Reference] from sequences in memory, which it does not keep. It returns
// [ErrNoKmer] if they have no k-mer.
func CompileReference(sequences [][]byte, opts ReferenceOptions) (*Reference, error) {
	return newReference(opts, func(b *reference.Builder, how *reading) error {
		return b.Add(sequences, how.input(nil))
	})
}

// ReadReference builds a [Reference] from a FASTA or FASTQ stream, which it reads as [Locator.Scan] does, or
// opens an index that [Reference.Save] has written. It tells the two apart by their content.
//
// If r is the *os.File of an index, the file is mapped into memory, where several processes can share it. An
// index from any other reader is copied into memory.
//
// A mapped file may be closed, renamed or replaced, but must not be written to while the Reference is in use.
// If it is truncated or overwritten, or goes stale on NFS, then Scan, Pairs and Save return [ErrCutOff].
// Count, Selects and Source cannot return an error, so they panic with that error, which the caller can
// recover.
func ReadReference(r io.Reader, opts ReferenceOptions) (*Reference, error) {
	return ReadReferences([]io.Reader{r}, opts)
}

// ReadReferences is like [ReadReference] for several sources, such as a host's index and a vector's FASTA. A
// k-mer from any of the sources counts, and [Reference.Source] tells which source a read matches.
func ReadReferences(sources []io.Reader, opts ReferenceOptions) (*Reference, error) {
	return newReference(opts, func(b *reference.Builder, how *reading) error {
		for i, r := range sources {
			if err := b.Read(how.input(r)); err != nil && len(sources) > 1 {
				return fmt.Errorf("source %d: %w", i+1, err)
			} else if err != nil {
				return err
			}
		}
		return nil
	})
}

// newReference checks the options, calls the function add to give the builder its sources, and builds the
// Reference.
func newReference(opts ReferenceOptions, add func(*reference.Builder, *reading) error) (*Reference, error) {
	r := &Reference{
		reading:        readingOf(opts.Workers, opts.Live, opts.MateID, opts.Warn),
		watchesRepeats: opts.Warn != nil && opts.MinEntropy == 0,
	}
	region, regionErr := opts.Region.inner()
	builder, err := reference.NewBuilder(reference.Options{
		K: opts.K, Mismatches: opts.Mismatches, MinHits: cmp.Or(opts.MinHits, 1),
		MinFraction: opts.MinFraction, MinEntropy: opts.MinEntropy, Region: region,
	})
	if err = cmp.Or(regionErr, err); err == nil {
		err = add(builder, &r.reading)
	}
	if err == nil {
		r.inner, err = builder.Build(opts.Workers, nil)
	}
	if err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	}
	return r, nil
}

// Save writes the reference to path as an index, which [ReadReference] opens far faster than it reads the
// sequences. The file is written completely or not at all. It is the same on every CPU, and every later
// release can open it.
//
// The index fixes K, and supports up to the Mismatches that it was built with. The other options are given
// when it is read. A reference that combines a saved index with other sources cannot be saved.
//
// An existing index is replaced by renaming, so programs that have it open keep the old content, and so do
// its other hard links. Where renaming is not possible, Save fails and leaves the old index as it is.
func (r *Reference) Save(path string) error {
	if err := reference.CheckIndexName(path); err != nil {
		return fmt.Errorf("seq: %w", err)
	}
	file, err := output.Create(absolutePath(path), output.Settings{})
	if err != nil {
		return err
	}
	_, err = r.inner.WriteTo(file.Buffer())
	return file.Close(err)
}

// Count returns the number of positions in sequence at which a k-mer of the reference starts.
func (r *Reference) Count(sequence []byte) int {
	return mustAnswer(reference.Ask(r.inner, sequence, (*reference.Text).Count))
}

// Selects reports whether sequence shares enough k-mers with the reference to meet MinHits and MinFraction.
// It stops searching as soon as it has found enough.
func (r *Reference) Selects(sequence []byte) bool {
	return mustAnswer(reference.Ask(r.inner, sequence, (*reference.Text).Selects))
}

// Source returns the index of the first source given to [ReadReferences] with which sequence shares a k-mer,
// or -1 if there is none. Only k-mers that pass the options Region and MinEntropy count.
func (r *Reference) Source(sequence []byte) int {
	return mustAnswer(reference.Ask(r.inner, sequence, (*reference.Text).Source))
}

// mustAnswer returns answer, or panics if err is set. It serves the methods that cannot return an error: once
// the file of an index has changed, any answer that they gave could be wrong.
func mustAnswer[Answer int | bool](answer Answer, err error) Answer {
	if err != nil {
		panic(fmt.Errorf("seq: %w", err))
	}
	return answer
}

// Verdict is a FASTA or FASTQ record together with the decision of a [Reference] on it. Its slices must not
// be changed, and are valid only until the next iteration.
type Verdict struct {
	// Header is the header line without its '>' or '@'. Quality is nil for FASTA.
	Header, Sequence, Quality []byte
	// Selected says that the record shares enough k-mers with the reference. For host removal, keep the
	// records that are not selected.
	Selected bool
}

func (r *Reference) newFilter() *filter.Filter {
	return &filter.Filter{Reference: r.inner, WatchesRepeats: r.watchesRepeats}
}

func fillVerdict(_ int, from filter.Record, v *Verdict) {
	v.Header, v.Sequence, v.Quality = from.Header(), from.Sequence(), from.Quality()
	v.Selected = filter.IsSelected(from)
}

// Scan yields every record of a FASTA or FASTQ stream with its verdict, whether it is selected or not. It
// reads the stream as [Locator.Records] does.
func (r *Reference) Scan(reads io.Reader) iter.Seq2[Verdict, error] {
	return func(yield func(Verdict, error) bool) {
		var verdict Verdict
		in, f := r.reading.singles(reads), r.newFilter()
		for record, err := range f.Search(&in).Records(in) {
			if err != nil {
				yield(Verdict{}, err)
				return
			}
			if fillVerdict(0, record, &verdict); !yield(verdict, nil) {
				return
			}
		}
		f.WarnAtEnd(&in.Reading)
	}
}

// Pairs is like Scan for paired-end reads, which it reads and checks as [Locator.Pairs] does. Each mate gets
// its own verdict, so the caller decides whether one selected mate is enough to drop a pair.
func (r *Reference) Pairs(first, second io.Reader) iter.Seq2[[2]Verdict, error] {
	return func(yield func([2]Verdict, error) bool) {
		if f := r.newFilter(); pairs(&r.reading, first, second, f.Search, fillVerdict, yield) {
			f.WarnAtEnd(&r.reading.Reading)
		}
	}
}
