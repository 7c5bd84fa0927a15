// Package replace puts other bytes in the place of a set's hits: in a text in memory (replace.go, and bytes.go
// for patterns of one byte), or in all that is written to a writer (writer.go).
package replace

import (
	"slices"

	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// Append appends text to dst, with each disjoint hit replaced by with[pattern]. It leaves the capacity beyond the result alone.
// b is nil, or has the same patterns as s.
func Append(s *multi.Set, b *Bytes, dst, text []byte, with [][]byte) []byte {
	if b != nil {
		return appendBytes(b, dst, text, b.index(text), with)
	}
	done := 0 // the text before this is in dst
	s.SearchDisjoint(multi.Whole(text), func(start int, hits []multi.Hit) bool {
		last := hits[len(hits)-1]
		size := start + last.Offset() + s.Length(last.Pattern()) - done + growth(s, hits, with)
		dst = grow.Double(dst, size)
		// appendReplaced may scribble on all the capacity it gets, so it gets only what it will fill.
		end := len(dst) + size
		_, done = appendReplaced(s, dst[:len(dst):end], text, done, start, hits, with)
		dst = dst[:end]
		return true
	})
	return append(dst, text[done:]...)
}

// growth returns by how many bytes replacing the hits lengthens a text.
func growth[T string | []byte](s *multi.Set, hits []multi.Hit, with []T) (grown int) {
	for _, hit := range hits {
		grown += len(with[hit.Pattern()]) - s.Length(hit.Pattern())
	}
	return grown
}

// All returns text with each disjoint hit replaced by with[pattern]. If there is no hit, it returns nil and false.
// b is nil, or has the same patterns as s.
func All[T string | []byte](s *multi.Set, b *Bytes, text []byte, with []T) (result []byte, changed bool) {
	if b == nil {
		return allByEngines(s, text, with)
	}
	first := b.index(text)
	if first < 0 {
		return nil, false
	}
	if !slices.ContainsFunc(with, func(word T) bool { return len(word) != 1 }) {
		return translated(b, text, first, with), true
	}
	return appendBytes(b, make([]byte, 0, guessSize(b, text, first, with)), text, first, with), true
}

func allByEngines[T string | []byte](s *multi.Set, text []byte, with []T) (result []byte, changed bool) {
	done := 0 // the text before this is in result
	s.SearchDisjoint(multi.Whole(text), func(start int, hits []multi.Hit) bool {
		size := len(result) + len(text) - done + growth(s, hits, with) // of the whole result, if no more hits follow these
		if size > cap(result) || !changed {
			room := spareRoom(size-len(text), start+hits[len(hits)-1].Offset(), len(text))
			result, changed = append(make([]byte, 0, size+max(room, len(result)/2)), result...), true
		}
		result, done = appendReplaced(s, result, text, done, start, hits, with)
		return true
	})
	if !changed {
		return nil, false
	}
	return append(result, text[done:]...), true
}

// spareRoom guesses how much the rest of a text will grow, if its first searched bytes have by grown.
func spareRoom(grown, searched, length int) int {
	const margin = 1.5
	guess := margin * float64(max(grown, 0)) * float64(length-searched) / float64(searched+1)
	return int(min(guess, float64(length/2))) // the hits may thin out
}

// appendReplaced appends the text from done to the end of the last hit, and returns that end.
// It copies short stretches by moves of a fixed size: append branches on the size, which the CPU cannot predict.
func appendReplaced[T string | []byte](s *multi.Set, dst, text []byte, done, start int, hits []multi.Hit, with []T) ([]byte, int) {
	const short = 32
	for _, hit := range hits {
		at := start + hit.Offset()
		if n := len(dst); at-done <= short && len(text)-done >= short && cap(dst)-n >= short {
			gap := [short]byte(text[done:])
			*(*[short]byte)(dst[n : n+short]) = gap
			dst = dst[:n+at-done]
		} else {
			dst = append(dst, text[done:at]...)
		}
		if word, n := with[hit.Pattern()], len(dst); len(word) >= 4 && len(word) <= 16 && cap(dst)-n >= len(word) {
			// Four moves of four bytes, which may overlap, cover any of these lengths.
			dst = dst[:n+len(word)]
			to, last := dst[n:], len(word)-4
			second := min(4, last)
			third := last - second
			copy(to[:4], word[:4])
			copy(to[second:second+4], word[second:second+4])
			copy(to[third:third+4], word[third:third+4])
			copy(to[last:last+4], word[last:last+4])
		} else {
			dst = append(dst, word...)
		}
		done = at + s.Length(hit.Pattern())
	}
	return dst, done
}
