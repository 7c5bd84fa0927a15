// Package scan has the terms that all searches of sequences share: hits, regions, differences and warnings.
// Package seq and the commands both build on the packages below it:
//
//   - alphabet says which letters match and pair.
//   - stream cuts FASTA and FASTQ into batches, has workers search them, and keeps mates in step.
//   - locate finds patterns, pcr the products of primers, and reference shared k-mers.
//   - filter selects records by patterns and a reference together, and assign gives each to its nearest pattern.
package scan

// Strand is Plus or Minus.
type Strand byte

// The strands.
const (
	Plus  Strand = '+'
	Minus Strand = '-'
)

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

// Hit covers [Start, End) of the plus strand, and differs from its pattern in Distance places.
type Hit struct {
	Pattern    int
	Strand     Strand
	Start, End int64
	Distance   int
}

// MovedBy returns the same hit, offset residues further on.
func (h Hit) MovedBy(offset int64) Hit {
	h.Start, h.End = h.Start+offset, h.End+offset
	return h
}

// StartAlongStrand returns how many residues come before h along its own strand, in a record of this length.
func (h *Hit) StartAlongStrand(length int64) int64 {
	if h.Strand == Minus {
		return length - h.End
	}
	return h.Start
}

// Run stores evenly spaced hits as the first, a step and a count. A gap of N or a tandem repeat has millions.
type Run struct {
	Hit
	Step, Count int64
}

// NewRun returns a run of one.
func NewRun(h Hit) Run { return Run{h, 1, 1} }

// At returns the hit with index i.
func (r *Run) At(i int64) Hit { return r.MovedBy(i * r.Step) }

// Extend adds h if it continues the run, and reports whether it did.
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
