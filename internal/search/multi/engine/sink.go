package engine

import (
	"math"

	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search/automaton"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Hit is an occurrence within a segment. Hits sort by offset, then by pattern.
type Hit uint64

// NewHit takes an offset from the start of the segment.
func NewHit(offset int, pattern uint32) Hit { return Hit(offset)<<32 | Hit(pattern) }

// Offset is from the start of the segment.
func (h Hit) Offset() int { return int(h >> 32) }

// Pattern is the index in the list.
func (h Hit) Pattern() int { return int(uint32(h)) }

// Site is a hit with its length, and in how many places it differs from its pattern.
type Site struct {
	Hit
	Length, Distance int32
}

// Sink takes the engines' hits, and lends them scratch memory.
type Sink struct {
	Budget
	Room  int // for hits; those beyond it are only counted
	Count int
	Hits  []Hit
	// OnlyFirst lets an engine stop once it has all its hits at one offset.
	OnlyFirst bool

	sites    []Site
	spare    []Hit
	Offsets  []int
	Masks    [MaskedWindows / kernel.MaskBits]uint64
	Rejected [kernel.MaxSift]byte
	States   [automaton.BlockSize]uint16
}

// MaskedWindows is how many windows or samples fit a sink's masks.
const MaskedWindows = 1 << 15

var spareSinks pool.Pool[Sink]

// SpareSink returns a sink that is empty, and has room for any number of hits.
func SpareSink() *Sink {
	out := spareSinks.Get()
	out.Reset()
	out.Room = math.MaxInt
	return out
}

// Release hands a SpareSink back.
func (out *Sink) Release() { spareSinks.Put(out) }

// Add takes a hit.
func (out *Sink) Add(offset int, pattern uint32) {
	out.Count++
	if out.Count <= out.Room {
		out.Hits = append(out.Hits, NewHit(offset, pattern))
	}
}

// AddSite takes a hit with indels, whose length could not be told from its pattern.
func (out *Sink) AddSite(offset int, pattern uint32, length, distance int) {
	if out.Add(offset, pattern); out.Count <= out.Room {
		out.sites = append(out.sites, Site{out.Hits[len(out.Hits)-1], int32(length), int32(distance)})
	}
}

// HasOverflowed reports whether the segment will be searched again in shorter ones, so that an engine may stop.
func (out *Sink) HasOverflowed() bool { return out.Room > 0 && out.Count > out.Room }

// Reset drops the hits.
func (out *Sink) Reset() { out.Count, out.Hits, out.sites = 0, out.Hits[:0], out.sites[:0] }

// HasFirst reports whether an engine may stop.
func (out *Sink) HasFirst() bool { return out.OnlyFirst && out.Count > 0 }
