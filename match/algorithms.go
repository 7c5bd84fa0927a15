package match

import (
	"errors"
	"fmt"
	"strings"

	"github.com/entromatch/entromatch/internal/search/catalog"
	"github.com/entromatch/entromatch/wordcmp"
)

// Searcher is a search algorithm. All in this package are safe for concurrent use.
type Searcher interface {
	// Name is the short name that models know the algorithm by.
	Name() string
	// FindAll returns the offset of every occurrence of pattern in text.
	FindAll(text, pattern []byte) []int
	// Compile prepares a copy of pattern for many searches.
	Compile(pattern []byte, opts ...Option) *Pattern
}

// algorithm is a Searcher with a single algorithm.
type algorithm struct{ algorithm *catalog.Algorithm }

func (a algorithm) Name() string { return a.algorithm.Name }

func (a algorithm) FindAll(text, pattern []byte) []int { return a.Compile(pattern).FindAll(text) }

func (a algorithm) Compile(pattern []byte, opts ...Option) *Pattern {
	p := new(Pattern)
	p.inner.Compile(a.algorithm, pattern, gather(opts).Options)
	return p
}

// Algorithms returns every built-in algorithm. All run on any CPU, and count the
// same on each: where the instructions are missing, a portable twin stands in.
func Algorithms() []Searcher {
	all := make([]Searcher, len(catalog.All))
	for i, a := range catalog.All {
		all[i] = algorithm{a}
	}
	return all
}

// ByName returns the built-in algorithm with the given Name.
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

// BruteForce returns "bf", which compares every window, left to right.
func BruteForce() Searcher { return algorithm{catalog.BruteForce} }

// MorrisPratt returns "mp", which shifts by the borders of what has matched.
func MorrisPratt() Searcher { return algorithm{catalog.MorrisPratt} }

// KnuthMorrisPratt returns "kmp", which is Morris-Pratt with strong borders.
func KnuthMorrisPratt() Searcher { return algorithm{catalog.KnuthMorrisPratt} }

// ApostolicoCrochemore returns "ac", which makes at most 1.5 comparisons for each byte of text.
func ApostolicoCrochemore() Searcher { return algorithm{catalog.ApostolicoCrochemore} }

// BoyerMoore returns "bm", which compares right to left, with the bad-character and good-suffix rules.
func BoyerMoore() Searcher { return algorithm{catalog.BoyerMoore} }

// Horspool returns "hor", which shifts by the window's last byte.
func Horspool() Searcher { return algorithm{catalog.Horspool} }

// QuickSearch returns "qs", which shifts by the byte after the window.
func QuickSearch() Searcher { return algorithm{catalog.QuickSearch} }

// BMH2 returns "bmh2", which is Horspool with a second test, of the middle byte.
func BMH2() Searcher { return algorithm{catalog.BMH2} }

// KarpRabin returns "kr", which compares a rolling hash that rarely collides.
func KarpRabin() Searcher { return algorithm{catalog.KarpRabin} }

// ZhuTakaoka returns "zt", which is Boyer-Moore with a bad-character rule on two bytes.
func ZhuTakaoka() Searcher { return algorithm{catalog.ZhuTakaoka} }

// DBM returns "dbm", which is Boyer-Moore on DNA at two bits a base. See also [PackDNA].
func DBM() Searcher { return algorithm{catalog.DBM} }

// ShiftOr returns "so", which tracks all prefixes in the bits of a word.
func ShiftOr() Searcher { return algorithm{catalog.ShiftOr} }

// FLPM returns "flpm", which lists the windows whose first and last bytes match, then verifies them.
func FLPM() Searcher { return algorithm{catalog.FLPM} }

// EFLPM returns "eflpm", which is FLPM in one pass.
func EFLPM() Searcher { return algorithm{catalog.EFLPM} }

// PAPM32 returns "papm32", which lists the windows whose first 32-bit word matches, then verifies them.
func PAPM32() Searcher { return algorithm{catalog.PAPM32} }

// PAPM64 returns "papm64", which is PAPM32 with 64-bit words.
func PAPM64() Searcher { return algorithm{catalog.PAPM64} }

// EPAPM32 returns "epapm32", which is PAPM32 in one pass.
func EPAPM32() Searcher { return algorithm{catalog.EPAPM32} }

// EPAPM64 returns "epapm64", which is PAPM64 in one pass.
func EPAPM64() Searcher { return algorithm{catalog.EPAPM64} }

// TwoWay returns "twoway", which takes linear time and constant memory.
func TwoWay() Searcher { return algorithm{catalog.TwoWay} }

// SBNDM returns "sbndm", which reads a window from the right with a bit for each place where that occurs in the pattern.
func SBNDM() Searcher { return algorithm{catalog.SBNDM} }

// EBOM returns "ebom", which reads a window from the right in a factor oracle.
func EBOM() Searcher { return algorithm{catalog.EBOM} }

// HashQ returns "hashq", which shifts by the hash of the window's last q-gram.
func HashQ() Searcher { return algorithm{catalog.HashQ} }

// HashChain returns "hashchain", which follows a chain of q-gram hashes from the right.
func HashChain() Searcher { return algorithm{catalog.HashChain} }

// Vec64 returns "vec64", which is the vector filter on 64-bit words, for any CPU.
func Vec64() Searcher { return algorithm{catalog.Vec64} }

// Vec128 returns "vec128", which is the vector filter for NEON.
func Vec128() Searcher { return algorithm{catalog.Vec128} }

// Vec256 returns "vec256", which is the vector filter for AVX2.
func Vec256() Searcher { return algorithm{catalog.Vec256} }

// Vec512 returns "vec512", which is the vector filter for AVX-512.
func Vec512() Searcher { return algorithm{catalog.Vec512} }

// VGram128 returns "vgram128", which samples 8-grams in NEON vectors.
func VGram128() Searcher { return algorithm{catalog.VGram128} }

// VGram256 returns "vgram256", which samples 8-grams in AVX2 vectors.
func VGram256() Searcher { return algorithm{catalog.VGram256} }

// VGram512 returns "vgram512", which samples 8-grams in AVX-512 vectors.
func VGram512() Searcher { return algorithm{catalog.VGram512} }

// QGram returns "qgram", which samples q-grams, and skips most of the text for a long pattern.
func QGram() Searcher { return algorithm{catalog.QGram} }

// Masks64 returns "masks64", which steps through a bit mask for each symbol of the pattern, on
// any CPU. It suits low entropy: runs, microsatellites and short motifs.
func Masks64() Searcher { return algorithm{catalog.Masks64} }

// Masks128 returns "masks128", which is Masks64 for NEON.
func Masks128() Searcher { return algorithm{catalog.Masks128} }

// Masks256 returns "masks256", which is Masks64 for AVX2.
func Masks256() Searcher { return algorithm{catalog.Masks256} }

// Masks512 returns "masks512", which is Masks64 for AVX-512.
func Masks512() Searcher { return algorithm{catalog.Masks512} }

// PAPM returns PAPM32 or PAPM64, by this machine's word size.
func PAPM() Searcher { return byWordSize(PAPM32(), PAPM64()) }

// EPAPM returns EPAPM32 or EPAPM64, by this machine's word size.
func EPAPM() Searcher { return byWordSize(EPAPM32(), EPAPM64()) }

func byWordSize(narrow, wide Searcher) Searcher {
	if wordcmp.WordBits() == 32 {
		return narrow
	}
	return wide
}

// KarpRabinWith returns "kr" with the given hash. A small modulus, such as the
// classroom's 101, shows spurious hits; the result is right with any.
func KarpRabinWith(base, modulus uint32) (Searcher, error) {
	if modulus == 0 {
		return nil, errors.New("match: the Karp-Rabin modulus is 0")
	}
	return algorithm{catalog.NewKarpRabin(base, modulus)}, nil
}
