// Package seeds searches for many patterns of nucleotides at once, with mismatches, indels or IUPAC
// codes. It indexes short keys from the patterns, and looks up samples of the text.
//
// # From a pattern to a hit
//
// Take GATGAGTTCGTGTCCGTACA, one of a thousand primers that may have 3 mismatches.
//
// A layout (layout.go) cuts it into parts, here two of 10 bases. Three mismatches cannot put two in
// each, so a hit has at most one in some part. That limit is the part's share. Each part gives one key,
// and the text is sampled at every base. With n overlapping keys in each part, it would be enough to
// sample every n-th base; n is the stride.
//
//	pattern  GATGAGTTCG TGTCCGTACA
//	text     GAaGAGTaCG TGTCCcTACA   at offset 100
//
// The planner takes the layout with the lowest estimated cost (cost.go). Short keys often match by
// chance, and long ones have many variants to index.
//
// Building (build.go) lists each key's variants (variants.go): here the key itself and the 30 that
// differ in one base. Each becomes a seed, filed under the variant's hash (index.go). The seed for TGTCCcTACA
// holds the pattern, the key's offset of 10, the 2 mismatches that are left, and up to 16 bases from beside
// the key: its flank (flanks.go), here GATGAGTTCG.
//
// Searching (search.go) packs the text to two bits a base, and takes each sample through three filters:
//
//  1. A bitmap says whether any seed has its hash. The sample at 100 is two mismatches from the first
//     key, and fails. The sample at 110 is TGTCCcTACA, and leads to a row of seeds.
//  2. Each seed's flank is compared with the text in one word. GAaGAGTaCG differs in 2 bases, and passes.
//  3. The whole pattern is compared with the window at 110 - 10, which is a hit. Had both keys led to it,
//     only the first would report it.
//
// With indels, the variants and the test of the flank allow for them, and step 3 is an alignment. With
// IUPAC codes, which the comments here just call codes, a key's variants include all the sequences that
// its codes stand for.
package seeds
