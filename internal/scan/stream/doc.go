// Package stream runs a search over a FASTA or FASTQ stream, which may be compressed.
//
// The caller's goroutine reads the input and cuts it into batches. A [Batch] is one text that holds many
// short records, or part of a long one. Each record's share of that text is a [Segment]. Worker goroutines
// decompress the input and search the batches, and the caller gets the batches back in order, each with the
// results of its search.
//
// A [Search] says how to cut and search, and an [Input] what to read. [Search.Batches] yields the batches,
// [Search.Records] the records in them, and [Pairs] the mates of paired reads.
//
// The files are:
//
//   - pipeline.go: the loop that reads batches, gives them to workers and yields them.
//   - batcher.go: cutting records into batches, with the overlaps that a search needs.
//   - mates.go and matecheck.go: reading pairs, and checking that mates belong together.
//   - matewatch.go: noticing paired reads that are searched as single reads.
//   - matepipes.go: reading two pipes ahead, so that a program that writes both cannot deadlock.
package stream
