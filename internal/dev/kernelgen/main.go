// Command kernelgen writes the amd64 assembly of package kernel, or with -pkg split that of package split.
package main

import (
	"flag"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// prefetchDistance is two pages, which also hides the TLB miss on the next page.
const prefetchDistance = 8192

func main() {
	flag.Parse()
	ConstraintExpr("!purego")
	if flag.Lookup("pkg").Value.String() == "split" { // a flag of avo's
		joinLinesAVX512()
		joinLinesAVX2()
		splitReads(avx512)
		splitReads(avx2)
	} else {
		searchKernels()
	}
	Generate()
}

func searchKernels() {
	byteIndexes := countingTable("byteIndexes", 128, 1, func(i int) Constant { return U8(i) })
	filterAVX512(byteIndexes)
	filterAVX2()
	findAVX2("FindFirst", firstHit)
	findAVX2("FindCount", countHits)
	findAVX2("FindLast", lastHit)
	findOnceAVX2()
	wordsAVX512()
	wordsAVX2()
	sampleBMI2()
	sampleAVX512()
	classifyAVX512(byteIndexes)
	classifyAVX2()
	firstAllowedAVX2()
	firstGramBMI2()
	siftKeysAVX2(byteIndexes)
	wordBytesAVX2()
	siftAVX2()
	occupiedAVX512()
	occupiedAVX2()
	expandAVX512(byteIndexes)
	alignOneEdit()
	prefetch()
	for _, t := range []tier{avx512, avx2} {
		fillRows(t)
		sweep(t)
		tolerate(t)
		align(t)
		unstripe(t)
		pack(t)
	}
}

func countingTable(name string, entries, size int, entry func(int) Constant) Mem {
	table := GLOBL(name, RODATA|NOPTR)
	for i := range entries {
		DATA(i*size, entry(i))
	}
	return table
}

func pointerParam(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }

func sliceParam(name string) Mem { return Mem{Base: Load(Param(name).Base(), GP64())} }

func field(base Mem, offset uintptr) Mem { return base.Offset(int(offset)) }

func zeroed() Register {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func copyOf(r Op) GPVirtual {
	c := GP64()
	MOVQ(r, c)
	return c
}

func constant(n int32) Register {
	r := GP64()
	MOVQ(I32(n), r)
	return r
}

// advanceUntil ends a loop: it moves pointer on by step, and goes back to label while that is below end.
func advanceUntil(pointer Mem, step Constant, end Register, label string) {
	ADDQ(step, pointer.Base)
	CMPQ(pointer.Base, end)
	JB(LabelRef(label))
}

// leave returns from a kernel that has used vectors.
func leave(results ...Register) {
	VZEROUPPER()
	for i, result := range results {
		Store(result, ReturnIndex(i))
	}
	RET()
}

// repeated returns a vector with b in every byte.
func repeated(b byte, vector func() VecVirtual) VecVirtual {
	scalar, v := GP32(), vector()
	MOVL(U32(b), scalar)
	VMOVD(scalar, v.AsX())
	VPBROADCASTB(v.AsX(), v)
	return v
}

// maskWriter stores masks one after another and counts their set bits.
type maskWriter struct {
	next   Mem
	passed Register
}

func newMaskWriter() maskWriter { return maskWriter{sliceParam("masks"), zeroed()} }

// end returns the address just past the masks.
func (w maskWriter) end() Register {
	end := Load(Param("masks").Len(), GP64())
	LEAQ(w.next.Idx(end, 8), end)
	return end
}

func (w maskWriter) write(mask Register) {
	MOVQ(mask, w.next)
	POPCNTQ(mask, mask)
	ADDQ(mask, w.passed)
	ADDQ(U8(8), w.next.Base)
}

func (w maskWriter) repeatUntil(end Register, label string) {
	CMPQ(w.next.Base, end)
	JB(LabelRef(label))
}

func (w maskWriter) finish() { leave(w.passed) }
