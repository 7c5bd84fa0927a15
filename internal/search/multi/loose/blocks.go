package loose

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// blocks searches for many short patterns with mismatches, such as peptides. The start of their keyed stretch is cut into
// K+n blocks, so that a hit has n of them unchanged, and each choice of n blocks is a key. With one
// mismatch in nine letters, three keys have six letters each, where two parts would have four.
type blocks struct {
	*engine.Patterns
	keys        []blockKey
	stretches   engine.Stretches
	mostSkipped int // bytes before a keyed stretch
	// used has a bit for each hash of a pattern's key. Hashes with the same top bits share a row, entries[rows[i]:rows[i+1]].
	used                []uint64
	rows                []uint32
	entries             []blockEntry
	usedShift, rowShift uint
}

// blockKey is some of a window's first keyedBytes.
type blockKey struct {
	positions uint64    // a bit for each
	masks     [2]uint64 // the same for two words of text
}

type blockEntry struct{ hash, id uint32 }

const (
	keyedBytes = 16
	// Beyond this many keys, the table is large and the lookups are as slow as verifying.
	mostBlockKeys = 35
)

// Blocks offers one pass for patterns without wildcards and indels. Nucleotides have better keys in package seeds.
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
			cost += g.Costs.Block + float64(g.Count)*math.Pow(g.Alphabet.Size, -float64(bits.OnesCount64(key.positions)))*2*g.Costs.Verify
		}
		if cost < bound {
			bound, best = cost, engine.Offer{Cost: cost, Building: building, Build: func(ids []uint32) []engine.Pass {
				pass := pl.NewPass("blocks", fmt.Sprintf("%d of %d blocks in %d positions", unchanged, unchanged+pl.Mismatches, length), newBlocks(pl, ids, keys), ids, cost)
				pass.Building = building
				return []engine.Pass{pass}
			}}
		}
	}
	return best
}

// blockKeys returns nil if there would be too many.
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

// hash takes a window of keyedBytes or more.
func (k *blockKey) hash(window []byte) uint32 {
	const first, second = 0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F
	mixed := kernel.Load64(window[:8])&k.masks[0]*first + kernel.Load64(window[8:keyedBytes])&k.masks[1]*second
	return uint32((mixed ^ mixed>>29) * first >> 32)
}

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

// passing returns those of the first len(windows) windows whose key may be in use. It has no branch to mispredict.
func (e *blocks) passing(key *blockKey, text []byte, windows []int) []int {
	n, k, used, shift := 0, *key, e.used, e.usedShift&31
	for at := range windows {
		slot := k.hash(text[at:at+keyedBytes]) >> shift
		windows[n] = at
		n += int(used[slot/kernel.MaskBits] >> (slot % kernel.MaskBits) & 1)
	}
	return windows[:n]
}

// check leaves a hit to the first key that it has unchanged.
func (e *blocks) check(key int, hash uint32, text []byte, keyAt, windows int, out *engine.Sink) {
	row, last := hash>>e.rowShift, uint32(math.MaxUint32)
	for _, entry := range e.entries[e.rows[row]:e.rows[row+1]] {
		// Two keys of one pattern can have the same hash.
		if entry.hash != hash || entry.id == last {
			continue
		}
		at := keyAt - e.stretches.Start(entry.id)
		if at < 0 || at >= windows || !e.IsHit(entry.id, text[at:]) {
			continue
		}
		mismatched := e.Mismatched(entry.id, keyAt-at, text[at:])
		if last = entry.id; key == slices.IndexFunc(e.keys, func(k blockKey) bool { return k.positions&mismatched == 0 }) {
			out.Add(at, entry.id)
		}
	}
}
