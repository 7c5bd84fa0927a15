// Package exact has the engines for patterns that may not differ from their hits. Each file holds
// one: how it searches, what it costs, and how it is built.
package exact

// longPattern is the length from which patterns are too long for the engines that verify without
// a budget, and from which a sample's stride stops growing.
const longPattern = 80
