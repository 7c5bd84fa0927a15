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

// The limits on the patterns given to [Compile].
const (
	MaxPatternLength = locate.MaxPatternLength // the length of one pattern: 16 MiB
	MaxPatterns      = locate.MaxPatterns      // the number of patterns: ten million
	MaxPatternBytes  = locate.MaxPatternBytes  // the length of all patterns together: 1 GiB
)

// Alphabet is the kind of a sequence: DNA, RNA or protein.
type Alphabet int

// The alphabets. Auto guesses one of the others from the sequence. Protein has only the plus strand.
const (
	Auto    = Alphabet(alphabet.Auto)
	DNA     = Alphabet(alphabet.DNA)
	RNA     = Alphabet(alphabet.RNA)
	Protein = Alphabet(alphabet.Protein)
)

// String returns "auto", "DNA", "RNA" or "protein".
func (a Alphabet) String() string { return alphabet.Alphabet(a).String() }

// Options configures a [Locator]. The zero value finds exact hits, including overlapping ones, on both
// strands.
type Options struct {
	// Alphabet decides whether there is a minus strand, and what the IUPAC codes mean. The default is to
	// guess it from the sequence.
	Alphabet Alphabet
	// IgnoreCase lets letters match in either case, so that hits are also found in soft-masked sequence.
	IgnoreCase bool
	// Degenerate lets the IUPAC ambiguity codes in a pattern match the residues that they stand for, as in a
	// degenerate primer. T and U then match each other, inosine (I) counts as N, and a dot matches any
	// residue. Codes in the searched text are not expanded: an N in DNA matches no letter of a pattern.
	Degenerate bool
	// AmbiguousText implies Degenerate, and also expands the codes in the searched text. Such a code matches
	// wherever one of the residues that it stands for would.
	AmbiguousText bool
	// PlusOnly searches only the plus (forward) strand, and not its reverse complement.
	PlusOnly bool
	// Circular treats each sequence as circular, like a plasmid, so that a hit may cross the origin once.
	// With Indels, a site is not found if its best alignment crosses the origin twice, which can happen in a
	// sequence that is about as short as the pattern.
	Circular bool
	// NonOverlapping skips a hit that overlaps the last reported hit of the same pattern and strand. Each
	// strand is read in its own direction.
	NonOverlapping bool
	// Mismatches is the most residues in which a hit may differ from its pattern. It must not exceed the
	// length of any pattern. With Indels, it limits substitutions and indels together, and must be less than
	// that length.
	Mismatches int
	// Exact5 and Exact3 are the numbers of residues at the 5′ and the 3′ end of each pattern that must match
	// exactly, on either strand. Use them for a primer's 3′ end, or for a guide's seed region.
	Exact5, Exact3 int
	// Model chooses the algorithm when there is a single exact pattern. The default is the embedded model for
	// the alphabet.
	Model *model.Model
	// Workers is the number of goroutines that decompress and search a stream. With 0 or 1, the calling
	// goroutine does all the work.
	Workers int
	// Warn, if set, is called with each reason why the search of a stream may miss hits that the user
	// expects: a difference in letter case, T against U, IUPAC codes that are taken literally, gaps, and
	// records that do not fit the guessed alphabet. Each reason is given once for each Locator.
	//
	// Warn is also called for a problem with one stream, such as BGZF without its end marker, each time that
	// a stream has it. If the stream is an *os.File, that message starts with the file's name.
	Warn func(message string)
	// Indels is how many of the Mismatches may be insertions or deletions, of one residue each. Set the two
	// equal to search by edit (Levenshtein) distance.
	//
	// One site can be aligned in many ways, but gives one hit. A stretch of the text is a hit unless a better
	// stretch, for the same pattern and strand, has the same start or the same end. The better stretch is the
	// one with fewer differences, then with fewer indels, and then the shorter.
	Indels int
	// Region keeps only the hits that lie wholly in one part of each sequence. It is counted along each hit's
	// own strand.
	Region Region
	// Live yields the results for each record as soon as the record has ended, which suits a pipe that is
	// written slowly. A FASTA record ends only at the next '>'. With Live, the alphabet is guessed from the
	// first record alone, and Workers has no effect.
	Live bool
	// MateID, if set, returns the part of a header that two mates share. [Locator.Pairs] uses it to check
	// that they belong together. The default is the header's first word.
	MateID func(header []byte) []byte
	// PAM, a protospacer adjacent motif such as "NGG" for SpCas9, makes the patterns CRISPR guides, for an
	// off-target search. Give the guides without their PAM; Compile calls Warn if they seem to include it.
	// The PAM must follow the guide in the text, and match without a mismatch or a gap. It may have IUPAC
	// codes even without Degenerate.
	//
	// A hit covers both the guide and its PAM, but Exact5 and Exact3 count within the guide. There is one hit
	// for each guide, strand and position of the PAM. It is the alignment with the fewest differences, then
	// with the fewest bulges (see Bulges), and then the shortest.
	//
	// Separate several PAMs of the same length with commas, as in "NGG,NAG". A site that fits two of them is
	// one hit.
	PAM string
	// PAM5Prime puts the PAM before each guide, as for Cas12a.
	PAM5Prime bool
	// Bulges is the most bases that may be inserted or deleted between a guide's first base and its last (DNA
	// and RNA bulges). They are allowed in addition to the Mismatches, and the sum of the two must be less
	// than the guide's length. Bulges needs a PAM, and a PAM cannot be combined with Indels.
	Bulges int
}

// Strand is the strand of a hit: Plus for the sequence as it is written, or Minus for its reverse complement.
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

// Hit is an occurrence of a pattern. Pattern is the pattern's index in the list given to [Compile].
//
// The hit covers [Start, End) of the plus strand, whichever strand it is on. Positions count from 0, as in
// BED. If the hit crosses the origin of a circular sequence, End is greater than the sequence's length.
type Hit struct {
	Pattern    int
	Strand     Strand
	Start, End int64
}

func hitOf(h scan.Hit) Hit { return Hit{h.Pattern, Strand(h.Strand), h.Start, h.End} }

func (h Hit) inner() scan.Hit {
	return scan.Hit{Pattern: h.Pattern, Strand: scan.Strand(h.Strand), Start: h.Start, End: h.End}
}

// Locator finds a list of patterns, such as motifs, restriction sites, adapters, primers or CRISPR guides, in
// sequences. It comes from [Compile], and is safe for concurrent use.
type Locator struct {
	inner   *locate.Locator
	reading reading
}

// Compile returns a [Locator] for patterns, which it copies. A pattern may contain only letters and the
// symbols "*-.?".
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

// inner converts the options to those of package locate. It fails if the Region is invalid.
func (opts *Options) inner() (locate.Options, error) {
	region, err := opts.Region.inner()
	return locate.Options{
		Alphabet: alphabet.Alphabet(opts.Alphabet),
		Leniency: alphabet.Leniency{
			IgnoreCase: opts.IgnoreCase, Degenerate: opts.Degenerate, AmbiguousText: opts.AmbiguousText,
		},
		Differences: scan.Differences{
			Mismatches: opts.Mismatches, Indels: opts.Indels, Exact5: opts.Exact5, Exact3: opts.Exact3,
		},
		Guides:   locate.Guides{PAM: opts.PAM, PAM5Prime: opts.PAM5Prime, Bulges: opts.Bulges},
		PlusOnly: opts.PlusOnly, Circular: opts.Circular, NonOverlapping: opts.NonOverlapping,
		Region: region, Model: opts.Model,
	}, err
}

// FindAll returns the hits in sequence, sorted by start, pattern, strand (plus first) and end.
//
// Every byte of sequence counts as a position, so remove any line endings first. The alphabet of a short
// sequence can be guessed wrongly, so set [Options.Alphabet] if you know it.
func (l *Locator) FindAll(sequence []byte) []Hit { return appendHits(nil, l.inner.Hits(sequence)) }

func appendHits(dst []Hit, hits iter.Seq[scan.Hit]) []Hit {
	for hit := range hits {
		dst = append(dst, hitOf(hit))
	}
	return dst
}

// Mismatches returns the number of differences, indels included, between the hit h in sequence and its
// pattern. It returns -1 if h does not fit the sequence and the patterns.
//
// Mismatches guesses the alphabet as FindAll does, and tries the other alphabets if h is not a hit in that
// one. [Locator.Records] guesses from the whole stream's first records, so set [Options.Alphabet] to be sure
// that the two agree.
func (l *Locator) Mismatches(sequence []byte, h Hit) int {
	return l.inner.Distance(sequence, h.inner())
}

// Bulges returns how many of the differences that [Locator.Mismatches] counts for a guide's hit are bulges.
// The rest are substitutions. It returns -1 if h does not fit the sequence and the patterns.
func (l *Locator) Bulges(sequence []byte, h Hit) int { return l.inner.Bulges(sequence, h.inner()) }

// CIGAR returns the alignment whose differences [Locator.Mismatches] counts, or "" if h does not fit the
// sequence and the patterns. It uses SAM's operations =, X, I and D, along the plus strand and with sequence
// as the reference. Among equally good alignments, it picks the one with its indels furthest left.
func (l *Locator) CIGAR(sequence []byte, h Hit) string {
	return string(l.inner.AppendCIGAR(nil, sequence, h.inner()))
}
