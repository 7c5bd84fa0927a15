package searchtest

import (
	"cmp"
	"slices"
)

// Limits says how far a hit may differ from its pattern. Its methods are the reference for approximate
// search: they spell out the definition of a hit, with no regard for speed.
type Limits struct {
	// Matches[p][t] says whether the pattern byte p matches the text byte t. If Matches is nil, only
	// equal bytes match.
	Matches *[256][256]bool
	// Differences is the most mismatches, insertions and deletions that a hit may have in total. Indels
	// is how many of them may be insertions or deletions.
	Differences, Indels int
	// The first Head and the last Tail positions of the pattern must match exactly, with no indel among them.
	Head, Tail int
}

// Stretch is the substring text[Start:End], with the number of differences in the pattern's alignment to
// it. Indels is how many of those Differences are insertions or deletions.
type Stretch struct{ Start, End, Differences, Indels int }

// compare orders stretches from better to worse: by fewer differences, then by fewer indels, then by
// shorter length.
func (s Stretch) compare(other Stretch) int {
	return cmp.Or(s.Differences-other.Differences, s.Indels-other.Indels, s.End-s.Start-(other.End-other.Start))
}

// Hits returns the hits of pattern in text, ordered by their start. A hit is a stretch within the limits
// such that no better stretch has the same start or the same end.
func (l Limits) Hits(pattern, text []byte) (hits []Stretch) {
	var all []Stretch
	bestFrom, bestTo := map[int]Stretch{}, map[int]Stretch{}
	keep := func(best map[int]Stretch, at int, s Stretch) {
		if old, ok := best[at]; !ok || s.compare(old) < 0 {
			best[at] = s
		}
	}
	for start := range len(text) + 1 {
		for _, s := range l.stretchesFrom(pattern, text, start) {
			all = append(all, s)
			keep(bestFrom, s.Start, s)
			keep(bestTo, s.End, s)
		}
	}
	for _, s := range all {
		if bestFrom[s.Start] == s && bestTo[s.End] == s {
			hits = append(hits, s)
		}
	}
	return hits
}

// BestFrom returns the best stretch within the limits that starts at the offset start, and reports
// whether there is one. The stretch need not be a hit.
func (l Limits) BestFrom(pattern, text []byte, start int) (best Stretch, found bool) {
	if all := l.stretchesFrom(pattern, text, start); len(all) > 0 {
		return slices.MinFunc(all, Stretch.compare), true
	}
	return best, false
}

// stretchesFrom returns the stretches within the limits that start at the offset start. It extends every
// partial alignment by one pattern position at a time. Of the alignments with the same end and the same
// number of indels, it keeps only the one with the fewest differences.
func (l Limits) stretchesFrom(pattern, text []byte, start int) []Stretch {
	var buffers [2][16]Stretch
	m, partial, next := len(pattern), append(buffers[0][:0], Stretch{Start: start, End: start}), buffers[1][:0]
	// add extends s by three counts: the bytes of text taken, the differences and the indels. It adds the result
	// to the slice partial, unless the result exceeds the limits.
	add := func(partial []Stretch, s Stretch, taken, differences, indels int) []Stretch {
		s = Stretch{start, s.End + taken, s.Differences + differences, s.Indels + indels}
		if s.End > len(text) || s.Differences > l.Differences || s.Indels > l.Indels {
			return partial
		}
		i := slices.IndexFunc(partial, func(old Stretch) bool { return old.End == s.End && old.Indels == s.Indels })
		if i >= 0 {
			partial[i].Differences = min(partial[i].Differences, s.Differences)
			return partial
		}
		return append(partial, s)
	}
	for i := 0; len(partial) > 0; i++ {
		// First let each alignment skip bytes of the text, except inside the exact head or tail.
		insideExact := i > 0 && i < m && (i < l.Head || i > m-l.Tail)
		for indels := 0; indels < l.Indels && !insideExact; indels++ {
			for _, s := range partial {
				if s.Indels == indels {
					partial = add(partial, s, 1, 1, 1)
				}
			}
		}
		if i == m {
			break
		}
		// Then align pattern[i]: as a match, as a mismatch, or with no byte of the text.
		for _, s := range partial {
			mayDiffer := i >= l.Head && i < m-l.Tail
			if s.End < len(text) && l.match(pattern[i], text[s.End]) {
				next = add(next, s, 1, 0, 0)
			} else if mayDiffer {
				next = add(next, s, 1, 1, 0)
			}
			if mayDiffer && l.Indels > 0 {
				next = add(next, s, 0, 1, 1)
			}
		}
		partial, next = next, partial[:0]
	}
	return append([]Stretch(nil), partial...)
}

func (l Limits) match(want, b byte) bool {
	return l.Matches == nil && want == b || l.Matches != nil && l.Matches[want][b]
}

// Replay applies a CIGAR string to pattern and to the start of text, and returns the stretch that it
// describes. isTrue reports whether the CIGAR is right about every match and mismatch, stays within text,
// and covers the whole pattern. In the CIGAR, = is a match, I a byte of the pattern alone, D a byte of the text
// alone, and any other letter a mismatch.
func (l Limits) Replay(cigar string, pattern, text []byte) (s Stretch, isTrue bool) {
	var moves []rune
	n := 0
	for _, r := range cigar {
		if r >= '0' && r <= '9' {
			n = 10*n + int(r-'0')
		} else {
			moves, n = append(moves, slices.Repeat([]rune{r}, n)...), 0
		}
	}
	for _, move := range moves {
		if move != 'D' && len(pattern) == 0 || move != 'I' && s.End == len(text) {
			return s, false
		}
		if move == 'I' || move == 'D' {
			s.Indels++
		} else if l.match(pattern[0], text[s.End]) != (move == '=') {
			return s, false
		}
		if move != '=' {
			s.Differences++
		}
		if move != 'D' {
			pattern = pattern[1:]
		}
		if move != 'I' {
			s.End++
		}
	}
	return s, len(pattern) == 0
}

// Edited returns a copy of pattern with n random edits. Each edit is a substitution, an insertion or a
// deletion, and new bytes come from the string letters. Edited never deletes the only byte that is left.
func (r Random) Edited(pattern []byte, letters string, n int) []byte {
	pattern = slices.Clone(pattern)
	for range n {
		at, b := r.IntN(len(pattern)), letters[r.IntN(len(letters))]
		switch kind := r.IntN(3); {
		case kind == 0:
			pattern = slices.Insert(pattern, at, b)
		case kind == 1 && len(pattern) > 1:
			pattern = slices.Delete(pattern, at, at+1)
		default:
			pattern[at] = b
		}
	}
	return pattern
}

// Wildcards returns a table for [Limits.Matches]. In a pattern, the IUPAC codes R, Y and N match the
// bases that they stand for, and a dot matches any byte. If the parameter ambiguous is true, the text may
// hold codes too: each code matches itself, and an N in the text matches any letter of the pattern.
func Wildcards(ambiguous bool) *[256][256]bool {
	w := new([256][256]bool)
	for b := range w {
		w[b][b], w['.'][b] = true, true
		w[b]['N'] = ambiguous && b|0x20 >= 'a' && b|0x20 <= 'z' || b == '.'
	}
	for code, bases := range map[byte]string{'R': "AG", 'Y': "CT", 'N': "ACGT"} {
		w[code][code] = ambiguous
		for _, base := range bases {
			w[code][base] = true
		}
	}
	return w
}
