// Package catalog lists the algorithms for a single pattern by name, and compiles a pattern for any of them.
//
// An [Algorithm] is either scalar, and comes from package classic or from the user, or tuned, and runs on the
// SIMD kernels through package tuned (catalog.go). A [Matcher] is a pattern compiled for one algorithm and
// one [Config] (matcher.go). The Matcher wraps the algorithm to add what it lacks:
//
//   - fold.go makes a scalar algorithm ignore the case of ASCII letters.
//   - foldcase.go makes any algorithm fold Unicode case.
//   - guard.go makes a scalar algorithm take linear time in the worst case.
//
// A [Follower] is a resumable search for a text that arrives a few bytes at a time (follower.go).
package catalog

import (
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/classic"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/tuned"
	"github.com/entromatch/entromatch/wordcmp"
)

// Algorithm describes one search algorithm. A scalar algorithm sets the fields plain and counted, which
// compile a pattern for each of the two values of search.Mode. A tuned algorithm runs on kernels, and sets the
// fields tune and width instead.
type Algorithm struct {
	Name string
	// Bytewise is set if the algorithm compares single bytes, one window after another, so that its
	// comparisons can be traced.
	Bytewise bool

	plain, counted func(pattern []byte) search.Scan
	linear         bool // the algorithm takes linear time in the worst case
	wordBits       int  // the word size in bits that the algorithm needs from the CPU, or 0 for any
	external       bool // the algorithm was made by External

	tune  func(*tuned.Pattern) // sets up the first stage of the search
	width kernel.Width         // the vector width of the kernels
}

// The algorithms. Their names are stored in model files and never change.
var (
	BruteForce = &Algorithm{
		Name: "bf", Bytewise: true,
		plain:   classic.BruteForce[search.Plain],
		counted: classic.BruteForce[search.Counted],
	}
	MorrisPratt = &Algorithm{
		Name: "mp", Bytewise: true, linear: true,
		plain:   classic.MorrisPratt[search.Plain],
		counted: classic.MorrisPratt[search.Counted],
	}
	KnuthMorrisPratt = &Algorithm{
		Name: "kmp", Bytewise: true, linear: true,
		plain:   classic.KnuthMorrisPratt[search.Plain],
		counted: classic.KnuthMorrisPratt[search.Counted],
	}
	ApostolicoCrochemore = &Algorithm{
		Name: "ac", Bytewise: true, linear: true,
		plain:   classic.ApostolicoCrochemore[search.Plain],
		counted: classic.ApostolicoCrochemore[search.Counted],
	}
	BoyerMoore = &Algorithm{
		Name: "bm", Bytewise: true,
		plain:   classic.BoyerMoore[search.Plain],
		counted: classic.BoyerMoore[search.Counted],
	}
	Horspool = &Algorithm{
		Name: "hor", Bytewise: true,
		plain:   classic.Horspool[search.Plain],
		counted: classic.Horspool[search.Counted],
	}
	QuickSearch = &Algorithm{
		Name: "qs", Bytewise: true,
		plain:   classic.QuickSearch[search.Plain],
		counted: classic.QuickSearch[search.Counted],
	}
	BMH2 = &Algorithm{
		Name: "bmh2", Bytewise: true,
		plain:   classic.BMH2[search.Plain],
		counted: classic.BMH2[search.Counted],
	}
	ZhuTakaoka = &Algorithm{
		Name: "zt", Bytewise: true,
		plain:   classic.ZhuTakaoka[search.Plain],
		counted: classic.ZhuTakaoka[search.Counted],
	}
	EFLPM = &Algorithm{
		Name: "eflpm", Bytewise: true,
		plain:   classic.EFLPM[search.Plain],
		counted: classic.EFLPM[search.Counted],
	}

	KarpRabin = NewKarpRabin(defaultBase, defaultModulus)
	DBM       = &Algorithm{
		Name:    "dbm",
		plain:   classic.DBM[search.Plain],
		counted: classic.DBM[search.Counted],
	}
	ShiftOr = &Algorithm{
		Name:    "so",
		plain:   classic.ShiftOr[search.Plain],
		counted: classic.ShiftOr[search.Counted],
	}
	FLPM = &Algorithm{
		Name:    "flpm",
		plain:   classic.FLPM[search.Plain],
		counted: classic.FLPM[search.Counted],
	}
	PAPM32 = &Algorithm{
		Name: "papm32", wordBits: 32,
		plain:   classic.PAPM[search.Plain, classic.Word32],
		counted: classic.PAPM[search.Counted, classic.Word32],
	}
	PAPM64 = &Algorithm{
		Name: "papm64", wordBits: 64,
		plain:   classic.PAPM[search.Plain, classic.Word64],
		counted: classic.PAPM[search.Counted, classic.Word64],
	}
	EPAPM32 = &Algorithm{
		Name: "epapm32", wordBits: 32,
		plain:   classic.EPAPM[search.Plain, classic.Word32],
		counted: classic.EPAPM[search.Counted, classic.Word32],
	}
	EPAPM64 = &Algorithm{
		Name: "epapm64", wordBits: 64,
		plain:   classic.EPAPM[search.Plain, classic.Word64],
		counted: classic.EPAPM[search.Counted, classic.Word64],
	}
	TwoWay = &Algorithm{
		Name: "twoway", linear: true,
		plain:   classic.TwoWay[search.Plain],
		counted: classic.TwoWay[search.Counted],
	}

	SBNDM = &Algorithm{
		Name:    "sbndm",
		plain:   classic.SBNDM[search.Plain],
		counted: classic.SBNDM[search.Counted],
	}
	EBOM = &Algorithm{
		Name:    "ebom",
		plain:   classic.EBOM[search.Plain],
		counted: classic.EBOM[search.Counted],
	}
	HashQ = &Algorithm{
		Name:    "hashq",
		plain:   classic.HashQ[search.Plain],
		counted: classic.HashQ[search.Counted],
	}
	HashChain = &Algorithm{
		Name:    "hashchain",
		plain:   classic.HashChain[search.Plain],
		counted: classic.HashChain[search.Counted],
	}

	Vec64    = &Algorithm{Name: "vec64", width: kernel.Word, tune: tuned.FilterOnly}
	Vec128   = &Algorithm{Name: "vec128", width: kernel.NEON, tune: tuned.FilterOnly}
	Vec256   = &Algorithm{Name: "vec256", width: kernel.AVX2, tune: tuned.FilterOnly}
	Vec512   = &Algorithm{Name: "vec512", width: kernel.AVX512, tune: tuned.FilterOnly}
	VGram128 = &Algorithm{Name: "vgram128", width: kernel.NEON, tune: tuned.SampleWords}
	VGram256 = &Algorithm{Name: "vgram256", width: kernel.AVX2, tune: tuned.SampleWords}
	VGram512 = &Algorithm{Name: "vgram512", width: kernel.AVX512, tune: tuned.SampleWords}
	QGram    = &Algorithm{Name: "qgram", width: kernel.Word, tune: tuned.SampleGrams}
	Masks64  = &Algorithm{Name: "masks64", width: kernel.Word, tune: tuned.MaskSymbols}
	Masks128 = &Algorithm{Name: "masks128", width: kernel.NEON, tune: tuned.MaskSymbols}
	Masks256 = &Algorithm{Name: "masks256", width: kernel.AVX2, tune: tuned.MaskSymbols}
	Masks512 = &Algorithm{Name: "masks512", width: kernel.AVX512, tune: tuned.MaskSymbols}
)

// All lists the built-in algorithms. The order matters: when training finds a tie, the earlier algorithm wins.
var All = []*Algorithm{
	BruteForce, MorrisPratt, KnuthMorrisPratt, ApostolicoCrochemore, BoyerMoore, Horspool, QuickSearch,
	BMH2, KarpRabin, ZhuTakaoka, DBM, ShiftOr, FLPM, EFLPM, PAPM32, PAPM64, EPAPM32, EPAPM64, TwoWay,
	Vec64, Vec128, Vec256, Vec512, VGram256, VGram512, QGram,
	VGram128, Masks64, Masks128, Masks256, Masks512,
	SBNDM, EBOM, HashQ, HashChain,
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

// External returns an Algorithm for a search that is implemented outside this module. The function compile
// serves both plain and counted searches.
func External(name string, compile func(pattern []byte) search.Scan) *Algorithm {
	return &Algorithm{Name: name, external: true, plain: compile, counted: compile}
}

// Native reports whether this CPU natively supports the word size or vector width that a uses.
func (a *Algorithm) Native() bool {
	if a.Tuned() {
		return a.width.Native()
	}
	return a.wordBits <= wordcmp.WordBits()
}

// Tuned reports whether a runs on kernels.
func (a *Algorithm) Tuned() bool { return a.tune != nil }

// WidestFilter returns the SIMD filter with the widest vectors that this CPU supports, or Vec64 if it has none.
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
		return QGram // the stride between its samples is then longer than a vector
	case VGram512.Native():
		return VGram512
	case VGram256.Native():
		return VGram256
	case VGram128.Native():
		return VGram128
	}
	return WidestFilter()
}

// These are the parameters of Karp-Rabin's default hash. The modulus is the largest prime below 2³², so about
// one window in four billion is a false positive.
const defaultBase, defaultModulus = 257, 1<<32 - 5

// NewKarpRabin returns the Karp-Rabin algorithm with the given rolling hash. modulus must not be zero.
func NewKarpRabin(base, modulus uint32) *Algorithm {
	hash := classic.RollingHash{Base: uint64(base), Modulus: uint64(modulus)}
	return &Algorithm{
		Name:    "kr",
		plain:   func(pattern []byte) search.Scan { return classic.KarpRabin[search.Plain](pattern, hash) },
		counted: func(pattern []byte) search.Scan { return classic.KarpRabin[search.Counted](pattern, hash) },
	}
}
