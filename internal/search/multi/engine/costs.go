package engine

import "github.com/entromatch/entromatch/internal/search/kernel"

// Costs holds the time that each basic operation of the engines takes on one kind of CPU. Only the
// proportions matter, and a bad plan is slower but never wrong. The unit is about a nanosecond on a fast CPU:
// each table is scaled so that Verify is 20.
//
// The package named above each group of fields defines its terms. scripts/costs.sh writes the table for the CPU
// that it runs on.
type Costs struct {
	Verify float64 // to compare a pattern with one window

	// The engines of package exact.
	Single        float64 // to search a byte of text for one pattern
	SingleOfBases float64 // the same where there are as few letters as in DNA
	Probe         float64 // to test one probe of eight buckets at a byte of text; a pass adds the cost of one more
	Sift          float64 // to run the filter on byte pairs over a byte of text
	Drop          float64 // to reject a false positive of that filter
	Table         float64 // to read a byte of text with an automaton's table
	Sample        float64 // to look up a gram of up to 8 bytes
	LongSample    float64 // to look up a longer gram
	FarSample     float64 // added for each doubling of a gram table that no longer fits the cache
	BuildGram     float64 // to put a gram into a large table

	// The engines of package loose.
	Step       float64 // for a byte of text and a position of a pattern, on the symbol masks
	Level      float64 // the same with indels, for each edit that is allowed
	BitVector  float64 // for a byte of text and 64 positions of a pattern, by bit vectors
	Cell       float64 // to fill one cell of an alignment
	Part       float64 // to check the hit of a part against its whole pattern
	Block      float64 // to look up one key of blocks
	BuildBlock float64 // to put such a key into the table

	// Package seeds.
	Pack         float64 // to pack a byte of text into two bits
	Key          float64 // to test a sample in a bitmap that fits the L2 cache
	FarKey       float64 // added for each doubling of the bitmap beyond that
	DistantKey   float64 // also added for each doubling beyond the L3 cache; 0 where FarKey covers that
	Row          float64 // to fetch the row of a sample that passes, by loads that depend on each other
	Flank        float64 // to compare a seed's flank
	AlignedFlank float64 // to align a seed's flank, with indels
	BuildSeed    float64 // to make a seed and sort it into the index
	BuildEdited  float64 // the same for a variant with indels

	// Searches of short texts, by the engines above or by the tiers of package short.
	Call       float64 // to set up a search by the engines
	PassSetup  float64 // to set up one of their passes
	TierSetup  float64 // to start and end a tier's scan
	TierSample float64 // to test one gram in a tier's filter
	TierProbe  float64 // to test one of a tier's probes at a byte of text
	TierPair   float64 // to test the pair at a byte of text
	TierWords  float64 // to cut a byte of text into words, and test those
	TierLookup float64 // to look up a key that has passed, and compare its entries
}

// CostsFor returns the table for a CPU of the given width.
func CostsFor(width kernel.Width) *Costs {
	switch width {
	case kernel.AVX512:
		return &costs512
	case kernel.AVX2:
		return &costs256
	case kernel.NEON:
		return &costs128
	}
	return &costs64
}
