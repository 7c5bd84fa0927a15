// Package kernel holds the kernels of the fast searches: their inner loops, in SIMD assembly for some CPUs
// and in portable Go for all. Both versions of a kernel give the same result, except that the Find kernels
// may stop at different places.
//
// A window is a place in the text where a hit could start. A probe is a position of the pattern that is
// tested in many windows at once. A gram is a substring of fixed length, and the samples of a text are its
// grams at a fixed distance, the stride. Many kernels also take a byte called keep, which selects the bits
// of each text byte that count. That is how they ignore case.
//
// Most kernels are filters, and answer with masks: bit i of masks[b] stands for window 64·b + i, or for the
// sample with that number. The caller reads the masks with [Marked] or [Expand], and verifies the candidates
// in Go. The runtime cannot preempt assembly, so callers keep each call short.
//
// # The kernels
//
//   - [Filter] tests the [Probes] of one pattern (filter.go).
//   - [Sample] and [Words] look up samples of the text in a set of grams (sample.go, words.go). [Keys] does
//     the same for a text that [AppendPacked] has packed at two bits a base (keys.go).
//   - [Classify] and [Sift] filter for up to eight buckets of patterns, by single bytes and by pairs of bytes
//     (classes.go, pairs.go).
//   - A [Block] has a row of bits for each symbol of a small alphabet, and is searched exactly, with
//     mismatches or with indels (stripes.go, tolerate.go, diagonals.go).
//   - [FindFirst] and the other Find kernels, [FirstAllowed], [FirstGram] and [SiftKeys] are for short texts
//     and early hits. They need no setup, and return a position or a count instead of filling masks
//     (finder.go, classes.go, bloom.go, keypairs.go and short_*.go).
//
// # The files
//
// The files named above hold the types and the portable code. Go files that end in _amd64, _arm64 or _generic
// choose the version for the CPU, and the purego build tag leaves out all assembly. internal/dev/kernelgen
// generates kernel_amd64.s. The arm64 assembly is not generated, and its shared macros are in masks_arm64.h.
package kernel
