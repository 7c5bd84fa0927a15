// Package kmers finds the k-mers that a text shares with a reference of any size, on either strand. It is
// the search behind host removal.
//
// The reference is stored once, at two bits a base, as a series of runs: stretches that have only A, C, G and
// T or U. A sample is a short piece of sequence that fits within a k-mer, and samples are taken at a fixed
// distance, the stride. An index maps the samples of the reference to their positions. The text is sampled
// too, and where two samples are equal, the match is extended along both sequences. The two strides are
// coprime, so any common stretch of k bases has a sample of each sequence at the same place (Grabowski and
// Bieniecki, Bioinformatics 35(4), 2019).
//
// A sample of a repeat may have thousands of positions. Its bucket in the index is then called crowded, and
// the k-mers around those positions are kept in a hash set, where each takes a single lookup.
//
// # The parts
//
// A [Builder] collects the reference (builder.go), chooses the samples and the strides (sampling.go), and fills
// the tables of an [Index] (fill.go, index.go, kmerset.go).
//
// A [Searcher] takes a text one segment at a time (searcher.go). A bitmap filter rejects most of the segment's
// samples. For a large index, the remaining samples are then checked in batches, so that their cache misses
// overlap (sift.go). Each sample that is left is looked up and extended (lookup.go). A [Complexity] leaves out
// low-complexity k-mers (entropy.go).
//
// An index can be saved, so its hash functions and its tables are part of a file format (file.go). [Guard]
// detects a mapped index file that changes while it is in use (mapped.go).
package kmers
