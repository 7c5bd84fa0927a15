package kernel

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// The search on symbol masks takes a block of text at a time, and cuts it into eight stripes of equal
// length. Fill makes a row of bits for each symbol: bit j of the row's byte i says whether byte i of stripe
// j is that symbol. So w bytes of a row stand for 8·w windows, and testing position k of all those windows
// takes one load at offset k, and no shift. Such a test is a step. Sweep applies the steps of a pattern,
// and Unstripe turns the windows that are left into masks, in the order of the text.
const (
	// Stripes is the number of stripes in a block.
	Stripes = 8
	// StripeUnit is the unit of a stripe's length, which must be a multiple of it.
	StripeUnit = 256
	// LongestStripe is the greatest length of a stripe.
	LongestStripe = 2048
	// StripeSpan is the exclusive bound on the position that a step tests.
	StripeSpan = 128
	// RoundSteps is the number of steps in a round. After each round, a sweep checks whether any window is
	// left.
	RoundSteps = 4
	// SweepVectors is the number of vectors in a group, which a sweep takes through the steps together.
	SweepVectors = 4

	// FillQuarters is how many quarters of the next block Fill prefetches. A sweep prefetches the rest.
	FillQuarters = 2

	// RowSize is the length of a row in bytes: the longest stripe, and as much of the next stripe as a step
	// can reach.
	RowSize = LongestStripe + StripeSpan
)

// The numbers of the rows. EmptyRow has no bit set, fullRow has all, and the symbols' rows
// start at FirstRow.
const (
	EmptyRow = iota
	fullRow
	FirstRow
)

// Symbol says how to make a row: a bit is set where the text has a given byte, or where an earlier row has
// the bit set. Joining rows in this way gives a row for a class of bytes, such as an IUPAC code. Symbol i
// makes row FirstRow+i. The fields are exported for the assembly generator.
type Symbol struct {
	Repeated uint32 // the byte, four times
	Joined   Step   // position 0 of the earlier row
}

// NewSymbol returns the symbol for value, joined with an earlier row, which may be EmptyRow.
func NewSymbol(value byte, joined int) Symbol {
	return Symbol{uint32(value) * 0x01010101, NewStep(joined, 0)}
}

// Step tests whether each window has a row's symbol at some position. Its value is an offset into a Block's
// rows: the start of the row plus the position.
type Step uint32

// NewStep returns the step that tests a row at a position, which must be below StripeSpan.
func NewStep(row, position int) Step { return Step(row*RowSize + position) }

// Block holds the rows for eight stripes of text, and the result of the last sweep. Set Width and Stripe,
// call Fill, and then search the block for any number of patterns.
type Block struct {
	Width Width
	// Stripe is the length of a stripe in bytes. The block has eight times as many windows.
	Stripe int

	rows   []byte
	levels []byte              // scratch memory of Align
	coming uintptr             // the address of the part of the next block that a sweep prefetches
	alive  [LongestStripe]byte // the windows that the last sweep has left, laid out like a row
}

// Lookahead returns how many bytes of text Fill reads after a block's windows, if the steps test positions
// below span.
func Lookahead(span int) int { return MasksFor(span-1) * MaskBits }

// Fill makes a row for each symbol, for steps that test positions below span. Each byte of text is ANDed
// with the parameter keep. text must have at least Stripes·b.Stripe + Lookahead(span) bytes.
func (b *Block) Fill(symbols []Symbol, keep byte, text []byte, span int) {
	length := b.Stripe + Lookahead(span)
	_ = text[(Stripes-1)*b.Stripe+length-1] // the kernels do not check bounds
	// The extra bytes are for Align, which loads past the last row but does not use what it finds there.
	if size := (FirstRow+len(symbols))*RowSize + 2*MaskBits; len(b.rows) < size {
		b.rows = make([]byte, size)
		for i := range RowSize {
			b.rows[fullRow*RowSize+i] = 0xFF
		}
	}
	b.coming = uintptr(unsafe.Pointer(&text[0])) + uintptr(Stripes*b.Stripe*(4+FillQuarters)/4)
	fillRows(b.Width, symbols, keep, text, b.Stripe, length, b.rows)
}

// Sweep finds the windows that pass all steps, and keeps them for Unstripe or Tolerate. len(steps) must be
// a multiple of RoundSteps. Sweep takes a group of SweepVectors vectors at a time, and moves to the next
// group as soon as no window is left. It returns the total of the rounds that the groups have taken, and
// the number of groups that have a window left.
func (b *Block) Sweep(steps []Step) (rounds, live int) {
	return sweep(b.Width, steps, b.rows, b.alive[:b.Stripe], b.coming)
}

// Unstripe marks in masks the windows that the last sweep has left, and returns how many.
func (b *Block) Unstripe(masks []uint64) int {
	return unstripe(b.Width, b.alive[:b.Stripe], masks[:Stripes*b.Stripe/MaskBits])
}

const low7, topBits = 0x7F * EveryByte, 0x80 * EveryByte

func fillRowsPortable(symbols []Symbol, keep byte, text []byte, stripe, length int, rows []byte) {
	kept := uint64(keep) * EveryByte
	for i := 0; i < length; i += 8 {
		var words [Stripes]uint64
		for j := range words {
			at := j*stripe + i
			words[j] = Load64(text[at:at+8]) & kept
		}
		for s, symbol := range symbols {
			value := uint64(symbol.Repeated) * (1<<32 + 1)
			differs := func(j int) uint64 {
				diff := words[j] ^ value
				return (diff&low7 + low7 | diff) & topBits >> (Stripes - 1 - j)
			}
			row := ^(differs(0) | differs(1) | differs(2) | differs(3) |
				differs(4) | differs(5) | differs(6) | differs(7))
			joined, to := int(symbol.Joined)+i, (FirstRow+s)*RowSize+i
			binary.LittleEndian.PutUint64(rows[to:to+8], row|Load64(rows[joined:joined+8]))
		}
	}
}

// sweepPortable is Sweep without assembly. It returns the same two counts as the kernel of width w. To
// do so it takes each group in chunks of four words, and counts for the group the most rounds that any
// chunk has needed.
func sweepPortable(w Width, steps []Step, rows, alive []byte) (rounds, live int) {
	const chunk = SweepVectors * 8
	for group := 0; group < len(alive); group += SweepVectors * w.Bytes() {
		longest, left := 0, uint64(0)
		for i := group; i < group+SweepVectors*w.Bytes(); i += chunk {
			a, b, c, d := ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)
			taken := 0
			for ; taken < len(steps) && a|b|c|d != 0; taken += RoundSteps {
				for _, step := range steps[taken : taken+RoundSteps] {
					row := (*[chunk]byte)(rows[int(step)+i:])
					a, b, c, d = a&Load64(row[:]), b&Load64(row[8:]), c&Load64(row[16:]), d&Load64(row[24:])
				}
			}
			for j, word := range [...]uint64{a, b, c, d} {
				binary.LittleEndian.PutUint64(alive[i+8*j:], word)
			}
			longest = max(longest, taken)
			left |= a | b | c | d
		}
		rounds += longest / RoundSteps
		if left != 0 {
			live++
		}
	}
	return rounds, live
}

func unstripePortable(alive []byte, masks []uint64) (passed int) {
	const gatherLowBits = 0x0102040810204080
	clear(masks)
	for i := 0; i < len(alive); i += 8 {
		word := Load64(alive[i:])
		passed += bits.OnesCount64(word)
		for at := i; word != 0; at += len(alive) {
			masks[at/MaskBits] |= word & EveryByte * gatherLowBits >> 56 << (at % MaskBits)
			word = word &^ EveryByte >> 1
		}
	}
	return passed
}
