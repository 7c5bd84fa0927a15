// Package automaton implements Aho-Corasick multi-pattern search. It is slower than the filters that a set of
// patterns normally uses, but takes amortised constant time for each byte of any text. It is therefore the
// fallback that keeps every method of a set linear.
//
// The core type is [Automaton], which is built to read either forwards or backwards (build.go). The other
// types are derived from it.
//
//   - In a backward automaton, a state tells which patterns start at the byte just read.
//     [Automaton.AppendStarts] collects these for each offset of a segment of text (starts.go), which is
//     enough to answer any search of a text in memory.
//   - A [Table] is a small backward automaton with all transitions precomputed, so that a step is one load
//     (table.go).
//   - In a forward automaton, a state tells which patterns end at the byte just read. The state can be kept
//     until more text arrives, which suits a stream whose reads are short.
//   - A [Follower] extends a forward automaton for the writers of package replace. It gives the longest
//     pattern that starts at each offset, as soon as no further byte can change the answer (follower.go).
//
// # Nested patterns
//
// Take the patterns a, aa and aaa. In a long run of a, all three start at nearly every offset. A state does
// not list them all. It refers only to the longest [Match], and each Match links to the next shorter Match. A
// caller that wants only the longest pattern therefore takes one step, however many patterns nest.
//
// For whole-word searches, a second link skips the shorter matches that cannot be whole words (words.go).
// Wherever aaa is found, the aa and the a at the same offset are followed by the letter a, whatever the rest
// of the text is. So the second link of aaa skips both aa and a.
package automaton
