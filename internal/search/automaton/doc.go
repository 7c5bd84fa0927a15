// Package automaton is the algorithm of Aho and Corasick. It is slow beside a set's filters, but takes
// constant time for each byte of any text. So it is the fallback that keeps every method of a set linear.
//
// There is one [Automaton], which can read in either direction. The other types are derived from it.
//
//   - Reading backwards, a state tells which patterns start at the byte just read. [Automaton.AppendStarts]
//     gives that for each offset of a segment, which answers every search of a text in memory.
//   - A [Table] has all steps of a small backward automaton worked out, so that a step is one load.
//   - Reading forwards, a state tells which patterns end at the byte just read, and can be kept
//     until more text arrives. That serves a stream whose reads are short.
//   - A [Follower] adds to a forward automaton what a writer needs: the longest pattern at each
//     offset, as soon as no further byte can change that.
//
// # Nested patterns
//
// Take the patterns a, aa and aaa. In a long run of a, all three start at nearly every offset. A state
// does not list them. It names only the longest [Match], and each Match links to the next shorter one.
// So a caller that wants only the longest takes one step, however many patterns nest.
//
// For whole words, a second link skips the shorter matches that cannot be one (words.go). Where aaa is found, aa is
// followed by the letter a, whatever the rest of the text. So the second link of aaa skips both aa and a.
package automaton
