package kernel

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// Symbol masks are kept in stripes. A block of text is cut into eight, and bit j of a row's
// byte i says whether byte i of stripe j is the row's symbol. To look k positions ahead
// in 8·w windows then takes one load of w bytes at offset k, and no shift.
const (
	// Stripes is the number of stripes in a block.
	Stripes = 8
	// StripeUnit divides a stripe's length.
	StripeUnit = 256
	// LongestStripe bounds it.
	LongestStripe = 2048
	// StripeSpan bounds the positions that a step looks at.
	StripeSpan = 128
	// RoundSteps is how many steps a sweep takes before it looks whether any window is left.
	RoundSteps = 4
	// SweepVectors is how many vectors take their steps together.
	SweepVectors = 4

	// FillQuarters is how much of the next block is prefetched while one is filled.
	FillQuarters = 2

	// RowSize holds a stripe, and the start of the next.
	RowSize = LongestStripe + StripeSpan
)

// Before the symbols' rows come one that no byte is in, and one that all are in.
const (
	EmptyRow = iota
	fullRow
	FirstRow
)

// Symbol makes a row: that of a byte, joined with an earlier row. Symbol i makes
// row FirstRow+i. The fields are exported for the assembly generator.
type Symbol struct {
	Repeated uint32 // the byte, four times
	Joined   Step
}

// NewSymbol is for the bytes that equal value, and those of the row joined.
func NewSymbol(value byte, joined int) Symbol {
	return Symbol{uint32(value) * 0x01010101, NewStep(joined, 0)}
}

// Step tests a position of each window against a row.
type Step uint32

// NewStep takes a position below StripeSpan.
func NewStep(row, position int) Step { return Step(row*RowSize + position) }

// Block is eight stripes of text, and their rows.
type Block struct {
	Width Width
	// Stripe is the length of each, and so an eighth of the windows.
	Stripe int

	rows   []byte
	levels []byte              // for Align
	coming uintptr             // the rest of the next block, which a sweep prefetches
	alive  [LongestStripe]byte // the windows that the last sweep has left
}

// Lookahead is how many bytes after a block's windows are read, for steps below span.
func Lookahead(span int) int { return MasksFor(span-1) * MaskBits }

// Fill makes the rows for steps below span. Only the bits of the text in keep count.
func (b *Block) Fill(symbols []Symbol, keep byte, text []byte, span int) {
	length := b.Stripe + Lookahead(span)
	_ = text[(Stripes-1)*b.Stripe+length-1] // the kernels do not check
	// Align reads on after the last row, and uses nothing of that.
	if size := (FirstRow+len(symbols))*RowSize + 2*MaskBits; len(b.rows) < size {
		b.rows = make([]byte, size)
		for i := range RowSize {
			b.rows[fullRow*RowSize+i] = 0xFF
		}
	}
	b.coming = uintptr(unsafe.Pointer(&text[0])) + uintptr(Stripes*b.Stripe*(4+FillQuarters)/4)
	fillRows(b.Width, symbols, keep, text, b.Stripe, length, b.rows)
}

// Sweep leaves the windows that pass all steps, which come in whole rounds. It returns
// how many rounds it has taken, and how many of its groups of vectors have a window left.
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
			row := ^(differs(0) | differs(1) | differs(2) | differs(3) | differs(4) | differs(5) | differs(6) | differs(7))
			joined, to := int(symbol.Joined)+i, (FirstRow+s)*RowSize+i
			binary.LittleEndian.PutUint64(rows[to:to+8], row|Load64(rows[joined:joined+8]))
		}
	}
}

// sweepPortable takes a group's four-word parts in turn. The group lasts as long as any part.
func sweepPortable(w Width, steps []Step, rows, alive []byte) (rounds, live int) {
	const part = SweepVectors * 8
	for group := 0; group < len(alive); group += SweepVectors * w.Bytes() {
		longest, left := 0, uint64(0)
		for i := group; i < group+SweepVectors*w.Bytes(); i += part {
			a, b, c, d := ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)
			taken := 0
			for ; taken < len(steps) && a|b|c|d != 0; taken += RoundSteps {
				for _, step := range steps[taken : taken+RoundSteps] {
					row := (*[part]byte)(rows[int(step)+i:])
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
