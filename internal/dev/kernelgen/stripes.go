package main

import (
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

var symbolLayout kernel.Symbol

// fillRows emits the kernel of kernel.Block.Fill. It holds a vector of each stripe in registers while it
// goes through the symbols. It prefetches part of the next block, and a sweep prefetches the rest, so that
// the memory bus is never idle. The kernel package's stripes.go defines stripes, symbols, rows and sweeps.
func fillRows(t tier) {
	TEXT("fillRows"+t.name, NOSPLIT, "func(symbols []uint64, keep byte, text []byte, stripe, length int, rows []byte)")
	symbolsEnd := sliceEnd("symbols", uint8(unsafe.Sizeof(symbolLayout)))
	text, rows := sliceParam("text"), sliceParam("rows")
	stripe, left := Load(Param("stripe"), GP64()), Load(Param("length"), GP64())
	threeStripes, secondHalf, ahead := GP64(), Mem{Base: GP64()}, Mem{Base: GP64()}
	LEAQ(Mem{Base: stripe, Index: stripe, Scale: 2}, threeStripes)
	LEAQ(text.Idx(stripe, 4), secondHalf.Base)
	LEAQ(text.Idx(stripe, 8), ahead.Base)
	keep := t.vector()
	VMOVD(Load(Param("keep"), GP32()), keep.AsX())
	VPBROADCASTB(keep.AsX(), keep)
	gather := stripeGatherer(t)

	Label("column")
	var stripes []VecVirtual
	for _, half := range []Mem{text, secondHalf} {
		for _, at := range []Mem{half, half.Idx(stripe, 1), half.Idx(stripe, 2), half.Idx(threeStripes, 1)} {
			v := t.vector()
			t.and(at, keep, v)
			stripes = append(stripes, v)
		}
	}
	prefetchShare(ahead, t.bytes, kernel.FillQuarters)
	symbol, row := sliceParam("symbols"), Mem{Base: GP64()}
	LEAQ(rows.Offset((kernel.FirstRow-1)*kernel.RowSize), row.Base)

	Label("symbol")
	value, joined := t.vector(), GP64()
	VPBROADCASTD(field(symbol, unsafe.Offsetof(symbolLayout.Repeated)), value)
	MOVL(field(symbol, unsafe.Offsetof(symbolLayout.Joined)), joined.As32())
	bits := gather(stripes, value)
	t.or(rows.Idx(joined, 1), bits, bits)
	ADDQ(U32(kernel.RowSize), row.Base)
	t.move(bits, row)
	advanceUntil(symbol, U8(unsafe.Sizeof(symbolLayout)), symbolsEnd, "symbol")

	for _, pointer := range []Mem{text, secondHalf, rows} {
		ADDQ(U8(t.bytes), pointer.Base)
	}
	SUBQ(U8(t.bytes), left)
	JNZ(LabelRef("column"))
	leave()
}

// stripeGatherer returns a function that makes one vector of a row: it sets bit j of each byte where stripe
// j equals value.
func stripeGatherer(t tier) func(stripes []VecVirtual, value VecVirtual) VecVirtual {
	if !t.wide() {
		// Averaging with 0 or 0xFF shifts bits down by one, and puts the comparison's result in the top
		// bit.
		return func(stripes []VecVirtual, value VecVirtual) VecVirtual {
			bits := YMM()
			VPXOR(bits, bits, bits)
			for _, stripe := range stripes {
				equal := YMM()
				VPCMPEQB(stripe, value, equal)
				VPAVGB(equal, bits, bits)
			}
			return bits
		}
	}
	weights := stripeBits()
	return func(stripes []VecVirtual, value VecVirtual) VecVirtual {
		bits := ZMM()
		VPXORQ(bits, bits, bits)
		for j, stripe := range stripes {
			equal := K()
			VPCMPEQB(stripe, value, equal)
			VPADDB(weights[j], bits, equal, bits)
		}
		return bits
	}
}

// stripeBits returns a vector for each stripe j, with 1<<j in every byte.
func stripeBits() (weights [kernel.Stripes]VecVirtual) {
	weights[0] = repeated(1, ZMM)
	for j := 1; j < len(weights); j++ {
		weights[j] = ZMM()
		VPADDB(weights[j-1], weights[j-1], weights[j])
	}
	return weights
}

// sweep emits the kernel of kernel.Block.Sweep.
func sweep(t tier) {
	TEXT("sweep"+t.name, NOSPLIT, "func(steps []uint32, rows, alive []byte, coming uintptr) (rounds, live int)")
	stepsEnd, aliveEnd := sliceEnd("steps", 4), sliceEnd("alive", 1)
	rows, alive, rounds, live := sliceParam("rows"), sliceParam("alive"), zeroed(), zeroed()
	all := repeated(0xFF, t.vector)

	coming := pointerParam("coming") // the part of the next block that fillRows has not prefetched

	Label("group")
	prefetchShare(coming, kernel.SweepVectors*t.bytes, 4-kernel.FillQuarters)
	steps, left := sliceParam("steps"), make([]VecVirtual, kernel.SweepVectors)
	for i := range left {
		left[i] = t.load(all)
	}
	Label("round")
	for step := range kernel.RoundSteps {
		at := stepAddress(rows, steps.Offset(4*step))
		for i, v := range left {
			t.and(at.Offset(i*t.bytes), v, v)
		}
	}
	INCQ(rounds)
	t.jumpIfZero("store", left...)
	advanceUntil(steps, U8(4*kernel.RoundSteps), stepsEnd, "round")
	INCQ(live)

	Label("store")
	for i, v := range left {
		t.move(v, alive.Offset(i*t.bytes))
	}
	ADDQ(U32(len(left)*t.bytes), rows.Base)
	advanceUntil(alive, U32(len(left)*t.bytes), aliveEnd, "group")
	leave(rounds, live)
}

// prefetchShare prefetches a share of the next block, and advances text past that share. rowBytes bytes of
// a row stand for eight times as many bytes of text, and the share is the given number of quarters of
// those.
func prefetchShare(text Mem, rowBytes, quarters int) {
	for line := 0; line < kernel.Stripes*rowBytes*quarters/4; line += 64 {
		PREFETCHT0(text.Offset(line))
	}
	ADDQ(U32(kernel.Stripes*rowBytes*quarters/4), text.Base)
}

// stepAddress loads the kernel.Step at step, and returns the address in rows that it refers to.
func stepAddress(rows, step Mem) Mem {
	offset := GP64()
	MOVL(step, offset.As32())
	return rows.Idx(offset, 1)
}

// unstripe emits the kernel of kernel.Block.Unstripe. It takes the last stripe first, because that is in
// the top bit of each byte, and then shifts the next stripe up.
func unstripe(t tier) {
	TEXT("unstripe"+t.name, NOSPLIT, "func(alive []byte, masks []uint64) int")
	end, alive, masks, passed := sliceEnd("alive", 1), sliceParam("alive"), sliceParam("masks"), zeroed()
	stripeSize := Load(Param("alive").Len(), GP64())
	IMUL3Q(U8(kernel.Stripes-1), stripeSize, stripeSize)
	SHRQ(U8(3), stripeSize)
	ADDQ(stripeSize, masks.Base)
	Load(Param("alive").Len(), stripeSize)
	SHRQ(U8(3), stripeSize)

	Label("column")
	bits, to := t.load(alive), Mem{Base: GP64()}
	MOVQ(masks.Base, to.Base)
	for range kernel.Stripes {
		mask := GP64()
		if t.wide() {
			tops := K()
			VPMOVB2M(bits, tops)
			KMOVQ(tops, mask)
			MOVQ(mask, to)
		} else {
			VPMOVMSKB(bits, mask.As32())
			MOVL(mask.As32(), to)
		}
		POPCNTQ(mask, mask)
		ADDQ(mask, passed)
		VPADDB(bits, bits, bits)
		SUBQ(stripeSize, to.Base)
	}
	ADDQ(U8(t.bytes), alive.Base)
	ADDQ(U8(t.bytes/8), masks.Base)
	CMPQ(alive.Base, end)
	JB(LabelRef("column"))
	leave(passed)
}
