// Package short searches a short text, such as an argument, a URL or a line, for a set of literal patterns.
//
// The engines for long texts gain their speed from masks, scratch memory and a merge of their passes. Setting
// those up takes longer than searching a line. A search here sets up nothing: it goes from one candidate to
// the next, and verifies each at once.
//
// [NewDraft] estimates the cheapest plan, [Draft.Build] builds it, and [Plan.Run] carries out a [Search].
//
// A [Plan] divides the patterns by length into a few tiers, so that two or three very short patterns do not
// weaken the filter for the rest. Each tier has a hash table from keys to patterns (table.go), and one of
// three ways to find the keys in a text:
//
//   - Grams (grams.go). A key is a gram: up to eight bytes of a pattern, chosen to be rare in the set. The
//     text is sampled at a fixed distance, the stride, and a pattern has one key for each remainder modulo
//     the stride.
//   - Probes (grams.go). For a handful of patterns, SIMD code tests a few bytes of the keys, the probes, in
//     32 windows at once.
//   - Words (words.go). If only whole words count, the key is the pattern's longest word, and the text is
//     cut into words.
//
// A few hundred keywords, some of them short, would need several tiers with short strides. They are searched
// by pairs instead (pairs.go): there is a tier for each length of key, and one Shift-Or filter on pairs of
// bytes finds the keys of all tiers in one pass.
//
// # An example
//
// Take nikto, sqlmap and wpscan. The shortest has five bytes, so grams of four allow a stride of two. The
// keys of sqlmap might be sqlm at position 0 and qlma at position 1. The text "ua=sqlmap/1.7" is sampled at
// the offsets 1, 3, 5 and so on. The sample at 3 is sqlm, which passes the filter. Its entry holds the
// pattern's bytes, so one 64-bit comparison confirms the hit.
//
// # Linear time
//
// A search may take a constant number of steps for each byte. If it would take more, it gives up, and the
// engines search the text.
package short
