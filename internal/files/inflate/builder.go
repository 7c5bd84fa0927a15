package inflate

import (
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

// This file builds the table of the machine, which is the fast decoder. machine.go defines its entries, subtables,
// actions and promises.

// The positions of the subtables, in units of unitEntries entries. The main subtable is at 0. The distance
// subtable and those for a length's extra bits follow it. The subtables for codes that are too long for the
// main or the distance subtable are allocated from firstFreeUnit on.
const (
	distanceUnit = 1 << MainWidth / unitEntries
	// The subtable at extraUnit+n reads n extra bits and adds them to a length. The subtable at extraUnit
	// itself reads no bits, and adds the part of the longest match that exceeds longestPromise.
	extraUnit     = distanceUnit + 1<<distanceWidth/unitEntries
	mostExtraBits = 5
	firstFreeUnit = extraUnit + mostExtraBits + 1

	// longestPromise is the longest match that fits in an entry's promise byte together with the literals.
	longestPromise = math.MaxUint8 - mostLiterals
)

// These constants and the three functions below are parts of entries, which are combined by addition. A bit
// count needs no function: entry(n) is the part that consumes n bits of input.
const (
	thenMain     = entry(MainWidth) << WidthShift
	thenDistance = entry(distanceUnit)<<NextShift | distanceWidth<<WidthShift
	oneLiteral   = entry(1)<<ActionShift | 1<<PromiseShift
)

// The function then returns the part of an entry that names the next subtable.
func then(unit int, width uint) entry { return entry(unit)<<NextShift | entry(width)<<WidthShift }

// acting returns the part of an entry that says what follows its literals: a distance symbol or a stop.
func acting(what int) entry { return entry(what*(mostLiterals+1)) << ActionShift }

// promising returns the part of an entry that promises length bytes of output.
func promising(length int) entry { return entry(length) << PromiseShift }

// phrase is a string of input bits, with the first bit lowest in code, and the entry that they decode to.
type phrase struct {
	entry
	code uint16
}

// byLength lists phrases by their number of bits.
type byLength [MainWidth + 1][]phrase

func (b *byLength) add(length uint, code uint16, e entry) {
	b[length] = append(b[length], phrase{e, code})
}

func (b *byLength) clear() {
	for i := range b {
		b[i] = b[i][:0]
	}
}

// builder builds the machine's table from the codes of a block. It reuses its memory for the next block.
type builder struct {
	table Table
	// An entry of the main subtable is a start, followed by either one more literal or an ending. A start is
	// zero to three literals. An ending is all or the first part of a match, the end of the block, or an
	// invalid code. In the field literals, a phrase's entry is just the literal's byte.
	starts, literals, endings byLength
	lengths, distances        byLength   // the two halves of the endings that are whole matches
	long                      []longCode // waiting for addLongCodes
	freeUnit                  int        // where the next subtable for long codes goes, in units
}

// longCode is a code that is longer than its subtable is wide, and so takes a second step to decode.
type longCode struct {
	phrase
	length uint
}

// newBuilder returns a builder whose table has the parts that are the same for every block: the actions, and
// the subtables for a length's extra bits.
func newBuilder() *builder {
	b := new(builder)
	for i := range b.table.Actions {
		a := Action{Distance: math.MaxInt32, Literals: uint8(i % (mostLiterals + 1))}
		switch what := i / (mostLiterals + 1); {
		case what == noAction: // see Action.Distance; a stop keeps the Distance above
			a.Distance, a.Short = -2*CopySize, math.MaxUint16
		case what < blockEnds:
			r := rfc1951.Distances[what-firstDistance]
			a.Distance, a.ExtraBits, a.Short = int32(r.Base), uint8(r.ExtraBits), min(r.Base, CopySize)
		}
		b.table.Actions[i] = a
	}
	for n := 1; n <= mostExtraBits; n++ {
		for extra := range 1 << n {
			b.subtable(extraUnit + n)[extra] = entry(n) + promising(extra) + thenDistance
		}
	}
	b.subtable(extraUnit)[0] = promising(longestMatch-longestPromise) + thenDistance
	return b
}

func (b *builder) subtable(unit int) []entry { return b.table.entries[unit*unitEntries:] }

// build fills b.table for a block with the codes c.
func (b *builder) build(c *codes) {
	for _, list := range []*byLength{&b.starts, &b.literals, &b.endings, &b.lengths, &b.distances} {
		list.clear()
	}
	b.freeUnit = firstFreeUnit
	b.buildDistances(&c.distances)

	c.literals.each(b.addLiteralOrLength)
	// Join each length with each distance whose code still fits in the main subtable's width.
	for n, lengths := range b.lengths {
		for more := 1; n+more <= MainWidth && len(lengths) > 0; more++ {
			for _, distance := range b.distances[more] {
				for _, length := range lengths {
					b.endings.add(uint(n+more), length.code|distance.code<<n, length.entry+distance.entry)
				}
			}
		}
	}
	b.buildMain()
	b.addLongCodes(b.subtable(0), MainWidth)
}

// widen extends a subtable from width-1 bits to width bits by repeating its entries. A subtable is built one
// bit at a time in this way. The caller then stores the phrases of the new width, which replace the shorter
// phrases that they start with.
func widen(subtable []entry, width int) {
	if width == 1 {
		subtable[0] = acting(invalidCode)
	}
	copy(subtable[1<<(width-1):1<<width], subtable)
}

// buildDistances fills the distance subtable, and lists the short distance codes in b.distances.
func (b *builder) buildDistances(c *code) {
	c.each(func(symbol int, code uint16, length uint) {
		e := acting(invalidCode)
		if symbol < distanceSymbols {
			e = acting(firstDistance+symbol) + entry(rfc1951.Distances[symbol].ExtraBits) + thenMain
		}
		if length > distanceWidth {
			b.long = append(b.long, longCode{phrase{e, code}, length})
		} else {
			b.distances.add(length, code, e+entry(length))
		}
	})
	subtable := b.subtable(distanceUnit)
	for width := 1; width <= distanceWidth; width++ {
		widen(subtable, width)
		for _, p := range b.distances[width] {
			subtable[p.code] = p.entry
		}
	}
	b.addLongCodes(subtable, distanceWidth)
}

// addLiteralOrLength adds a symbol of the literal/length code to b.literals, b.endings or b.long.
func (b *builder) addLiteralOrLength(symbol int, code uint16, length uint) {
	var e entry
	switch {
	case symbol < endOfBlock && length <= MainWidth:
		b.literals.add(length, code, entry(symbol))
		return
	case symbol < endOfBlock:
		e = oneLiteral + entry(symbol)<<LiteralShift + thenMain
	case symbol == endOfBlock:
		e = acting(blockEnds)
	case symbol >= firstLength+lengthSymbols:
		e = acting(invalidCode)
	default:
		e = b.addLength(rfc1951.Lengths[symbol-firstLength], code, length)
	}
	if length > MainWidth {
		b.long = append(b.long, longCode{phrase{e, code}, length})
	} else {
		b.endings.add(length, code, e+entry(length))
	}
}

// addLength adds the phrases that consist of a length's code and its extra bits, where both fit in the main
// subtable. It returns the entry for the code alone, which leaves the rest of the match to later steps.
func (b *builder) addLength(r rfc1951.Range, code uint16, length uint) entry {
	base, extraBits := int(r.Base), uint(r.ExtraBits)
	if base == longestMatch {
		return promising(longestPromise) + then(extraUnit, 0)
	}
	whole := length + extraBits
	for extra := 0; whole <= MainWidth && extra < 1<<extraBits && base+extra <= longestPromise; extra++ {
		e, both := promising(base+extra)+entry(whole), code|uint16(extra)<<length
		b.lengths.add(whole, both, e)
		if extraBits > 0 {
			b.endings.add(whole, both, e+thenDistance)
		}
	}
	if extraBits == 0 {
		return promising(base) + thenDistance
	}
	return promising(base) + then(extraUnit+int(extraBits), extraBits)
}

// buildMain fills the main subtable. At each width it combines every start with the literals and endings that
// bring it to exactly that many bits. A start with a literal added becomes a start for greater widths.
func (b *builder) buildMain() {
	main := (*[1 << MainWidth]entry)(b.subtable(0))
	b.starts.add(0, 0, 0)
	for width := 1; width <= MainWidth; width++ {
		widen(main[:], width)
		longer := b.starts[width]
		for used := range width {
			endings, literals := b.endings[width-used], b.literals[width-used]
			if len(endings)+len(literals) == 0 {
				continue
			}
			for _, start := range b.starts[used] {
				for _, p := range endings {
					main[(start.code|p.code<<(used&15))%(1<<MainWidth)] = start.entry + p.entry
				}
				count := start.entry >> ActionShift & mostLiterals
				if count == mostLiterals {
					continue
				}
				base, shift := start.entry+oneLiteral+entry(width-used), (LiteralShift+8*count)&63
				for _, p := range literals {
					code, e := start.code|p.code<<(used&15), base+p.entry<<shift
					main[code%(1<<MainWidth)] = e + thenMain
					if width < MainWidth {
						longer = append(longer, phrase{e, code})
					}
				}
			}
		}
		b.starts[width] = longer
	}
}

// addLongCodes empties b.long. It allocates a subtable for each group of long codes that share their first
// width bits, and points the group's entry in the parent subtable, first, to it. The codes of a group are adjacent
// in b.long with the longest last, so going backwards gives the subtable's size at once.
func (b *builder) addLongCodes(first []entry, width uint) {
	var second []entry
	group := -1
	for _, c := range slices.Backward(b.long) {
		rest := c.length - width
		if prefix := int(c.code) & (1<<width - 1); prefix != group {
			group, second = prefix, b.subtable(b.freeUnit)[:1<<rest]
			first[prefix] = entry(width) + then(b.freeUnit, rest)
			b.freeUnit += (len(second) + unitEntries - 1) / unitEntries
		}
		for i := int(c.code >> width); i < len(second); i += 1 << rest {
			second[i] = c.entry + entry(rest)
		}
	}
	b.long = b.long[:0]
}
