package algo

import (
	"bytes"

	"github.com/entromatch/entromatch/internal/kernel"
	"github.com/entromatch/entromatch/wordcmp"
)

// As with a mode, the length of a word is a constant in each instantiation.
type (
	word   interface{ word32 | word64 }
	word32 = [4]byte
	word64 = [8]byte
)

// papm, processor-aware pattern matching, lists the windows whose first word
// matches, then verifies the list a word at a time.
//
// Cost: no preprocessing; O(n) memory and O(nm/w) time at worst.
// Source: described in doi:10.1007/s11227-022-04673-3.
//
//go:noinline
func papm[M mode, W word](pattern []byte) Scan {
	return func(text []byte, r *Run) {
		var w W
		var windows []int
		for at := nextFirstWord[M, W](text, 0, pattern, r); at >= 0; at = nextFirstWord[M, W](text, at+1, pattern, r) {
			windows = append(windows, at)
		}
		for _, at := range windows {
			if counts[M]() && r.Tally.overspent() || sameWords[M, W](text[at:], pattern, len(w), r) && !r.Report(at) {
				return
			}
		}
	}
}

// nextFirstWord returns the first window from at on whose first word matches, or -1.
func nextFirstWord[M mode, W word](text []byte, at int, pattern []byte, r *Run) int {
	var w W
	for ; at <= len(text)-len(pattern) && proceed[M](r); at++ {
		var equal bool
		switch {
		case len(pattern) < len(w):
			equal = samePartWord(text[at:], pattern)
		case len(w) == 4:
			equal = wordcmp.Equal32(text[at:], pattern)
		default:
			equal = wordcmp.Equal64(text[at:], pattern)
		}
		if counts[M]() {
			r.Tally.Compare(equal)
		}
		if equal {
			candidate[M](r)
			return at
		}
	}
	return -1
}

// sameWords compares pattern[from:] with the window a word at a time.
func sameWords[M mode, W word](window, pattern []byte, from int, r *Run) bool {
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
		if counts[M]() {
			r.Tally.Compare(equal)
		}
	}
	return equal
}

// samePartWord compares fewer than eight bytes as one masked word, where the
// memory behind both allows it.
func samePartWord(window, part []byte) bool {
	if len(window) < 8 || cap(part) < 8 {
		return bytes.HasPrefix(window, part)
	}
	return (kernel.Load64(window)^kernel.Load64(part[:8]))<<(64-8*len(part)) == 0
}
