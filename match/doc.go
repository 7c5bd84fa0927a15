// Package match is fast exact string matching. It finds every occurrence of one pattern, or of many
// patterns at once, in a byte slice, a string or an io.Reader.
//
// Use it for substring search in place of [bytes.Index] and [strings.Contains], and for multi-pattern
// search in place of an Aho-Corasick library or a [strings.Replacer]. Searches use SIMD instructions
// (AVX-512, AVX2 or NEON) where the CPU has them, and portable Go on other CPUs or under the purego build
// tag. The results are the same everywhere, and the package needs no cgo.
//
// # One pattern
//
// [Index] and [Contains] are drop-in replacements for [bytes.Index] and [bytes.Contains]. [IndexString]
// and [ContainsString] replace [strings.Index] and [strings.Contains].
//
// [Compile] or [CompileString] prepares a [Pattern] once, for any number of texts and goroutines:
//
//	p := match.CompileString("needle")
//	found := p.Contains(text)  // or Index, LastIndex, Lines
//	offsets := p.FindAll(text) // or Count, or Stream for an io.Reader
//
// # Multi-pattern search
//
// [CompileSet] or [CompileStrings] prepares a [Set], which searches for all its patterns together, as an
// Aho-Corasick matcher does:
//
//	set := match.CompileStrings(words, match.IgnoreCase())
//	found := set.Contains(text)            // or FindAll, AppendMatching, Lines, Stream
//	text = set.Replace(text, with)         // a replacement for each pattern
//	w := set.NewRedactor(os.Stdout, stars) // masks the hits in what is written to w
//
// [Set.FindAll] gives overlapping matches, and [Set.Disjoint] gives leftmost-longest matches.
// [Set.Replace] replaces matches in memory, [Set.NewReplacer] replaces them in a stream, and
// [Set.NewRedactor] masks them in a stream.
//
// # Options
//
// Compile, CompileString, CompileSet and CompileStrings all take these options:
//   - [IgnoreCase] makes the search case-insensitive for ASCII letters.
//   - [FoldCase] makes it case-insensitive for Unicode letters too.
//   - [WholeWords] drops the hits that are part of a longer word, as grep -w does.
//   - [WordBoundaries] checks only those ends of a pattern that are word characters, which suits "user=".
//   - [Parallel] divides a long text among goroutines.
//
// # What counts as a hit
//
// A hit is one occurrence of a pattern. It is reported by the byte offset at which it starts. Offsets
// ascend, and hits may overlap: only the Disjoint methods and the calls that replace leave out
// overlapping hits. The empty pattern occurs at every offset from 0 to len(text), and a pattern longer
// than the text occurs nowhere. Patterns and texts may hold any bytes, and no search writes to either.
//
// To search DNA on both strands, to allow mismatches, or to read FASTA and FASTQ, use
// [github.com/entromatch/entromatch/match/seq].
//
// # Choosing an algorithm
//
// You do not have to choose an algorithm. Compile picks one from a trained model, by the pattern's length
// and entropy. [Adaptive] does the same with a model of your choice, such as the one for DNA.
//
// The other functions that return a [Searcher], such as [BoyerMoore], [KnuthMorrisPratt] and [Vec256],
// each give one fixed algorithm with its own worst case. They are there to be studied and compared, and
// so are [Algorithms], [ByName], [NewSearcher], [PackDNA], [Recorder] and [Stats]. A program that only
// searches needs none of them.
//
// Their documentation uses three terms. A window is a place in the text where a hit could start, together with
// the bytes that the hit would cover. A q-gram is a string of q consecutive bytes. A kernel is an inner loop
// that tests many windows in one step, with SIMD or with portable code that gives the same answers.
package match
