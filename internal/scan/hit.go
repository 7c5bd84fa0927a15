// Package scan defines the types that all sequence searches share: hits and strands (hit.go), regions
// (region.go), limits on mismatches and indels (differences.go), and warnings and errors that can name either
// a library option or a command-line flag (warnings.go, options.go).
//
// The searches themselves are in its subpackages, on which package seq and the command both build:
//
//   - alphabet tells DNA, RNA and protein apart, and says which letters match and which are complementary.
//   - stream cuts FASTA and FASTQ into batches, searches them on worker goroutines, and keeps mates in step.
//   - locate finds patterns, and CRISPR guides with their PAM.
//   - pcr is in-silico PCR: it finds the products of primer pairs.
//   - assign gives each read to its nearest pattern, for demultiplexing and for counting guides.
//   - reference finds the k-mers that a read shares with a reference, as in host removal.
//   - filter selects records by patterns, by a reference, or by both.
package scan

// Strand is Plus or Minus.
type Strand byte

// The strands.
const (
	Plus  Strand = '+'
	Minus Strand = '-'
)

// String returns "-" for Minus, and otherwise "+".
func (s Strand) String() string {
	if s == Minus {
		return "-"
	}
	return "+"
}

// Opposite returns the other strand.
func (s Strand) Opposite() Strand {
	if s == Minus {
		return Plus
	}
	return Minus
}

// Hit is an occurrence of the pattern with index Pattern. It covers [Start, End) of the plus strand,
// whichever strand it is on. Distance is the number of its mismatches and indels.
type Hit struct {
	Pattern    int
	Strand     Strand
	Start, End int64
	Distance   int
}

// MovedBy returns h with offset added to its Start and End.
func (h Hit) MovedBy(offset int64) Hit {
	h.Start, h.End = h.Start+offset, h.End+offset
	return h
}

// StartAlongStrand returns how many residues come before h along its own strand, in a record of the given
// length.
func (h *Hit) StartAlongStrand(length int64) int64 {
	if h.Strand == Minus {
		return length - h.End
	}
	return h.Start
}

// Run is a series of Count hits that differ only in position. The first is Hit, and each further one lies
// Step residues after the one before. A gap of N or a tandem repeat can have millions of hits, which a Run
// stores in constant space.
type Run struct {
	Hit
	Step, Count int64
}

// NewRun returns a run that holds only h.
func NewRun(h Hit) Run { return Run{h, 1, 1} }

// At returns the hit with index i.
func (r *Run) At(i int64) Hit { return r.MovedBy(i * r.Step) }

// Extend adds h if it continues the run, and reports whether it did. The second hit of a run sets its Step.
func (r *Run) Extend(h Hit) bool {
	if r.Count == 1 && h.Start > r.Start {
		r.Step = h.Start - r.Start
	}
	if h != r.At(r.Count) {
		return false
	}
	r.Count++
	return true
}

// Skip drops the first n hits.
func (r *Run) Skip(n int64) { r.Hit, r.Count = r.At(n), r.Count-n }
