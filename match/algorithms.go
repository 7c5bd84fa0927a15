package match

import (
	"errors"
	"fmt"
	"strings"

	"github.com/entromatch/entromatch/internal/search/catalog"
	"github.com/entromatch/entromatch/wordcmp"
)

// Searcher is a single-pattern search algorithm, such as [BoyerMoore], or an [AdaptiveSearcher] that
// picks among them. Every Searcher in this package is safe for concurrent use.
type Searcher interface {
	// Name returns the short name by which models and [ByName] know the algorithm, such as "bm".
	Name() string
	// FindAll returns the offset of every occurrence of pattern in text.
	FindAll(text, pattern []byte) []int
	// Compile preprocesses a copy of pattern, so that it can be searched for many times.
	Compile(pattern []byte, opts ...Option) *Pattern
}

// algorithm is a Searcher that always uses the same algorithm of the catalog.
type algorithm struct{ algorithm *catalog.Algorithm }

func (a algorithm) Name() string { return a.algorithm.Name }

func (a algorithm) FindAll(text, pattern []byte) []int { return a.Compile(pattern).FindAll(text) }

func (a algorithm) Compile(pattern []byte, opts ...Option) *Pattern {
	p := new(Pattern)
	p.inner.Compile(a.algorithm, pattern, gather(opts).Options)
	return p
}

// Algorithms returns every built-in algorithm. Each one runs on any CPU, and reports the same [Stats] on
// every CPU. Where the SIMD instructions of an algorithm are missing, portable code does the same work.
func Algorithms() []Searcher {
	all := make([]Searcher, len(catalog.All))
	for i, a := range catalog.All {
		all[i] = algorithm{a}
	}
	return all
}

// ByName returns the built-in algorithm with the given name, such as "kmp". For an unknown name it
// returns an error that lists the known ones.
func ByName(name string) (Searcher, error) {
	if found := catalog.ByName(name); found != nil {
		return algorithm{found}, nil
	}
	names := make([]string, len(catalog.All))
	for i, a := range catalog.All {
		names[i] = a.Name
	}
	return nil, fmt.Errorf("match: unknown algorithm %q, want one of %s", name, strings.Join(names, ", "))
}

// BruteForce returns the naive algorithm, "bf". It compares every window with the pattern, left to right. A
// window is the bytes of the text that a hit at one offset would cover.
func BruteForce() Searcher { return algorithm{catalog.BruteForce} }

// MorrisPratt returns the Morris-Pratt algorithm, "mp". It shifts by the longest border of the prefix
// that has matched. A border is a proper prefix that is also a suffix.
func MorrisPratt() Searcher { return algorithm{catalog.MorrisPratt} }

// KnuthMorrisPratt returns the Knuth-Morris-Pratt (KMP) algorithm, "kmp". It is [MorrisPratt] with strong
// borders: it skips the borders that would fail on the same text byte again.
func KnuthMorrisPratt() Searcher { return algorithm{catalog.KnuthMorrisPratt} }

// ApostolicoCrochemore returns the Apostolico-Crochemore algorithm, "ac". It is a variant of
// [KnuthMorrisPratt] that makes at most 1.5 comparisons for each byte of text.
func ApostolicoCrochemore() Searcher { return algorithm{catalog.ApostolicoCrochemore} }

// BoyerMoore returns the Boyer-Moore algorithm, "bm". It compares each window right to left, and shifts
// by the bad-character and good-suffix rules.
func BoyerMoore() Searcher { return algorithm{catalog.BoyerMoore} }

// Horspool returns the Boyer-Moore-Horspool algorithm, "hor". It looks up each shift by the window's last
// byte.
func Horspool() Searcher { return algorithm{catalog.Horspool} }

// QuickSearch returns Sunday's Quick Search algorithm, "qs". It looks up each shift by the byte just
// after the window.
func QuickSearch() Searcher { return algorithm{catalog.QuickSearch} }

// BMH2 returns the algorithm "bmh2". It is [Horspool], but tests the window's middle byte second, before
// the rest.
func BMH2() Searcher { return algorithm{catalog.BMH2} }

// KarpRabin returns the Karp-Rabin (or Rabin-Karp) algorithm, "kr". It compares a rolling hash of each
// window with the pattern's hash, and verifies the windows that agree. Its hash rarely collides. To
// choose the hash, use [KarpRabinWith].
func KarpRabin() Searcher { return algorithm{catalog.KarpRabin} }

// ZhuTakaoka returns the Zhu-Takaoka algorithm, "zt". It is [BoyerMoore] with a bad-character rule on two
// bytes.
func ZhuTakaoka() Searcher { return algorithm{catalog.ZhuTakaoka} }

// DBM returns the algorithm "dbm". It is Boyer-Moore on DNA that is packed to two bits a base. To pack a
// text once for many searches, use [PackDNA].
func DBM() Searcher { return algorithm{catalog.DBM} }

// ShiftOr returns the bit-parallel Shift-Or (bitap) algorithm, "so". It tracks which prefixes of the
// pattern match in the bits of a machine word.
func ShiftOr() Searcher { return algorithm{catalog.ShiftOr} }

// FLPM returns the algorithm "flpm". Its first pass lists the windows whose first and last bytes match,
// and its second pass verifies them.
func FLPM() Searcher { return algorithm{catalog.FLPM} }

// EFLPM returns the algorithm "eflpm". It is [FLPM] in a single pass.
func EFLPM() Searcher { return algorithm{catalog.EFLPM} }

// PAPM32 returns the algorithm "papm32". Its first pass lists the windows whose first 32-bit word
// matches, and its second pass verifies them word by word.
func PAPM32() Searcher { return algorithm{catalog.PAPM32} }

// PAPM64 returns the algorithm "papm64". It is [PAPM32] with 64-bit words.
func PAPM64() Searcher { return algorithm{catalog.PAPM64} }

// EPAPM32 returns the algorithm "epapm32". It is [PAPM32] in a single pass.
func EPAPM32() Searcher { return algorithm{catalog.EPAPM32} }

// EPAPM64 returns the algorithm "epapm64". It is [PAPM64] in a single pass.
func EPAPM64() Searcher { return algorithm{catalog.EPAPM64} }

// TwoWay returns the Two-Way algorithm of Crochemore and Perrin, "twoway". It takes linear time and
// constant memory.
func TwoWay() Searcher { return algorithm{catalog.TwoWay} }

// SBNDM returns the Simplified Backward Nondeterministic DAWG Matching algorithm, "sbndm". It reads each
// window right to left, and keeps a bit for each place in the pattern where the bytes read so far occur.
func SBNDM() Searcher { return algorithm{catalog.SBNDM} }

// EBOM returns the Extended Backward Oracle Matching algorithm, "ebom". It reads each window right to
// left, through the pattern's factor oracle.
func EBOM() Searcher { return algorithm{catalog.EBOM} }

// HashQ returns Lecroq's algorithm "hashq". It looks up each shift by the hash of the window's last q-gram,
// that is, its last q bytes.
func HashQ() Searcher { return algorithm{catalog.HashQ} }

// HashChain returns the Hash Chain algorithm, "hashchain". It reads the q-grams of each window right to
// left, for as long as the pattern links each q-gram's hash to the next.
func HashChain() Searcher { return algorithm{catalog.HashChain} }

// Vec64 returns the vector filter on 64-bit words, "vec64", which needs no SIMD. A vector filter tests a
// few positions of the pattern in many windows at once, and verifies the windows that pass.
func Vec64() Searcher { return algorithm{catalog.Vec64} }

// Vec128 returns "vec128", which is the vector filter of [Vec64] with 128-bit SIMD (NEON).
func Vec128() Searcher { return algorithm{catalog.Vec128} }

// Vec256 returns "vec256", which is the vector filter of [Vec64] with 256-bit SIMD (AVX2).
func Vec256() Searcher { return algorithm{catalog.Vec256} }

// Vec512 returns "vec512", which is the vector filter of [Vec64] with 512-bit SIMD (AVX-512).
func Vec512() Searcher { return algorithm{catalog.Vec512} }

// VGram128 returns the algorithm "vgram128", which uses 128-bit SIMD (NEON). It looks up each 8-byte word
// of a vector of text among eight of the pattern's 8-grams, and verifies the windows where one is found.
func VGram128() Searcher { return algorithm{catalog.VGram128} }

// VGram256 returns "vgram256", which is [VGram128] with 256-bit SIMD (AVX2).
func VGram256() Searcher { return algorithm{catalog.VGram256} }

// VGram512 returns "vgram512", which is [VGram128] with 512-bit SIMD (AVX-512).
func VGram512() Searcher { return algorithm{catalog.VGram512} }

// QGram returns the algorithm "qgram". It samples one q-gram of the text at regular intervals, and looks
// it up among the pattern's q-grams. For a long pattern, it skips most of the text.
func QGram() Searcher { return algorithm{catalog.QGram} }

// Masks64 returns the algorithm "masks64", which needs no SIMD. It compares a block of text once with
// each distinct byte of the pattern, and keeps the results as bit masks. It then combines the masks, one
// pattern position at a time. It suits low-complexity patterns: runs, microsatellites and short motifs.
func Masks64() Searcher { return algorithm{catalog.Masks64} }

// Masks128 returns "masks128", which is [Masks64] with 128-bit SIMD (NEON).
func Masks128() Searcher { return algorithm{catalog.Masks128} }

// Masks256 returns "masks256", which is [Masks64] with 256-bit SIMD (AVX2).
func Masks256() Searcher { return algorithm{catalog.Masks256} }

// Masks512 returns "masks512", which is [Masks64] with 512-bit SIMD (AVX-512).
func Masks512() Searcher { return algorithm{catalog.Masks512} }

// PAPM returns [PAPM32] on a 32-bit machine, and [PAPM64] on a 64-bit machine.
func PAPM() Searcher { return byWordSize(PAPM32(), PAPM64()) }

// EPAPM returns [EPAPM32] on a 32-bit machine, and [EPAPM64] on a 64-bit machine.
func EPAPM() Searcher { return byWordSize(EPAPM32(), EPAPM64()) }

func byWordSize(narrow, wide Searcher) Searcher {
	if wordcmp.WordBits() == 32 {
		return narrow
	}
	return wide
}

// KarpRabinWith returns [KarpRabin] with the given base and modulus for its rolling hash, or an error if
// modulus is 0. A small modulus, such as the textbook 101, makes hashes collide, which [Stats] counts as
// SpuriousHits. The offsets found are correct with any hash.
func KarpRabinWith(base, modulus uint32) (Searcher, error) {
	if modulus == 0 {
		return nil, errors.New("match: the Karp-Rabin modulus is 0")
	}
	return algorithm{catalog.NewKarpRabin(base, modulus)}, nil
}
