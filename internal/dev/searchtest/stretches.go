package searchtest

import (
	"cmp"
	"slices"
)

// Limits say how far a hit may differ from its pattern. Their methods spell the definition
// of a hit out, with no regard for speed.
type Limits struct {
	// Matches says at [p][t] whether the pattern byte p matches the text byte t. If it is nil, equal bytes do.
	Matches             *[256][256]bool
	Differences, Indels int
	// So many positions at the pattern's start and end match in one piece.
	Head, Tail int
}

// Stretch is text[Start:End], and the cost of aligning a pattern to it.
type Stretch struct{ Start, End, Differences, Indels int }

func (s Stretch) compare(other Stretch) int {
	return cmp.Or(s.Differences-other.Differences, s.Indels-other.Indels, s.End-s.Start-(other.End-other.Start))
}

// Hits returns, by start, the stretches within the limits for which no better one has the same start or end.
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

// BestFrom returns the best stretch within the limits that starts at an offset, whether or not it is a hit.
func (l Limits) BestFrom(pattern, text []byte, start int) (best Stretch, found bool) {
	if all := l.stretchesFrom(pattern, text, start); len(all) > 0 {
		return slices.MinFunc(all, Stretch.compare), true
	}
	return best, false
}

// stretchesFrom follows every alignment within the limits, a position of the pattern at a time.
func (l Limits) stretchesFrom(pattern, text []byte, start int) []Stretch {
	var buffers [2][16]Stretch
	m, ways, next := len(pattern), append(buffers[0][:0], Stretch{Start: start, End: start}), buffers[1][:0]
	add := func(ways []Stretch, s Stretch, taken, differences, indels int) []Stretch {
		s = Stretch{start, s.End + taken, s.Differences + differences, s.Indels + indels}
		if s.End > len(text) || s.Differences > l.Differences || s.Indels > l.Indels {
			return ways
		}
		if i := slices.IndexFunc(ways, func(old Stretch) bool { return old.End == s.End && old.Indels == s.Indels }); i >= 0 {
			ways[i].Differences = min(ways[i].Differences, s.Differences)
			return ways
		}
		return append(ways, s)
	}
	for i := 0; len(ways) > 0; i++ {
		insideExact := i > 0 && i < m && (i < l.Head || i > m-l.Tail)
		for indels := 0; indels < l.Indels && !insideExact; indels++ {
			for _, s := range ways {
				if s.Indels == indels {
					ways = add(ways, s, 1, 1, 1)
				}
			}
		}
		if i == m {
			break
		}
		for _, s := range ways {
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
		ways, next = next, ways[:0]
	}
	return append([]Stretch(nil), ways...)
}

func (l Limits) match(want, b byte) bool {
	return l.Matches == nil && want == b || l.Matches != nil && l.Matches[want][b]
}

// Replay returns the stretch that a CIGAR describes at the start of text, if it is true to both and covers the pattern.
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

// Edited returns a copy of pattern with n substitutions, insertions and deletions. It is never empty.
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

// Wildcards lets R, Y and N stand for bases, and a dot for any byte. In an ambiguous text, N matches any letter.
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
