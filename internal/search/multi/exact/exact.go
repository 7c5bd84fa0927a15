// Package exact has the engines for patterns that may not differ from their hits. Each file holds
// one: how it searches, what it costs, and how it is built. All charge their work to the sink's budget.
package exact

// longPattern is the length from which a pattern is left to the engines that sample. A sample's stride stops growing there.
const longPattern = 80

// MostBytes bounds a pattern in a gram table, whose offsets have 32 bits.
const MostBytes = 1 << 29
