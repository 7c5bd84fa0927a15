package seq

import (
	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/search/kmers"
)

// The kinds of error that a caller can test for with [errors.Is]. The text of a returned error gives the
// place and the cause. An error from the underlying reader has none of these kinds, and errors.Is finds that
// error itself.
var (
	// ErrFormat means that a stream is neither FASTA nor FASTQ, that an index from [Reference.Save] has a
	// newer format, or that a header lacks the Illumina index read that [AssignOptions.HeaderIndex] needs.
	ErrFormat = fault.ErrFormat
	// ErrCutOff means that compressed data, a saved index or a FASTQ record is truncated, as after a failed
	// download. It is also returned if the file of an index changes while it is in use.
	ErrCutOff = fault.ErrCutOff
	// ErrCorrupt means that compressed data or a saved index is damaged, or that a record is malformed.
	ErrCorrupt = fault.ErrCorrupt
	// ErrMates means that two paired reads do not belong together, or that a read's mate is missing.
	ErrMates = fault.ErrMates
	// ErrLimit means that a pattern, a list, a header or a reference exceeds a limit of this package, or does
	// not fit in memory.
	ErrLimit = fault.ErrLimit
	// ErrNoKmer means that a reference does not have a single k-mer.
	ErrNoKmer = kmers.ErrNoKmer
	// ErrWhichColumn means that several columns of a table could hold the patterns. Set [ListOptions.Column].
	ErrWhichColumn = patternlist.ErrWhichColumn
)
