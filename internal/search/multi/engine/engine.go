// Package engine defines what the engines of a multi-pattern search have in common. An engine is one search
// algorithm, built for some of a set's patterns. The engines themselves are in the packages exact, loose and
// seeds, and package multi chooses and runs them.
//
// While searching, an [Engine] is given a [Segment] of the text and adds its hits to a [Sink], which also
// holds the [Budget] that keeps the search linear. [Patterns] holds the patterns with their [Config], and
// compares them with the text (patterns.go, distance.go).
//
// While planning, each [Kind] of engine is shown a [Group] of patterns and answers with an [Offer], which has
// an estimated cost and can build a [Pass]. The estimates draw on [Planning]: the CPU's [Costs], the
// [Alphabet] of the patterns, their entropy [Class], and the [Stretches] that their keys are taken from.
//
// Two helpers serve the filters. A [Census] finds the rare grams of a pattern, where a gram is a substring of
// a fixed, small length. [Alphabet.ShareBuckets] divides the buckets of a filter among the pattern lengths.
package engine

import "github.com/entromatch/entromatch/internal/search/kernel"

// Engine searches for some of a set's patterns.
type Engine interface {
	// Search adds the hits that start in the segment's windows to out, in any order.
	Search(in Segment, out *Sink)
}

// RecordEngine is an engine for patterns with indels. It can also tell which records have a hit, without
// finding every hit.
type RecordEngine interface {
	Engine
	// SelectRecords calls found with a position in in.Whole for each record in which a hit starts. It uses
	// out only as scratch memory.
	SelectRecords(in Segment, out *Sink, found func(position int))
}

// Segment is the part of a text that an engine searches in one call. It is measured in windows. A window is a
// position at which a hit could start.
type Segment struct {
	// Whole is the entire text. An engine reads beyond the segment's last window to complete a hit.
	Whole []byte
	// The segment has the windows from Start up to Start+Windows. The last one may be len(Whole), where only
	// the empty pattern matches.
	Start, Windows int
	// Separated says that the text consists of records, each ended by a Separator. No hit with indels spans a
	// Separator then.
	Separated bool
}

// Separator ends a record.
const Separator = '\n'

// Text returns the text from the first window on.
func (s *Segment) Text() []byte { return s.Whole[s.Start:] }

// Through returns the prefix of text that a search must read to find the hits of length m, or shorter, that
// start in the given number of windows.
func Through(text []byte, windows, m int) []byte {
	return text[:windows-1+min(m, len(text)-windows+1)]
}

// Pass is one engine's run over the text, for some of the patterns.
type Pass struct {
	Engine
	// SelectRecords is set if the engine is a RecordEngine.
	SelectRecords func(in Segment, out *Sink, found func(position int))
	// Contains, if set, reports whether a short text has a hit. It is quicker than Search, and takes linear
	// time.
	Contains func(text []byte) bool
	// Literal says that the patterns match only themselves: they have no wildcards, and no mismatch is
	// allowed. The pass then gets a limited [Budget].
	Literal bool
	// Name is the name of the engine. Detail describes its parameters, if it has any.
	Name, Detail string
	// IDs are the indexes in the set of the patterns that the pass searches for.
	IDs []uint32
	// Cost and Building are the estimates for each byte of text, in the unit of [Costs], as in an [Offer].
	Cost, Building float64
	// MoreSetup is the cost of starting a search with this pass, in addition to [Costs.PassSetup].
	MoreSetup float64
	// Blockwise says that the pass searches whole blocks of [BlockWindows] windows, however short the text is.
	Blockwise bool
}

// BlockWindows is the size of the smallest block of the symbol masks, which package loose describes.
const BlockWindows = kernel.Stripes * kernel.StripeUnit
