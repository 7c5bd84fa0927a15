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

// ReferenceOptions says which sequences a [Reference] selects. The zero value selects
// those that share one exact 31-mer with it.
type ReferenceOptions struct {
	// K is the length of a k-mer, from 11 to 64. 0 means that of an index, or else 31.
	K int
	// Mismatches is 0, or 1 to let a k-mer differ in one base.
	Mismatches int
	// A shared k-mer must start at MinHits positions of a sequence, at one if that is 0, and at MinFraction
	// of the positions where a k-mer could start. A sequence of n residues has n-K+1 of those.
	MinHits     int
	MinFraction float64
	// These are as in [Options].
	Workers int
	Warn    func(message string)
	Live    bool
	MateID  func(header []byte) []byte
	// Region is the only part of a sequence that counts. A k-mer has no strand, so it is counted along the sequence as written.
	Region Region
	// MinEntropy, from 0 to 1, counts only those of a sequence's k-mers that have this much entropy: that of
	// their K-2 overlapping triplets, over the most it can be. Simple repeats such as (AT)n are in every genome, so
	// give 0.6 for a host. If it is 0, Warn is told when over one in a hundred selected records have only such k-mers.
	MinEntropy float64
}

// Reference is the k-mers of some sequences, such as a vector or a host's genome, on both strands. Case
// is ignored, U is T, and a k-mer with any other letter is left out, there and in what is searched. Its
// answers are exact. It is safe for concurrent use.
//
// A reference may have up to 4,000 million bases, or 250 million in a 32-bit program. On Linux, one that will not fit
// the memory that the process may use is refused with [ErrLimit].
type Reference struct {
	inner          *reference.Reference
	reading        reading
	watchesRepeats bool
}

// CompileReference prepares a copy of sequences. It is an error if they have no k-mer.
func CompileReference(sequences [][]byte, opts ReferenceOptions) (*Reference, error) {
	return newReference(opts, func(b *reference.Builder, how *reading) error { return b.Add(sequences, how.input(nil)) })
}

// ReadReference is CompileReference for a FASTA or FASTQ stream, which it reads as [Locator.Scan] does, or for an
// index that [Reference.Save] has written. It tells them apart by their content.
//
// If r is an index's *os.File, that is mapped into memory, where programs share it. The file may then be closed,
// renamed or replaced, but must not be written to while the Reference is in use. If it is truncated or overwritten,
// or goes stale on NFS, Scan, Pairs and Save return [ErrCutOff]. Count, Selects and Source have no error to
// return, so they panic with that one, which can be recovered. Any other reader is copied into memory.
func ReadReference(r io.Reader, opts ReferenceOptions) (*Reference, error) {
	return ReadReferences([]io.Reader{r}, opts)
}

// ReadReferences is ReadReference for several sources, such as a host's index and a vector's FASTA. A k-mer of any of them counts.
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

func newReference(opts ReferenceOptions, add func(*reference.Builder, *reading) error) (*Reference, error) {
	r := &Reference{reading: readingOf(opts.Workers, opts.Live, opts.MateID, opts.Warn), watchesRepeats: opts.Warn != nil && opts.MinEntropy == 0}
	region, regionErr := opts.Region.inner()
	builder, err := reference.NewBuilder(reference.Options{
		K: opts.K, Mismatches: opts.Mismatches, MinHits: cmp.Or(opts.MinHits, 1), MinFraction: opts.MinFraction, MinEntropy: opts.MinEntropy, Region: region,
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

// Save writes an index, whole or not at all, which opens far faster than the sequences are read. It keeps K and
// serves up to the same Mismatches; the other options are given when it is read. The file is the same on every
// CPU, and opens in every later release. A reference that has an index among several sources cannot be saved.
//
// An index that is there already is replaced by renaming, so programs that use it go on with the old one, as do
// its other hard links. Where no rename is possible, Save fails and leaves it.
func (r *Reference) Save(path string) error {
	if err := reference.CheckIndexName(path); err != nil {
		return fmt.Errorf("seq: %w", err)
	}
	file, err := output.Create(anchored(path), output.Settings{})
	if err != nil {
		return err
	}
	_, err = r.inner.WriteTo(file.Buffer())
	return file.Close(err)
}

// Count returns at how many positions of sequence a k-mer of the reference starts.
func (r *Reference) Count(sequence []byte) int {
	return mustAnswer(reference.Ask(r.inner, sequence, (*reference.Text).Count))
}

// Selects reports whether sequence shares enough k-mers with the reference. It stops once that is sure.
func (r *Reference) Selects(sequence []byte) bool {
	return mustAnswer(reference.Ask(r.inner, sequence, (*reference.Text).Selects))
}

// Source returns the index of the first source of [ReadReferences] with which sequence shares a k-mer that counts, or -1.
func (r *Reference) Source(sequence []byte) int {
	return mustAnswer(reference.Ask(r.inner, sequence, (*reference.Text).Source))
}

// mustAnswer is for the methods that return no error. Any answer of theirs could be wrong.
func mustAnswer[Answer int | bool](answer Answer, err error) Answer {
	if err != nil {
		panic(fmt.Errorf("seq: %w", err))
	}
	return answer
}

// Verdict is a whole record of a stream, and whether a Reference selects it. Its slices are
// valid until the next Verdict, and must not be changed.
type Verdict struct {
	// Header is the line after its '>' or '@'. Quality is nil in FASTA.
	Header, Sequence, Quality []byte
	Selected                  bool
}

func (r *Reference) newFilter() *filter.Filter {
	return &filter.Filter{Reference: r.inner, WatchesRepeats: r.watchesRepeats}
}

func fillVerdict(_ int, from filter.Record, v *Verdict) {
	v.Header, v.Sequence, v.Quality, v.Selected = from.Header(), from.Sequence(), from.Quality(), filter.IsSelected(from)
}

// Scan yields every record of a FASTA or FASTQ stream, selected or not. It reads as [Locator.Records] does.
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

// Pairs is Scan for paired reads, which it reads and checks as [Locator.Pairs] does. Each mate is judged by itself.
func (r *Reference) Pairs(first, second io.Reader) iter.Seq2[[2]Verdict, error] {
	return func(yield func([2]Verdict, error) bool) {
		if f := r.newFilter(); pairs(&r.reading, first, second, f.Search, fillVerdict, yield) {
			f.WarnAtEnd(&r.reading.Reading)
		}
	}
}
