// Package replace substitutes other bytes for the hits of a set of patterns.
//
// [All] and [Append] work on a text in memory (replace.go). They have a fast path, [Bytes], for sets whose
// patterns are single bytes (bytes.go). [NewReplacer] and [NewRedactor] work on a stream of writes (writer.go),
// and use an Aho-Corasick automaton for the end of each write, where a hit may be incomplete (tail.go).
//
// Except in a redactor, the hits that are replaced are the disjoint hits of [multi.Set.SearchDisjoint]: the
// leftmost, longest hit, and then the same again after its end.
package replace

import (
	"slices"

	"github.com/entromatch/entromatch/internal/grow"
	"github.com/entromatch/entromatch/internal/search/multi"
)

// Append appends text to dst, with each disjoint hit of pattern i replaced by with[i]. It does not write to dst's
// capacity beyond the end of the result. b is either nil or the result of CompileBytes for the patterns of s.
func Append(s *multi.Set, b *Bytes, dst, text []byte, with [][]byte) []byte {
	if b != nil {
		return appendBytes(b, dst, text, b.index(text), with)
	}
	done := 0 // text[:done] has been processed into dst
	s.SearchDisjoint(multi.Whole(text), func(start int, hits []multi.Hit) bool {
		last := hits[len(hits)-1]
		size := start + last.Offset() + s.Length(last.Pattern()) - done + growth(s, hits, with)
		dst = grow.Double(dst, size)
		// appendReplaced may overwrite any of the capacity that it is given, so limit the capacity to the
		// bytes that it will fill.
		end := len(dst) + size
		_, done = appendReplaced(s, dst[:len(dst):end], text, done, start, hits, with)
		dst = dst[:end]
		return true
	})
	return append(dst, text[done:]...)
}

// growth returns how many bytes longer a text becomes when hits are replaced. The result may be negative.
func growth[T string | []byte](s *multi.Set, hits []multi.Hit, with []T) (grown int) {
	for _, hit := range hits {
		grown += len(with[hit.Pattern()]) - s.Length(hit.Pattern())
	}
	return grown
}

// All returns a copy of text with each disjoint hit of pattern i replaced by with[i]. If there is no hit, it
// returns nil and false. b is either nil or the result of CompileBytes for the patterns of s.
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

// allByEngines implements All with the set's general search, for a set that has no Bytes.
func allByEngines[T string | []byte](s *multi.Set, text []byte, with []T) (result []byte, changed bool) {
	done := 0 // text[:done] has been processed into result
	s.SearchDisjoint(multi.Whole(text), func(start int, hits []multi.Hit) bool {
		// size is the length that the whole result will have if no more hits follow these.
		size := len(result) + len(text) - done + growth(s, hits, with)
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

// spareRoom estimates how many bytes the rest of a text will grow by. Its parameters are the growth so far, the
// number of bytes searched so far, and the length of the whole text, all in bytes.
func spareRoom(grown, searched, length int) int {
	const margin = 1.5
	guess := margin * float64(max(grown, 0)) * float64(length-searched) / float64(searched+1)
	return int(min(guess, float64(length/2))) // capped, because hits may be rarer in the rest of the text
}

// appendReplaced appends the text from the offset done to the end of the last hit to dst, with the hits replaced.
// The offsets of hits are relative to start. It returns dst and the offset in text after the last hit.
//
// Short stretches are copied with moves of a fixed size, because append branches on the size, which the CPU
// cannot predict. These moves may overwrite spare capacity of dst beyond the result.
func appendReplaced[T string | []byte](
	s *multi.Set, dst, text []byte, done, start int, hits []multi.Hit, with []T,
) ([]byte, int) {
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
