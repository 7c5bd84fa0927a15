package classic

import "github.com/entromatch/entromatch/internal/search"

// ZhuTakaoka is Boyer-Moore with the bad-character rule on the window's last two
// bytes, which shifts further on small alphabets.
//
// Cost: O(m + σ²) preprocessing for a pattern of σ symbols; O(nm) at worst.
// Source: Zhu and Takaoka, 1987.
//
//go:noinline
func ZhuTakaoka[M search.Mode](pattern []byte) search.Scan {
	if len(pattern) == 1 {
		return BoyerMoore[M](pattern)
	}
	last := len(pattern) - 1
	goodSuffix, pairs := goodSuffixShifts(pattern), newPairShifts(pattern)
	return func(text []byte, r *search.Run) {
		for at := 0; at < len(text)-last && search.Proceed[M](r); {
			stop := search.MatchBackward(text, at, pattern)
			if search.Counts[M]() {
				r.Tally.Backward(at, last, stop)
			}
			if stop < 0 && !r.Report(at) {
				return
			}
			at += max(goodSuffix[max(stop, 0)], *pairs.of(text[at+last-1], text[at+last]))
		}
	}
}

// pairTable maps a pair of bytes to an int. To avoid 65,536 entries, it has a row and a column only for each
// distinct byte of the pattern. All other bytes share row 0 and column 0.
type pairTable struct {
	symbol  [256]uint16 // the row and column of each byte
	symbols int         // the number of rows, and of columns
	entries []int
}

func newPairTable(pattern []byte) *pairTable {
	p := &pairTable{symbols: 1}
	for _, b := range pattern {
		if p.symbol[b] == 0 {
			p.symbol[b] = uint16(p.symbols)
			p.symbols++
		}
	}
	p.entries = make([]int, p.symbols*p.symbols)
	return p
}

// of returns a pointer to the entry for the pair first, second.
func (p *pairTable) of(first, second byte) *int {
	return &p.entries[int(p.symbol[first])*p.symbols+int(p.symbol[second])]
}

// newPairShifts returns the bad-character shift for each pair of bytes that a window can end with.
func newPairShifts(pattern []byte) *pairTable {
	p, m := newPairTable(pattern), len(pattern)
	for i := range p.entries {
		p.entries[i] = m
	}
	for row := range p.symbols {
		p.entries[row*p.symbols+int(p.symbol[pattern[0]])] = m - 1
	}
	for i := 1; i < m-1; i++ {
		*p.of(pattern[i-1], pattern[i]) = m - 1 - i
	}
	return p
}
