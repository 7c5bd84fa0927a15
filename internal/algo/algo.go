// Package algo implements the search algorithms, one to a file.
//
// A scalar algorithm is a function from a pattern to a [Scan]. It is written
// once, over a type parameter that says whether it counts; the compiler emits
// the plain version without the counting. These functions are marked go:noinline
// because a closure that is copied by inlining has nothing inlined into it.
package algo

import (
	"github.com/entromatch/entromatch/internal/kernel"
	"github.com/entromatch/entromatch/wordcmp"
)

// Scan reports every occurrence of one pattern in text to r, in ascending
// order. The pattern is not empty and not longer than the text.
type Scan func(text []byte, r *Run)

// Algorithm describes one algorithm. It has either plain and counted, or tune.
type Algorithm struct {
	Name string
	// Bytewise algorithms compare single bytes in one pass, and can be traced.
	Bytewise bool

	plain, counted func(pattern []byte) Scan
	linear         bool // in the worst case
	wordBits       int
	external       bool

	tune  func(t *tuned)
	width kernel.Width
}

// The algorithms. Their names are stored in model files and never change.
var (
	BruteForce           = &Algorithm{Name: "bf", Bytewise: true, plain: bruteForce[plain], counted: bruteForce[counted]}
	MorrisPratt          = &Algorithm{Name: "mp", Bytewise: true, linear: true, plain: morrisPratt[plain], counted: morrisPratt[counted]}
	KnuthMorrisPratt     = &Algorithm{Name: "kmp", Bytewise: true, linear: true, plain: knuthMorrisPratt[plain], counted: knuthMorrisPratt[counted]}
	ApostolicoCrochemore = &Algorithm{Name: "ac", Bytewise: true, linear: true, plain: apostolicoCrochemore[plain], counted: apostolicoCrochemore[counted]}
	BoyerMoore           = &Algorithm{Name: "bm", Bytewise: true, plain: boyerMoore[plain], counted: boyerMoore[counted]}
	Horspool             = &Algorithm{Name: "hor", Bytewise: true, plain: horspool[plain], counted: horspool[counted]}
	QuickSearch          = &Algorithm{Name: "qs", Bytewise: true, plain: quickSearch[plain], counted: quickSearch[counted]}
	BMH2                 = &Algorithm{Name: "bmh2", Bytewise: true, plain: bmh2[plain], counted: bmh2[counted]}
	ZhuTakaoka           = &Algorithm{Name: "zt", Bytewise: true, plain: zhuTakaoka[plain], counted: zhuTakaoka[counted]}
	EFLPM                = &Algorithm{Name: "eflpm", Bytewise: true, plain: eflpm[plain], counted: eflpm[counted]}

	KarpRabin = NewKarpRabin(defaultBase, defaultModulus)
	DBM       = &Algorithm{Name: "dbm", plain: dbm[plain], counted: dbm[counted]}
	ShiftOr   = &Algorithm{Name: "so", plain: shiftOr[plain], counted: shiftOr[counted]}
	FLPM      = &Algorithm{Name: "flpm", plain: flpm[plain], counted: flpm[counted]}
	PAPM32    = &Algorithm{Name: "papm32", wordBits: 32, plain: papm[plain, word32], counted: papm[counted, word32]}
	PAPM64    = &Algorithm{Name: "papm64", wordBits: 64, plain: papm[plain, word64], counted: papm[counted, word64]}
	EPAPM32   = &Algorithm{Name: "epapm32", wordBits: 32, plain: epapm[plain, word32], counted: epapm[counted, word32]}
	EPAPM64   = &Algorithm{Name: "epapm64", wordBits: 64, plain: epapm[plain, word64], counted: epapm[counted, word64]}
	TwoWay    = &Algorithm{Name: "twoway", linear: true, plain: twoWay[plain], counted: twoWay[counted]}

	Vec64    = &Algorithm{Name: "vec64", width: kernel.Word, tune: filterOnly}
	Vec128   = &Algorithm{Name: "vec128", width: kernel.NEON, tune: filterOnly}
	Vec256   = &Algorithm{Name: "vec256", width: kernel.AVX2, tune: filterOnly}
	Vec512   = &Algorithm{Name: "vec512", width: kernel.AVX512, tune: filterOnly}
	VGram256 = &Algorithm{Name: "vgram256", width: kernel.AVX2, tune: sampleWords}
	VGram512 = &Algorithm{Name: "vgram512", width: kernel.AVX512, tune: sampleWords}
	QGram    = &Algorithm{Name: "qgram", width: kernel.Word, tune: sampleGrams}
)

// All lists the algorithms, the classic ones first.
var All = []*Algorithm{
	BruteForce, MorrisPratt, KnuthMorrisPratt, ApostolicoCrochemore, BoyerMoore, Horspool, QuickSearch,
	BMH2, KarpRabin, ZhuTakaoka, DBM, ShiftOr, FLPM, EFLPM, PAPM32, PAPM64, EPAPM32, EPAPM64, TwoWay,
	Vec64, Vec128, Vec256, Vec512, VGram256, VGram512, QGram,
}

var byName = func() map[string]*Algorithm {
	index := make(map[string]*Algorithm, len(All))
	for _, a := range All {
		index[a.Name] = a
	}
	return index
}()

// ByName returns the algorithm of that name, or nil.
func ByName(name string) *Algorithm { return byName[name] }

// External describes an algorithm written outside this module.
func External(name string, compile func(pattern []byte) Scan) *Algorithm {
	return &Algorithm{Name: name, external: true, plain: compile, counted: compile}
}

// Native reports whether this CPU has the words or vectors that a compares.
func (a *Algorithm) Native() bool {
	if a.Tuned() {
		return a.width.Native()
	}
	return a.wordBits <= wordcmp.WordBits()
}

// Tuned reports whether a is a filter or a sampler, which run on kernels.
func (a *Algorithm) Tuned() bool { return a.tune != nil }

// WidestFilter returns the vector filter that suits this CPU.
func WidestFilter() *Algorithm {
	for _, a := range []*Algorithm{Vec512, Vec256, Vec128} {
		if a.Native() {
			return a
		}
	}
	return Vec64
}

// KernelFor returns the algorithm that suits a pattern of this length on this CPU,
// for callers that have no model.
func KernelFor(length int) *Algorithm {
	switch {
	case length > kernel.Widest.Bytes()+8:
		return QGram
	case VGram512.Native():
		return VGram512
	case VGram256.Native():
		return VGram256
	}
	return WidestFilter()
}
