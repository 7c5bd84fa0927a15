package engine

import (
	"math"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search/automaton"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Hit is an occurrence within a segment. The high 32 bits are its offset and the low 32 bits its pattern, so
// hits sort by offset, then by pattern.
type Hit uint64

// NewHit returns the hit of a pattern at an offset from the start of the segment.
func NewHit(offset int, pattern uint32) Hit { return Hit(offset)<<32 | Hit(pattern) }

// Offset returns where the hit starts, counted from the start of the segment.
func (h Hit) Offset() int { return int(h >> 32) }

// Pattern returns the index of the hit's pattern in the set.
func (h Hit) Pattern() int { return int(uint32(h)) }

// Site is a hit with its length in the text, and the number of places in which it differs from its pattern.
type Site struct {
	Hit
	Length, Distance int32
}

// Sink collects the hits of one segment. It also holds the engines' budget, and lends them scratch memory.
//
// Neither Reset nor SpareSink clears Budget or OnlyFirst. Whoever sets Budget.Limited or OnlyFirst must clear it
// before the sink is used for another search or released. The rest of the Budget has no effect without Limited.
type Sink struct {
	Budget
	// Room is the most hits to store. Further hits are only counted, so a Room of 0 just counts.
	Room int
	// Count is the number of hits found, whether or not they are stored in Hits.
	Count int
	Hits  []Hit
	// OnlyFirst lets an engine stop once it has added all its hits at the lowest offset that has any.
	OnlyFirst bool

	sites []Site // the hits with their lengths and distances; see AddSite and SortedSites
	spare []Hit  // the second buffer of the merge in Sorted

	// The remaining fields are scratch memory, which any engine may overwrite.
	Offsets  []int
	Masks    [MaskedWindows / kernel.MaskBits]uint64
	Rejected [kernel.MaxSift]byte
	States   [automaton.BlockSize]uint16
}

// MaskedWindows is the number of bits in [Sink.Masks], which has one for each window or sample.
const MaskedWindows = 1 << 15

var spareSinks pool.Pool[Sink]

// SpareSink returns an empty sink from a pool, with room for any number of hits. The caller must Release it.
func SpareSink() *Sink {
	out := spareSinks.Get()
	out.Reset()
	out.Room = math.MaxInt
	return out
}

// Release returns a sink from SpareSink to the pool. Neither the sink nor its hits may be used afterwards.
func (out *Sink) Release() { spareSinks.Put(out) }

// Add counts a hit, and stores it if there is room.
func (out *Sink) Add(offset int, pattern uint32) {
	out.Count++
	if out.Count <= out.Room {
		out.Hits = append(out.Hits, NewHit(offset, pattern))
	}
}

// AddSite is Add for a hit with indels. It also stores the length and the distance, which cannot be derived
// from the offset and the pattern.
//
// Do not mix it with Add. If the set allows indels, every hit must come through AddSite, even one that has
// none, because [Sink.SortedSites] then returns only those hits.
func (out *Sink) AddSite(offset int, pattern uint32, length, distance int) {
	if out.Add(offset, pattern); out.Count <= out.Room {
		out.sites = append(out.sites, Site{out.Hits[len(out.Hits)-1], int32(length), int32(distance)})
	}
}

// HasOverflowed reports whether there are more hits than a sink that stores them has room for. The caller
// then searches the text again in shorter segments, so an engine may stop.
func (out *Sink) HasOverflowed() bool { return out.Room > 0 && out.Count > out.Room }

// Reset drops the hits and sets Count to 0. It keeps Room, OnlyFirst and the Budget.
func (out *Sink) Reset() { out.Count, out.Hits, out.sites = 0, out.Hits[:0], out.sites[:0] }

// HasFirst reports whether only the first hit is wanted and some hit has been found. An engine may then stop
// as soon as it cannot find an earlier one.
func (out *Sink) HasFirst() bool { return out.OnlyFirst && out.Count > 0 }
