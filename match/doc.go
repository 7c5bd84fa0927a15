// Package match finds every occurrence of a pattern in a text, exactly.
//
// # One pattern
//
// [Index] and [Contains] are drop-ins for those of package bytes, and [IndexString] and [ContainsString] for those of strings.
//
// [Compile] or [CompileString] prepares a [Pattern] once, for any number of texts and goroutines:
//
//	p := match.CompileString("needle")
//	found := p.Contains(text)  // or Index, LastIndex, Lines
//	offsets := p.FindAll(text) // or Count, or Stream for an io.Reader
//
// # Many patterns
//
// [CompileSet] or [CompileStrings] prepares a [Set], which searches for them all together:
//
//	set := match.CompileStrings(words, match.IgnoreCase())
//	found := set.Contains(text)            // or FindAll, AppendMatching, Lines, Stream
//	text = set.Replace(text, with)         // a replacement for each pattern
//	w := set.NewRedactor(os.Stdout, stars) // masks the hits in what is written to w
//
// See [Set.Replace] and [Set.NewRedactor], and [Set.NewReplacer] to replace in a stream.
//
// # Options
//
// The four calls that compile take these:
//   - [IgnoreCase] ignores the case of ASCII letters.
//   - [FoldCase] ignores that of Unicode's letters too.
//   - [WholeWords] drops the hits that are part of a longer word.
//   - [WordBoundaries] does so only at an end of the pattern that is a word character, which suits "user=".
//   - [Parallel] shares a long text among goroutines.
//
// # Choosing an algorithm
//
// There is no need to: Compile picks one from a trained model. [Adaptive] does so from a
// model of your choice, such as the one for DNA. For both strands, mismatches, FASTA
// and FASTQ, use [github.com/entromatch/entromatch/match/seq].
//
// The other functions that return a [Searcher], such as [BoyerMoore], [KnuthMorrisPratt]
// and [Vec256], each give one algorithm, to study and to compare with. Each has its own
// worst case. [Algorithms], [ByName], [NewSearcher], [PackDNA], [Recorder] and [Stats]
// are for such study too. A program that only searches needs none of them.
//
// # What counts as a hit
//
// Offsets ascend, and hits may overlap. Only the Disjoint methods and the calls that
// replace leave overlaps out. The empty pattern occurs at every offset from 0 to len(text),
// and a pattern longer than the text occurs nowhere. Patterns and texts may hold any
// bytes, and no search writes to either.
package match
