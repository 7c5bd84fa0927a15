// Package engine has what the engines of a set share: the patterns, the text that an engine is
// given, the sink for its hits, and the terms in which it offers its work to the planner.
package engine

// Engine searches for some of a set's patterns.
type Engine interface {
	// Search adds the hits that start in the segment's windows to out, in any order.
	Search(in Segment, out *Sink)
}

// RecordEngine is an engine for patterns with indels. It can also tell which records have a hit, without finding them all.
type RecordEngine interface {
	Engine
	// SelectRecords passes to found a position in Whole for each record in which a hit starts. It uses out only for its memory.
	SelectRecords(in Segment, out *Sink, found func(position int))
}

// Segment is the stretch of a text that is searched in one go. A window is a place where a hit could start.
type Segment struct {
	// Whole is all the text. The windows are Whole[Start:Start+Windows], and may include its end.
	Whole          []byte
	Start, Windows int
	// Separated says that the text is records, each ended by a Separator that no hit with indels spans.
	Separated bool
}

// Separator ends a record.
const Separator = '\n'

// Text returns the text from the first window on.
func (s *Segment) Text() []byte { return s.Whole[s.Start:] }

// Through returns as much of text as its first windows cover, if each has length m.
func Through(text []byte, windows, m int) []byte {
	return text[:windows-1+min(m, len(text)-windows+1)]
}

// Pass is one engine's run over the text, for some of the patterns.
type Pass struct {
	Engine
	// SelectRecords is set if the engine is a RecordEngine.
	SelectRecords func(in Segment, out *Sink, found func(position int))
	// Contains, if set, reports whether a short text has a hit. It is quicker than Search, and takes linear time.
	Contains func(text []byte) bool
	// Literal says that the patterns match only themselves. The pass then gets a limited [Budget].
	Literal bool
	// Name is the engine's, and Detail says how it is set up, if there is a choice.
	Name, Detail string
	IDs          []uint32
	// Cost and Building are as in an Offer.
	Cost, Building float64
	// MoreSetup is what starting a search costs beyond [Costs.PassSetup].
	MoreSetup float64
}
