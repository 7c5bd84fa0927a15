package seeds

import (
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/multi/loose"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// table is the engine of this package: an index of the seeds of some patterns, which are called its members.
// The package comment explains parts, keys, variants, seeds and flanks. "Codes" are IUPAC codes.
type table struct {
	*engine.Patterns
	layout
	index
	surroundings surroundings
	shapes       shapes

	ids    []uint32 // each member's index in the set
	starts []uint8  // where each member's first part starts, which is below seedSpan
	// The table sees a member only from the start of its keyed stretch on, and counts all offsets from there. That
	// stretch is where a pattern differs from similar ones, so that its keys are not theirs.
	// mostSkipped is the highest such start. See [engine.Planning.Keyed].
	stretches   engine.Stretches
	mostSkipped int
}

// indexedBases returns the bases of a member from which its keys and flanks are taken.
func (t *table) indexedBases(member int) []byte {
	id := t.ids[member]
	return t.At(id)[t.stretches.Start(id):]
}

// build returns the passes for the patterns in ids, with as many tables as their number needs. It subtracts
// their seeds from limits. Some patterns get no seeds, and are left to leftover, which searches without an
// index: those with too many codes, and those that are not literal and would exceed the limit on seeds.
func (e *estimate) build(
	pl *engine.Planning, limits *Limits, ids []uint32, literal bool, leftover loose.DirectSearch, asPass passMaker,
) (passes []engine.Pass) {
	var members, unseeded []uint32
	var starts []uint8
	seeds := 0.0
	addTable := func() {
		if len(members) > 0 {
			t := newTable(pl, members, starts, e.layout, seeds)
			fraction := float64(len(members)) / float64(len(ids))
			pass := asPass(t, pl)
			pass.Cost, pass.Building = fraction*e.cost, fraction*e.building
			passes = append(passes, pass)
		}
		members, starts, seeds = nil, nil, 0
	}
	for _, id := range ids {
		codes := codePlacesOf(pl.Alphabet, pl.KeyedBytes(id))
		start, codeFactor := e.place(&codes, seedSpan, leftover.Each)
		ownSeeds := codeFactor * e.variants
		if codeFactor == 0 || !literal && ownSeeds > float64(limits.Seeds) { // a factor of 0 means too many codes
			unseeded = append(unseeded, id)
			continue
		}
		if len(members) == limits.TableMembers {
			addTable()
		}
		members, starts = append(members, id), append(starts, uint8(start))
		seeds += ownSeeds
		limits.Seeds -= int(ownSeeds)
	}
	addTable()
	return append(passes, leftover.Passes(unseeded)...)
}

// plainPass returns a pass that runs the table as it is. Its cost is 0 until the caller sets it.
func (t *table) plainPass(pl *engine.Planning) engine.Pass {
	const setups = 2 // to take scratch memory, pack the text and start a batch of lookups
	pass := pl.NewPass("seeds", t.String(), t, t.ids, 0)
	pass.MoreSetup = setups * pl.Costs.PassSetup
	return pass
}

// loosePass returns the pass for a table of patterns that are not literal. With indels, the table only
// proposes candidates to an aligner. A segment with a byte of [engine.Alphabet.Stray] goes to leftover, the
// direct search.
func (t *table) loosePass(pl *engine.Planning, leftover loose.DirectSearch) engine.Pass {
	pass := t.plainPass(pl)
	if t.Indels > 0 {
		pass = pl.NewRecordPass("seeds", t.String(), &loose.Proposed{Patterns: t.Patterns, Proposer: t}, t.ids, 0)
	}
	if pl.Alphabet.Stray == (kernel.ByteSet{}) {
		return pass
	}
	return unlessStray(pass, pl, leftover)
}

// slotsFor returns the size in bits of the bitmap for the given number of seeds. A sparse bitmap has few
// false positives, but once it outgrows the L2 cache a denser one is faster. The size is rounded up to a
// power of two here, as the kernel would do, so that the estimates see the real size.
func slotsFor(seeds float64) int {
	const sparsePerSeed, densePerSeed, fewest, most = 64, 12, 1 << 18, 1 << 28 // all in slots, which are bits
	least := min(max(min(sparsePerSeed*seeds, slotsInL2), densePerSeed*seeds, fewest), most)
	return 1 << bits.Len(uint(least)-1)
}

// newTable builds the table of the patterns in ids. starts says where the first part of each begins. seeds is
// about how many seeds they give, and decides the size of the bitmap.
func newTable(pl *engine.Planning, ids []uint32, starts []uint8, l layout, seeds float64) *table {
	t := &table{Patterns: pl.Patterns, layout: l, surroundings: newSurroundings(l.places), ids: ids, starts: starts}
	t.stretches, t.mostSkipped = pl.Keyed, pl.Keyed.LastStart(ids)
	t.index.keys = kernel.NewKeys(l.places, slotsFor(seeds))
	b := builder{
		table:         t,
		variantLister: variantLister{Planning: pl, keys: &t.index.keys, places: l.places},
		numbers:       newShapeList(&t.shapes),
	}
	b.packMembers()
	t.fill(b.eachSeed)
	return t
}

// builder holds a table and the temporary data for building it.
type builder struct {
	*table
	variantLister variantLister
	numbers       *shapeList
	// b.bases has b.size bases for each member, packed like a text. A code is stored as the first base that it
	// stands for. isCode is arranged likewise, with a 1 for each code and a 0 for each plain base. It is nil
	// if the set has no codes.
	bases, isCode []byte
	size          int
	// lengths has how many of its b.size bases each member really fills. The members lie all over the set's
	// list, so asking the list for each seed would miss the cache.
	lengths []uint8
}

// packMembers sets bases, isCode, size and lengths.
func (b *builder) packMembers() {
	const word = 16 // bases; whole words pack fastest
	a := b.variantLister.Alphabet
	b.size = (min(b.LongestOf(b.ids), seedSpan+2*flankBases) + word - 1) / word * word
	// packed.Append keeps bits 1 and 2 of each byte, which tell A, C, G and T apart, so plain bases pack as they
	// are. For a set with codes, these give each pattern byte a stand-in with its base, or its flag, in those bits.
	var asBase, asFlag [256]byte
	for want, codes := range a.Codes {
		asBase[want], asFlag[want] = byte(bits.TrailingZeros8(codes)%4*2), min(codes&(codes-1), 1)*2
	}
	letters := make([]byte, b.size)
	b.lengths = make([]uint8, len(b.ids))
	packAll := func(as *[256]byte) []byte {
		// The bases after the last member are padding, for keys and flanks that are loaded in whole words.
		all := make([]byte, leadBases/packed.BasesPerByte, (len(b.ids)*b.size+4*seedSpan)/packed.BasesPerByte)
		for member := range b.ids {
			length := copy(letters, b.indexedBases(member))
			b.lengths[member] = uint8(length)
			for i := 0; a.AnyWild && i < length; i++ {
				letters[i] = as[letters[i]]
			}
			all = packed.Append(all, letters)
		}
		return all[:cap(all)]
	}
	if b.bases = packAll(&asBase); a.AnyWild {
		b.isCode = packAll(&asFlag)
	}
}

// eachSeed is the seedSource of the table. It takes the last keys first. The later a key lies in its pattern, the
// earlier its hit starts, so the seeds that share a row of the index then give hits in ascending order.
func (b *builder) eachSeed(wantsSeeds bool, visit func(slots []uint32, seeds []seed)) {
	var slots []uint32
	var seeds []seed
	for key := b.Parts*b.layout.keys - 1; key >= 0; key-- {
		partDifferences, fromStart := b.Of(key/b.layout.keys), b.offset(key)
		for member, start := range b.starts {
			offset := int(start) + fromStart
			variants := b.variantsAt(member, offset, partDifferences)
			for _, v := range variants {
				slots = append(slots, b.index.keys.Slot(v.hash))
			}
			if wantsSeeds {
				seeds = b.appendSeeds(seeds, member, offset, variants)
			}
			if len(slots) >= batchSize {
				visit(slots, seeds)
				slots, seeds = slots[:0], seeds[:0]
			}
		}
	}
	visit(slots, seeds)
}

// position returns where a member's base at offset lies in b.bases and b.isCode.
func (b *builder) position(member, offset int) uint {
	return uint(leadBases + member*b.size + offset)
}

// variantsAt returns the variants of a member's key at offset, within the share of differences that its part
// has. They are valid until the next call.
func (b *builder) variantsAt(member, offset, share int) []variant {
	usual := b.index.keys.HashAt(b.bases, b.position(member, offset))
	if share == 0 && b.isCode == nil {
		return b.variantLister.only(usual)
	}
	bases := b.indexedBases(member)[offset:]
	if b.Indels > 0 && share > 0 {
		return b.variantLister.edited(bases[:b.span()], share)
	}
	from, to := 0, 0
	if id := b.ids[member]; share > 0 {
		before := b.stretches.Start(id) + offset
		from, to = b.CountedRange(id)
		from, to = from-before, to-before
	}
	return b.variantLister.substituted(usual, bases, from, to, share)
}

// appendSeeds appends a seed for each variant of a member's key at offset. Variants with the same edit have
// the same seed, which is computed only once.
func (b *builder) appendSeeds(seeds []seed, member, offset int, variants []variant) []seed {
	if len(variants) == 1 {
		return append(seeds, b.seedOf(member, offset, variants[0].edit))
	}
	edits, made := make([]edit, 0, 16), make([]seed, 0, 16)
	for _, v := range variants {
		i := slices.Index(edits, v.edit)
		if i < 0 {
			i, edits, made = len(edits), append(edits, v.edit), append(made, b.seedOf(member, offset, v.edit))
		}
		seeds = append(seeds, made[i])
	}
	return seeds
}

// seedOf returns the seed for a variant, with the edit e, of a member's key at offset. Without indels, the
// flank is taken from both sides of the key. With indels, it is taken from the longer side only. So
// s.shift is a number of bits without indels, and with them only names that side.
func (b *builder) seedOf(member, offset int, e edit) seed {
	s := shape{offset: uint8(offset), allowed: uint8(b.Mismatches) - e.differences}
	position, end := b.position(member, offset), offset+b.span()+int(e.slip)
	after := min(max(int(b.lengths[member])-end, 0), flankBases)
	var flankIn func(bases []byte) uint64
	if b.Indels == 0 {
		before := min(offset+b.surroundings.skipped, flankBases-min(after, flankBases/2))
		s.compared, s.shift = firstBases(min(before+after, flankBases)), uint8(2*(flankBases-before))
		flankIn = func(bases []byte) uint64 { return b.surroundings.around(bases, position) >> s.shift }
	} else if s.indels = min(uint8(b.Indels)-e.indels, s.allowed); after >= offset {
		s.compared, s.shift = firstBases(after), sideAfter
		flankIn = func(bases []byte) uint64 { return kernel.BasesAt(bases, b.position(member, end)) }
	} else {
		s.compared, s.shift = firstBases(min(offset, flankBases)), sideBefore
		flankIn = func(bases []byte) uint64 { return basesBefore(bases, position) }
	}
	if b.isCode != nil { // a code is stored as one base, so allow a difference for each
		flags := uint32(flankIn(b.isCode))
		s.allowed += uint8(bits.OnesCount32((flags | flags>>1) & s.compared))
	}
	if s.indels > mostFlankIndels {
		// The flank cannot be tested with so many indels, so use a shape that lets everything pass.
		s = shape{offset: s.offset}
	}
	return newSeed(member, b.numbers.indexOf(s), uint32(flankIn(b.bases)))
}
