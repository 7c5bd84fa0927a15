// Package seq searches DNA, RNA and protein sequences, in memory or in FASTA and FASTQ files of any size. It
// finds motifs, demultiplexes reads, counts the guides of a CRISPR screen, finds off-target sites, runs
// in-silico PCR, and removes host reads.
//
// Searches cover both strands, and can allow IUPAC ambiguity codes, mismatches, indels, and hits across the
// origin of a circular sequence. Each job has a type that is compiled once, and is then safe for concurrent
// use.
//
// # Motifs, adapters and CRISPR off-targets
//
// [Compile] returns a [Locator], which finds every occurrence of a list of patterns. [Locator.FindAll]
// searches a sequence in memory, and [Locator.Scan] a stream. [Locator.Records] yields whole reads with their
// hits, for trimming or filtering. With [Options.PAM] the patterns are CRISPR guides, and the hits are their
// on-target and off-target sites.
//
// # Demultiplexing and CRISPR screens
//
// [CompileAssigner] returns an [Assigner], which gives each read to the barcode or guide that it matches
// best. It handles inline barcodes, Illumina indexes in the headers, and barcodes at both ends of Nanopore
// reads. [ReadPatterns] reads a barcode list, a sample sheet or a guide library.
//
// # In-silico PCR
//
// [CompilePCR] returns a [PCR], which finds the amplicons of primer pairs. [ReadScheme] reads a primer scheme
// such as ARTIC's primer.bed, and [PCR.Report] tells which of its amplicons drop out, and why.
//
// # Host removal and contaminant screening
//
// [ReadReference] returns a [Reference], which selects the reads that share k-mers with a host genome, a
// vector or another contaminant. [Reference.Save] writes it as an index that opens quickly.
//
// # Reading and writing FASTA and FASTQ
//
// [ReadRecords] and [ReadPairs] parse single and paired-end reads without a search. [Create] and [NewWriter]
// write them. Every function that reads sequences from a stream detects gzip (including BGZF), zstd, xz,
// bzip2 and lz4.
//
// # Conventions
//
// Positions count from 0 on the plus strand, and ends are exclusive, as in BED. A residue is a base or an
// amino acid, and mates are the two reads of a pair. "The command" is the entromatch program, which runs the
// same searches.
//
// Streams are read through iterators that yield a value and an error. An error ends the iteration, and
// [errors.Is] tells its kind, such as [ErrFormat]. The slices in a yielded value are reused, so copy any that
// must outlive the iteration.
package seq
