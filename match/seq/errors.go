package seq

import (
	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/search/kmers"
)

// The kinds of error that a caller can act on, for [errors.Is]. The error itself gives the place and the
// cause. An error of the underlying reader is of no kind, and is found by errors.Is as it is.
var (
	// ErrFormat is for a stream that is neither FASTA nor FASTQ, an index of a newer format, or a header without the index read that is asked for.
	ErrFormat = fault.ErrFormat
	// ErrCutOff is for compressed data, an index or a FASTQ record that ends too early, as after a failed download.
	// It is also for an index whose file changes while it is in use.
	ErrCutOff = fault.ErrCutOff
	// ErrCorrupt is for damaged compressed data, a damaged index, or a record that breaks the rules of its format.
	ErrCorrupt = fault.ErrCorrupt
	// ErrMates is for mates that do not belong together, or of which one is missing.
	ErrMates = fault.ErrMates
	// ErrLimit is for a pattern, a list, a header or a reference that is larger than this package takes, or than the memory allows.
	ErrLimit = fault.ErrLimit
	// ErrNoKmer is for a reference without a single k-mer.
	ErrNoKmer = kmers.ErrNoKmer
	// ErrWhichColumn is for a table in which several columns could hold the patterns: set [ListOptions.Column].
	ErrWhichColumn = patternlist.ErrWhichColumn
)
