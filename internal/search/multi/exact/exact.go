// Package exact has the engines for exact multi-pattern search, in which no mismatch is allowed. Each engine
// has a file that says how it searches, what it costs and how it is built:
//
//   - single.go runs the search for one pattern, once for each pattern.
//   - buckets.go tests a few positions, called probes, for up to 16 patterns at once with SIMD. It also
//     takes patterns with wildcards.
//   - paired.go filters for hundreds of short patterns by their pairs of bytes.
//   - sampled.go takes any number of patterns. It looks up a gram, a substring of q bytes, only at every
//     few positions of the text. The distance between those samples is the stride.
//   - families.go builds the same engine for similar patterns, from their rarest grams.
//   - tabled.go runs an Aho-Corasick DFA, for dictionaries with dense hits.
//
// The engines paired and sampled verify their candidates through a gramTable (table.go), whose long rows are
// subdivided by forks (forks.go). All engines charge their work to the sink's [engine.Budget].
package exact

// longPattern is the length from which a pattern is too long for buckets, paired and tabled, and is left to
// the engines that sample. The stride of sampled also stops growing at this length.
const longPattern = 80

// MostBytes is the greatest length of a pattern in a gram table, whose offsets have 32 bits.
const MostBytes = 1 << 29
