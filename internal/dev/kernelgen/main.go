// Command kernelgen writes the amd64 assembly of package kernel, or with -pkg split that of package split.
// Run it with go generate in those packages.
//
// It is built on avo. A call such as MOVQ or Label emits that instruction or label, and GP64, YMM and ZMM
// return virtual registers, which avo allocates. So Go's loops and conditions run while generating, and
// only emitted jumps run in the kernel. Where a comment says that a helper jumps, loads or returns from the
// kernel, it describes the code that the helper emits.
//
// Each kernel has a function here, mostly of the same name and in a file named like the one that documents
// the kernel in package kernel or split. Variables whose names end in Layout exist only to give
// unsafe.Offsetof the fields of those packages' types. This file and tier.go hold the shared helpers.
package main

import (
	"flag"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// prefetchDistance is how many bytes ahead the kernels prefetch the text. It is two pages, which also hides
// the TLB miss on the next page.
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

// searchKernels emits all the kernels of package kernel.
func searchKernels() {
	// byteIndexes has the bytes 0 to 127. A load from offset i gives a permutation that shifts by i bytes.
	byteIndexes := dataTable("byteIndexes", 128, 1, func(i int) Constant { return U8(i) })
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

// dataTable emits a read-only table whose element i is entry(i), and returns its address. The parameter
// size is an element's size in bytes.
func dataTable(name string, entries, size int, entry func(int) Constant) Mem {
	table := GLOBL(name, RODATA|NOPTR)
	for i := range entries {
		DATA(i*size, entry(i))
	}
	return table
}

// pointerParam loads a pointer parameter into a new register, and returns the memory that it points to.
func pointerParam(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }

// sliceParam loads the address of a slice parameter's first element into a new register. Each call emits
// another load.
func sliceParam(name string) Mem { return Mem{Base: Load(Param(name).Base(), GP64())} }

func field(base Mem, offset uintptr) Mem { return base.Offset(int(offset)) }

// zeroed returns a new register that holds 0.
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

// constant returns a new register that holds n.
func constant(n int32) Register {
	r := GP64()
	MOVQ(I32(n), r)
	return r
}

// advanceUntil ends a loop: it adds step to pointer, and jumps back to label while pointer is below end.
func advanceUntil(pointer Mem, step Constant, end Register, label string) {
	ADDQ(step, pointer.Base)
	CMPQ(pointer.Base, end)
	JB(LabelRef(label))
}

// leave stores the results and returns from a kernel that has used vectors, and so needs VZEROUPPER.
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

// maskWriter stores masks one after another and counts their set bits. A mask is a word with a bit for each
// of 64 windows or samples. Package kernel's documentation defines these terms.
type maskWriter struct {
	next   Mem      // where the next mask goes
	passed Register // the number of set bits so far
}

func newMaskWriter() maskWriter { return maskWriter{sliceParam("masks"), zeroed()} }

// end returns the address just past the masks. It must be called before the first write.
func (w maskWriter) end() Register {
	end := Load(Param("masks").Len(), GP64())
	LEAQ(w.next.Idx(end, 8), end)
	return end
}

// write stores a mask and counts its set bits. It overwrites the register mask.
func (w maskWriter) write(mask Register) {
	MOVQ(mask, w.next)
	POPCNTQ(mask, mask)
	ADDQ(mask, w.passed)
	ADDQ(U8(8), w.next.Base)
}

// repeatUntil jumps back to label until all masks before end are written.
func (w maskWriter) repeatUntil(end Register, label string) {
	CMPQ(w.next.Base, end)
	JB(LabelRef(label))
}

// finish returns the number of set bits from the kernel.
func (w maskWriter) finish() { leave(w.passed) }
