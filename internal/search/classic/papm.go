package classic

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/wordcmp"
)

// The word size is a type parameter. As with search.Mode, the types are arrays of different lengths, so the
// size is a constant in each instantiation.
type (
	word interface{ Word32 | Word64 }
	// Word32 makes an algorithm compare four bytes at a time.
	Word32 = [4]byte
	// Word64 makes an algorithm compare eight bytes at a time.
	Word64 = [8]byte
)

// PAPM (processor-aware pattern matching) lists the windows whose first word
// matches, then verifies the list a word at a time.
//
// Cost: no preprocessing; O(n) memory and O(nm/w) time at worst.
// Source: described in doi:10.1007/s11227-022-04673-3.
//
//go:noinline
func PAPM[M search.Mode, W word](pattern []byte) search.Scan {
	return func(text []byte, r *search.Run) {
		var w W
		var windows []int
		for at := nextFirstWord[M, W](text, 0, pattern, r); at >= 0; at = nextFirstWord[M, W](text, at+1, pattern, r) {
			windows = append(windows, at)
		}
		for _, at := range windows {
			if search.Counts[M]() && r.Tally.Overspent() ||
				sameWords[M, W](text[at:], pattern, len(w), r) && !r.Report(at) {
				return
			}
		}
	}
}

// nextFirstWord returns the first window at or after the offset at whose first word matches, or -1.
func nextFirstWord[M search.Mode, W word](text []byte, at int, pattern []byte, r *search.Run) int {
	var w W
	for ; at <= len(text)-len(pattern) && search.Proceed[M](r); at++ {
		var equal bool
		switch {
		case len(pattern) < len(w):
			equal = samePartWord(text[at:], pattern)
		case len(w) == 4:
			equal = wordcmp.Equal32(text[at:], pattern)
		default:
			equal = wordcmp.Equal64(text[at:], pattern)
		}
		if search.Counts[M]() {
			r.Tally.Compare(equal)
		}
		if equal {
			search.Candidate[M](r)
			return at
		}
	}
	return -1
}

// sameWords reports whether window matches pattern[from:], comparing a word at a time.
func sameWords[M search.Mode, W word](window, pattern []byte, from int, r *search.Run) bool {
	var w W
	equal := true
	for ; equal && from < len(pattern); from += len(w) {
		switch rest := pattern[from:]; {
		case len(rest) < len(w):
			equal = samePartWord(window[from:], rest)
		case len(w) == 4:
			equal = wordcmp.Equal32(window[from:], rest)
		default:
			equal = wordcmp.Equal64(window[from:], rest)
		}
		if search.Counts[M]() {
			r.Tally.Compare(equal)
		}
	}
	return equal
}

// samePartWord reports whether window starts with part, which is shorter than eight bytes. If eight bytes can
// be loaded from both slices, it compares them as one word and ignores the excess bytes.
func samePartWord(window, part []byte) bool {
	if len(window) < 8 || cap(part) < 8 {
		return bytes.HasPrefix(window, part)
	}
	return (kernel.Load64(window)^kernel.Load64(part[:8]))<<(64-8*len(part)) == 0
}
