package loose

import (
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/packed"
)

// seedTable is the seeds of some patterns, its members.
type seedTable struct {
	*engine.Patterns
	seeding
	index
	surroundings surroundings
	shapes       shapes

	ids    []uint32
	starts []uint8 // of each one's parts
}

// slotsFor gives so many seeds enough bits that few samples pass by chance. Once they leave the
// second-level cache, fewer bits are faster.
func slotsFor(seeds float64) int {
	const nearPerSeed, farPerSeed, fewest, most = 64, 16, 1 << 18, 1 << 28
	return int(min(max(min(nearPerSeed*seeds, nearSlots), farPerSeed*seeds, fewest), most))
}

// newSeedTable takes where each pattern's parts start, and about how many seeds they give.
func newSeedTable(pl *engine.Planning, ids []uint32, starts []uint8, s seeding, seeds float64) *seedTable {
	t := &seedTable{Patterns: pl.Patterns, seeding: s, surroundings: newSurroundings(s.places), ids: ids, starts: starts}
	t.index.keys = kernel.NewKeys(s.places, slotsFor(seeds))
	b := seedMaker{seedTable: t, varier: varier{Planning: pl, keys: &t.index.keys, places: s.places}, numbers: newShapeList(&t.shapes)}
	b.packMembers()
	t.fill(b.each)
	return t
}

// seedMaker is a table while it is built.
type seedMaker struct {
	*seedTable
	varier  varier
	numbers *shapeList
	// bases has the start of each member, packed as a text is and size bases apart, with each code as its
	// first base. If there are codes, isCode has a 1 in their places.
	bases, isCode []byte
	size          int
}

func (b *seedMaker) packMembers() {
	const word = 16 // bases, which pack fastest
	a := b.varier.Alphabet
	b.size = (min(b.LongestOf(b.ids), seedSpan+2*flankBases) + word - 1) / word * word
	var asBase, asFlag [256]byte // letters that pack to the wanted two bits
	for want, codes := range a.Codes {
		asBase[want], asFlag[want] = byte(bits.TrailingZeros8(codes)%4*2), min(codes&(codes-1), 1)*2
	}
	letters := make([]byte, b.size)
	packAll := func(as *[256]byte) []byte {
		all := make([]byte, leadBases/packed.BasesPerByte, (len(b.ids)*b.size+4*seedSpan)/packed.BasesPerByte)
		for _, id := range b.ids {
			for i := range copy(letters, b.At(id)) {
				if a.AnyWild {
					letters[i] = as[letters[i]]
				}
			}
			all = packed.Append(all, letters)
		}
		return all[:cap(all)]
	}
	if b.bases = packAll(&asBase); a.AnyWild {
		b.isCode = packAll(&asFlag)
	}
}

// each is a seedSource. It takes the last keys first, so that a row's hits come in order.
func (b *seedMaker) each(wantsSeeds bool, visit func(slots []uint32, seeds []seed)) {
	var slots []uint32
	var seeds []seed
	for key := b.parts*b.seeding.keys - 1; key >= 0; key-- {
		share, fromStart := b.of(key/b.seeding.keys), b.offset(key)
		for member, start := range b.starts {
			offset := int(start) + fromStart
			variants := b.variantsAt(member, offset, share)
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

func (b *seedMaker) position(member, offset int) uint {
	return uint(leadBases + member*b.size + offset)
}

func (b *seedMaker) variantsAt(member, offset, share int) []variant {
	id := b.ids[member]
	if b.Indels > 0 && share > 0 {
		return b.varier.edited(b.At(id)[offset:][:b.span()], share)
	}
	from, to := 0, 0
	if share > 0 {
		from, to = b.CountedRange(id)
	}
	return b.varier.substituted(b.index.keys.HashAt(b.bases, b.position(member, offset)), b.At(id)[offset:], from-offset, to-offset, share)
}

// appendSeeds makes one seed for each way to differ, which its variants share.
func (b *seedMaker) appendSeeds(seeds []seed, member, offset int, variants []variant) []seed {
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

func (b *seedMaker) seedOf(member, offset int, e edit) seed {
	s := shape{offset: uint8(offset), allowed: uint8(b.Mismatches) - e.differences}
	position, end := b.position(member, offset), offset+b.span()+int(e.slip)
	after := min(max(len(b.At(b.ids[member]))-end, 0), flankBases)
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
	if b.isCode != nil { // a code stands as its first base, so it may differ
		flags := uint32(flankIn(b.isCode))
		s.allowed += uint8(bits.OnesCount32((flags | flags>>1) & s.compared))
	}
	if s.indels > mostFlankIndels {
		s = shape{offset: s.offset}
	}
	return newSeed(member, b.numbers.indexOf(s), uint32(flankIn(b.bases)))
}
