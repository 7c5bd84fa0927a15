// Package seq locates patterns in DNA, RNA and protein: on both strands, with IUPAC
// codes, mismatches or indels, and across the origin of circular records. It searches a sequence in
// memory, or a FASTA or FASTQ stream of any size.
//
// [Compile] is for patterns, [CompileAssigner] for the one that a read matches best, [CompilePCR] for pairs of primers, and [ReadReference] for the reads
// that share k-mers with a vector or a genome. [ReadPatterns] and [ReadScheme] read their lists
// from files. [ReadRecords] and [ReadPairs] read records without a search, and [Create] writes records.
package seq

import (
	"fmt"
	"iter"

	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/locate"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/strlist"
	"github.com/entromatch/entromatch/model"
)

// The limits of [Compile].
const (
	MaxPatternLength = locate.MaxPatternLength // 16 MiB
	MaxPatterns      = locate.MaxPatterns      // ten million
	MaxPatternBytes  = locate.MaxPatternBytes  // 1 GiB, of all patterns together
)

// Alphabet is the kind of a sequence.
type Alphabet int

// The alphabets. Protein has one strand.
const (
	Auto    = Alphabet(alphabet.Auto)
	DNA     = Alphabet(alphabet.DNA)
	RNA     = Alphabet(alphabet.RNA)
	Protein = Alphabet(alphabet.Protein)
)

// String returns "auto", "DNA", "RNA" or "protein".
func (a Alphabet) String() string { return alphabet.Alphabet(a).String() }

// Options says how to search. The zero value finds exact, overlapping hits on
// both strands.
type Options struct {
	// Alphabet decides the strands and the codes. The default is to guess it.
	Alphabet Alphabet
	// IgnoreCase matches soft-masked, lower-case stretches too.
	IgnoreCase bool
	// Degenerate makes a pattern's IUPAC codes match what they stand for, and T and U
	// each other. Inosine, I, is N, and a dot matches any residue. A code in the text, such as N, matches no other letter.
	Degenerate bool
	// AmbiguousText is Degenerate, and a code in the text matches wherever one of the
	// residues that it stands for would.
	AmbiguousText bool
	// PlusOnly leaves out the minus strand.
	PlusOnly bool
	// Circular also finds hits that cross the end of a sequence into its start, once. With Indels, a
	// site is not found if its best alignment crosses twice, as it can if the sequence is that short.
	Circular bool
	// NonOverlapping skips a hit that overlaps the last one kept for its pattern,
	// reading each strand in its own direction.
	NonOverlapping bool
	// Mismatches is how many residues of a hit may differ from the pattern, at most its
	// length. With Indels it counts all differences, and must be below the length.
	Mismatches int
	// Exact5 and Exact3 allow no mismatch in so many residues at the 5′ and the 3′ end of
	// each pattern, on either strand: a primer's 3′ end, or a guide's seed.
	Exact5, Exact3 int
	// Model picks the algorithm for a single exact pattern. The default is the
	// embedded model of the alphabet.
	Model *model.Model
	// Workers is how many goroutines decompress and search a stream. The default is the caller's alone.
	Workers int
	// Warn, if set, is told of each reason why a stream's search may be missing hits that the user
	// expects, once for each Locator: letter case, T against U, codes that are taken literally, gaps, and
	// records that belie a guessed alphabet. A problem of one stream, such as BGZF without its end
	// marker, is told for each that has it, after its name if it is an *os.File.
	Warn func(message string)
	// Indels is how many of the Mismatches may be insertions or deletions, of one residue each. If
	// the two are equal, that is the edit distance. One site gives one hit: a stretch of the text is
	// a hit unless a better one, of the same pattern and strand, has the same start or the same
	// end. The better has fewer differences, then fewer indels, and is then the shorter.
	Indels int
	// Region keeps only the hits that lie wholly in it, counted along their own strand.
	Region Region
	// Live hands over each record's results as soon as it has ended, for a pipe that is written slowly. A FASTA
	// record ends at the next '>'. The first record alone then decides a guessed alphabet, and Workers are not used.
	Live bool
	// MateID, if set, returns what the headers of two mates share, for the check of Pairs. The default is the first word.
	MateID func(header []byte) []byte
	// PAM makes the patterns CRISPR guides. It follows each, may have IUPAC codes even without Degenerate, and matches
	// without a mismatch or a gap. A hit covers both, and Exact5 and Exact3 count within the guide. There is one hit for each
	// guide, strand and position of the PAM: that with the fewest differences, then the fewest bulges, and then the shortest.
	//
	// Several PAMs of one length are separated by commas, as in "NGG,NAG". A site that fits two is one hit. Give the guides
	// without their PAM: Compile tells Warn if they seem to include it.
	PAM string
	// PAM5Prime puts the PAM before each guide, as for Cas12a.
	PAM5Prime bool
	// Bulges is how many bases may be inserted or deleted between a guide's first base and its last, apart from the
	// Mismatches. Together they must be below its length. It needs a PAM, which rules out Indels.
	Bulges int
}

// Strand is Plus or Minus.
type Strand byte

// The strands.
const (
	Plus  Strand = '+'
	Minus Strand = '-'
)

// String returns "+" or "-".
func (s Strand) String() string {
	switch s {
	case Plus:
		return "+"
	case Minus:
		return "-"
	}
	return string(rune(s))
}

// Hit is an occurrence of the pattern with index Pattern. It covers [Start, End) of
// the plus strand, counted from 0, whichever strand it is on. Across the origin of a
// circular sequence, End is beyond the sequence's length.
type Hit struct {
	Pattern    int
	Strand     Strand
	Start, End int64
}

func hitOf(h scan.Hit) Hit { return Hit{h.Pattern, Strand(h.Strand), h.Start, h.End} }

func (h Hit) inner() scan.Hit {
	return scan.Hit{Pattern: h.Pattern, Strand: scan.Strand(h.Strand), Start: h.Start, End: h.End}
}

// Locator is a compiled list of patterns. It comes from [Compile], and is safe for concurrent use.
type Locator struct {
	inner   *locate.Locator
	reading reading
}

// Compile prepares a copy of patterns. Each must be made of letters and "*-.?".
func Compile(patterns [][]byte, opts Options) (*Locator, error) {
	matching, err := opts.inner()
	l := &Locator{reading: readingOf(opts.Workers, opts.Live, opts.MateID, opts.Warn)}
	if err == nil {
		l.inner, err = locate.Compile(strlist.Of(patterns), locate.Numbered, matching)
	}
	if err != nil {
		return nil, fmt.Errorf("seq: %w", err)
	}
	l.inner.WarnOfGuides(l.reading.Warn)
	return l, nil
}

func (opts *Options) inner() (locate.Options, error) {
	region, err := opts.Region.inner()
	return locate.Options{
		Alphabet:    alphabet.Alphabet(opts.Alphabet),
		Leniency:    alphabet.Leniency{IgnoreCase: opts.IgnoreCase, Degenerate: opts.Degenerate, AmbiguousText: opts.AmbiguousText},
		Differences: scan.Differences{Mismatches: opts.Mismatches, Indels: opts.Indels, Exact5: opts.Exact5, Exact3: opts.Exact3},
		Guides:      locate.Guides{PAM: opts.PAM, PAM5Prime: opts.PAM5Prime, Bulges: opts.Bulges},
		PlusOnly:    opts.PlusOnly, Circular: opts.Circular, NonOverlapping: opts.NonOverlapping, Region: region, Model: opts.Model,
	}, err
}

// FindAll returns the hits in sequence by start, then pattern, then strand, plus
// first, then end. Every byte is a position, so line ends must have been removed. A guess from
// a short sequence can be wrong: set the Alphabet if you know it.
func (l *Locator) FindAll(sequence []byte) []Hit { return appendHits(nil, l.inner.Hits(sequence)) }

func appendHits(dst []Hit, hits iter.Seq[scan.Hit]) []Hit {
	for hit := range hits {
		dst = append(dst, hitOf(hit))
	}
	return dst
}

// Mismatches returns in how many places h differs from its pattern where it lies in sequence, indels included,
// or -1 if h does not fit the sequence and the patterns. It guesses the alphabet as FindAll does, and
// tries the others if h is no hit in that. For hits from Records, set the Alphabet to be sure of the same guess.
func (l *Locator) Mismatches(sequence []byte, h Hit) int {
	return l.inner.Distance(sequence, h.inner())
}

// Bulges returns how many of a guide's [Locator.Mismatches] are bulges, or -1 if h does not fit. The rest are substitutions.
func (l *Locator) Bulges(sequence []byte, h Hit) int { return l.inner.Bulges(sequence, h.inner()) }

// CIGAR returns the alignment that Mismatches counts, or "" if h does not fit. It has SAM's =, X, I and D, along
// the plus strand and with sequence as the reference. Among equal alignments, indels go as far left as they can.
func (l *Locator) CIGAR(sequence []byte, h Hit) string {
	return string(l.inner.AppendCIGAR(nil, sequence, h.inner()))
}
