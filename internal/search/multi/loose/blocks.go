package loose

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// blocks searches for many short patterns with mismatches, such as peptides. With K mismatches allowed, the
// start of each pattern's keyed stretch is cut into K+n blocks, so that a hit has n blocks unchanged. The keyed
// stretch is the part of a pattern that keys are taken from; see [engine.Stretches]. Each choice of n blocks is
// a key in a hash table. With one mismatch in nine letters, this gives three keys of six letters each, where
// the engine parted would have two parts of about four.
type blocks struct {
	*engine.Patterns
	keys        []blockKey
	stretches   engine.Stretches
	mostSkipped int // the highest position at which a keyed stretch starts
	// The field used is a bitmap of the hashes of the patterns' keys, indexed by hash>>usedShift. The entries
	// with hash>>rowShift == i form a row, entries[rows[i]:rows[i+1]].
	used                []uint64
	rows                []uint32
	entries             []blockEntry
	usedShift, rowShift uint
}

// blockKey is one choice of blocks: a subset of the first keyedBytes positions of a window.
type blockKey struct {
	positions uint64    // a bit for each position in the key
	masks     [2]uint64 // the bits of the key in two words of text
}

// blockEntry is the hash of one key of the pattern id.
type blockEntry struct{ hash, id uint32 }

const (
	// keyedBytes is the most positions that are cut into blocks: two words.
	keyedBytes = 16
	// Beyond this many keys, the table is large and the lookups are as slow as verifying.
	mostBlockKeys = 35
)

// Blocks offers one pass for patterns with mismatches but without wildcards or indels, with the number of
// blocks that costs least. It leaves nucleotides to package seeds, which has better keys for them. It is an
// [engine.Kind].
func Blocks(g *engine.Group, bound float64) (best engine.Offer) {
	const mostEntries = 1 << 25
	if g.Literal || g.Indels > 0 || g.Alphabet.AnyWild || g.Alphabet.Nucleotides {
		return best
	}
	pl, length := g.Planning, min(g.ShortestKeyed, keyedBytes)
	for unchanged := 1; unchanged+g.Mismatches <= length; unchanged++ {
		keys := blockKeys(pl.Patterns, length, unchanged)
		if keys == nil || len(keys)*g.Count > mostEntries {
			break
		}
		building := float64(len(keys)*g.Count) * g.Costs.BuildBlock / g.Horizon()
		cost := building
		for _, key := range keys {
			chance := math.Pow(g.Alphabet.Size, -float64(bits.OnesCount64(key.positions)))
			cost += g.Costs.Block + float64(g.Count)*chance*2*g.Costs.Verify
		}
		if cost < bound {
			bound, best = cost, engine.Offer{Cost: cost, Building: building, Build: func(ids []uint32) []engine.Pass {
				detail := fmt.Sprintf("%d of %d blocks in %d positions", unchanged, unchanged+pl.Mismatches, length)
				pass := pl.NewPass("blocks", detail, newBlocks(pl, ids, keys), ids, cost)
				pass.Building = building
				return []engine.Pass{pass}
			}}
			best.KeySpan, best.Check = length*unchanged/(unchanged+g.Mismatches), g.Costs.Verify
		}
	}
	return best
}

// blockKeys cuts length positions into unchanged+Mismatches blocks, and returns a key for each way to choose as
// many of them as the parameter unchanged says. It returns nil if there would be more than mostBlockKeys.
func blockKeys(p *engine.Patterns, length, unchanged int) (keys []blockKey) {
	count, choices := unchanged+p.Mismatches, 1
	for i := range unchanged {
		choices = choices * (count - i) / (i + 1)
	}
	for chosen := uint(1); chosen < 1<<count && choices <= mostBlockKeys; chosen++ {
		if bits.OnesCount(chosen) != unchanged {
			continue
		}
		var key blockKey
		for at := range length {
			if chosen>>(at*count/length)&1 != 0 {
				key.positions |= 1 << at
				key.masks[at/8] |= uint64(p.Keep()) << (at % 8 * 8)
			}
		}
		keys = append(keys, key)
	}
	return keys
}

// hash returns the hash of the key's bytes in window, which must have at least keyedBytes bytes.
func (k *blockKey) hash(window []byte) uint32 {
	const first, second = 0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F
	mixed := kernel.Load64(window[:8])&k.masks[0]*first + kernel.Load64(window[8:keyedBytes])&k.masks[1]*second
	return uint32((mixed ^ mixed>>29) * first >> 32)
}

// hashOfShort is hash for a window of any length, which it pads with zeros.
func (k *blockKey) hashOfShort(window []byte) uint32 {
	var padded [keyedBytes]byte
	copy(padded[:], window)
	return k.hash(padded[:])
}

func newBlocks(pl *engine.Planning, ids []uint32, keys []blockKey) *blocks {
	const sparseness = 4 // as a power of two: at most one lookup in 16 passes by chance
	rowBits := uint(bits.Len(uint(len(ids)*len(keys)))) + 1
	e := &blocks{
		Patterns: pl.Patterns, keys: keys, stretches: pl.Keyed, mostSkipped: pl.Keyed.LastStart(ids),
		usedShift: 32 - rowBits - sparseness, rowShift: 32 - rowBits,
		used: make([]uint64, kernel.MasksFor(1<<rowBits)<<sparseness), rows: make([]uint32, 1<<rowBits+1),
	}
	all := make([]blockEntry, 0, len(ids)*len(keys))
	for _, id := range ids {
		for i := range keys {
			hash := keys[i].hashOfShort(pl.KeyedBytes(id))
			all = append(all, blockEntry{hash, id})
			e.used[hash>>e.usedShift/kernel.MaskBits] |= 1 << (hash >> e.usedShift % kernel.MaskBits)
			e.rows[hash>>e.rowShift]++
		}
	}
	// A counting sort, which turns each row's end into its start.
	for i := range len(e.rows) - 1 {
		e.rows[i+1] += e.rows[i]
	}
	e.entries = make([]blockEntry, len(all))
	for _, entry := range slices.Backward(all) {
		row := &e.rows[entry.hash>>e.rowShift]
		*row--
		e.entries[*row] = entry
	}
	return e
}

func (e *blocks) Search(in engine.Segment, out *engine.Sink) {
	text := in.Text()
	end := min(in.Windows+e.mostSkipped, len(text)) // of the places where a key can start
	whole := max(min(end, len(text)-keyedBytes+1), 0)
	out.Offsets = slices.Grow(out.Offsets[:0], whole)[:whole]
	for i := range e.keys {
		key := &e.keys[i]
		for _, at := range e.passing(key, text, out.Offsets) {
			e.check(i, key.hash(text[at:]), text, at, in.Windows, out)
		}
		for at := whole; at < end; at++ {
			e.check(i, key.hashOfShort(text[at:]), text, at, in.Windows, out)
		}
	}
}

// passing tests the first len(windows) offsets of text against the bitmap, and returns those at which the key
// may belong to a pattern. The result is in the memory of the slice windows. The loop has no branch to
// mispredict.
func (e *blocks) passing(key *blockKey, text []byte, windows []int) []int {
	n, k, used, shift := 0, *key, e.used, e.usedShift&31
	for at := range windows {
		slot := k.hash(text[at:at+keyedBytes]) >> shift
		windows[n] = at
		n += int(used[slot/kernel.MaskBits] >> (slot % kernel.MaskBits) & 1)
	}
	return windows[:n]
}

// check verifies the patterns that have the given hash, which is that of e.keys[key] at text[keyAt:]. A hit may
// have several keys unchanged, so only the first of those keys adds it to out.
func (e *blocks) check(key int, hash uint32, text []byte, keyAt, windows int, out *engine.Sink) {
	row, last := hash>>e.rowShift, uint32(math.MaxUint32)
	for _, entry := range e.entries[e.rows[row]:e.rows[row+1]] {
		// Two keys of one pattern can have the same hash, so the variable last holds the latest pattern that
		// was a hit, or MaxUint32 before there is one.
		if entry.hash != hash || entry.id == last {
			continue
		}
		at := keyAt - e.stretches.Start(entry.id)
		if at < 0 || at >= windows || !e.IsHit(entry.id, text[at:]) {
			continue
		}
		mismatched := e.Mismatched(entry.id, keyAt-at, text[at:])
		last = entry.id
		if key == slices.IndexFunc(e.keys, func(k blockKey) bool { return k.positions&mismatched == 0 }) {
			out.Add(at, entry.id)
		}
	}
}
