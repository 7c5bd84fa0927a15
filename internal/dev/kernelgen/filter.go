package main

import (
	"fmt"
	"unsafe"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/entromatch/entromatch/internal/search/kernel"
)

// Truth tables for VPTERNLOG, over its destination a and its sources b and c.
const (
	aOrBXorC = 0xF6
	aOrBAndC = 0xF8
)

var probesLayout kernel.Probes

// probeFields gives access to the fields of a kernel.Probes in memory.
type probeFields struct{ Mem }

func (p probeFields) offset(i int) Register {
	r := GP64()
	MOVBQZX(field(p.Mem, unsafe.Offsetof(probesLayout.Offset)).Offset(i), r)
	return r
}

func (p probeFields) value(i int) Mem {
	return field(p.Mem, unsafe.Offsetof(probesLayout.Value)).Offset(i)
}

func (p probeFields) keep(i int) Mem {
	return field(p.Mem, unsafe.Offsetof(probesLayout.Keep)).Offset(i)
}

// eachShape calls its parameter loop to emit a specialised loop for each number of probes, with a flag clear
// and with it set, and emits the jumps that choose among them. The parameter flag is the offset of that bool
// in kernel.Probes. The code of a loop must not fall through.
func (p probeFields) eachShape(flag uintptr, loop func(label string, probes int, flagged bool)) {
	label := func(probes int, flagged bool) string { return fmt.Sprintf("probes%d_%t", probes, flagged) }
	for _, flagged := range []bool{false, true} {
		if flagged {
			Label("flagged")
		} else {
			CMPB(field(p.Mem, flag), U8(0))
			JNE(LabelRef("flagged"))
		}
		for probes := kernel.MaxProbes; probes > 1; probes-- {
			CMPQ(field(p.Mem, unsafe.Offsetof(probesLayout.Len)), U8(probes))
			JEQ(LabelRef(label(probes, flagged)))
		}
		loop(label(1, flagged), 1, flagged)
		for probes := 2; probes <= kernel.MaxProbes; probes++ {
			Label(label(probes, flagged))
			loop(label(probes, flagged), probes, flagged)
		}
	}
}

func broadcastByte(from Mem, to VecVirtual) VecVirtual {
	VPBROADCASTB(from, to)
	return to
}

// filterAVX512 emits the AVX-512 kernel of kernel.Filter. It loads each byte once, and permutes it into
// place for every probe. On a text that is not in cache, an unaligned load for each probe is three times
// slower.
func filterAVX512(byteIndexes Mem) {
	TEXT("filterAVX512", NOSPLIT, "func(p *byte, text []byte, n int, masks []uint64) int")
	p, text, out := probeFields{pointerParam("p")}, sliceParam("text"), newMaskWriter()
	unread, windows := Load(Param("text").Len(), GP64()), Load(Param("n"), GP64())
	indexes, ones := GP64(), GP64()
	LEAQ(byteIndexes, indexes)
	MOVQ(I32(-1), ones)

	// lowBits returns a mask with its lowest n bits set. n is clamped to the range from 0 to 64.
	lowBits := func(n Register) Register {
		clamped, bound, mask := GP64(), zeroed(), GP64()
		MOVQ(n, clamped)
		TESTQ(clamped, clamped)
		CMOVQLT(bound, clamped)
		MOVQ(U32(64), bound)
		CMPQ(clamped, bound)
		CMOVQGT(bound, clamped)
		BZHIQ(clamped, ones, mask)
		return mask
	}
	// loadWhatIsLeft loads a vector, but no more than the unread bytes of the text. The rest is zero.
	loadWhatIsLeft := func(from Mem, to VecVirtual) {
		inside := K()
		KMOVQ(lowBits(unread), inside)
		VMOVDQU8_Z(from, inside, to)
	}
	current := ZMM()
	loadWhatIsLeft(text, current)
	SUBQ(U8(64), unread)

	p.eachShape(unsafe.Offsetof(probesLayout.Mixed), func(label string, probes int, mixed bool) {
		var values, keeps, permutations [kernel.MaxProbes]VecVirtual
		for i := range probes {
			values[i] = broadcastByte(p.value(i), ZMM())
			if i == 0 || mixed {
				keeps[i] = broadcastByte(p.keep(i), ZMM())
			}
			if i > 0 {
				permutations[i] = ZMM()
				VMOVDQU64(Mem{Base: indexes, Index: p.offset(i), Scale: 1}, permutations[i])
			}
		}
		// test returns the mask of the 64 windows that start in the vector current, and then advances to
		// the vector next.
		test := func(next VecVirtual) Register {
			differs, passes, mask := ZMM(), K(), GP64()
			VPXORQ(current, values[0], differs)
			if mixed {
				VPANDQ(keeps[0], differs, differs)
			}
			for i := 1; i < probes; i++ {
				moved := ZMM()
				VMOVDQA64(current, moved)
				VPERMT2B(next, permutations[i], moved)
				if mixed {
					VPXORQ(values[i], moved, moved)
					VPTERNLOGQ(U8(aOrBAndC), moved, keeps[i], differs)
				} else {
					VPTERNLOGQ(U8(aOrBXorC), moved, values[i], differs)
				}
			}
			if mixed {
				VPTESTNMB(differs, differs, passes)
			} else {
				VPTESTNMB(keeps[0], differs, passes)
			}
			KMOVQ(passes, mask)
			VMOVDQA64(next, current)
			ADDQ(U8(64), text.Base)
			return mask
		}

		next, whole, end := ZMM(), GP64(), GP64()
		MOVQ(windows, whole)
		CMPQ(unread, whole)
		CMOVQLT(unread, whole)
		ANDQ(I8(-64), whole)
		JLE(LabelRef(label + "_tail"))
		SUBQ(whole, windows)
		SUBQ(whole, unread)
		LEAQ(text.Idx(whole, 1), end)
		Label(label + "_block")
		PREFETCHT0(text.Offset(prefetchDistance))
		VMOVDQU64(text.Offset(64), next)
		out.write(test(next))
		CMPQ(text.Base, end)
		JB(LabelRef(label + "_block"))

		Label(label + "_tail")
		TESTQ(windows, windows)
		JLE(LabelRef("done"))
		loadWhatIsLeft(text.Offset(64), next)
		mask := test(next)
		ANDQ(lowBits(windows), mask)
		out.write(mask)
		SUBQ(U8(64), unread)
		SUBQ(U8(64), windows)
		JMP(LabelRef(label + "_tail"))
	})
	Label("done")
	out.finish()
}

// filterAVX2 emits the AVX2 kernel of kernel.Filter, for whole masks. It takes an unaligned load for each
// probe.
func filterAVX2() {
	TEXT("filterAVX2", NOSPLIT, "func(p *byte, text []byte, masks []uint64) int")
	p, text, out := probeFields{pointerParam("p")}, sliceParam("text"), newMaskWriter()
	end := out.end()
	p.eachShape(unsafe.Offsetof(probesLayout.Masked), func(label string, probes int, masked bool) {
		var values, keeps [kernel.MaxProbes]VecVirtual
		at := [kernel.MaxProbes]Mem{text}
		for i := range probes {
			values[i] = broadcastByte(p.value(i), YMM())
			if masked {
				keeps[i] = broadcastByte(p.keep(i), YMM())
			}
			if i > 0 {
				at[i] = text.Idx(p.offset(i), 1)
			}
		}
		equal := func(i, half int) VecVirtual {
			result := YMM()
			if masked {
				VPAND(at[i].Offset(half), keeps[i], result)
				VPCMPEQB(result, values[i], result)
			} else {
				VPCMPEQB(at[i].Offset(half), values[i], result)
			}
			return result
		}
		Label(label + "_block")
		PREFETCHT0(text.Offset(prefetchDistance))
		out.write(joinHalves(func(half int) VecVirtual {
			passes := equal(0, half)
			for i := 1; i < probes; i++ {
				VPAND(equal(i, half), passes, passes)
			}
			return passes
		}))
		ADDQ(U8(64), text.Base)
		out.repeatUntil(end, label+"_block")
		out.finish()
	})
}

// joinHalves makes one mask from the top bits of the vectors at offsets 0 and 32.
func joinHalves(vectorAt func(offset int) VecVirtual) Register {
	low, high := GP64(), GP64()
	VPMOVMSKB(vectorAt(0), low.As32())
	VPMOVMSKB(vectorAt(32), high.As32())
	SHLQ(U8(32), high)
	ORQ(high, low)
	return low
}
