package match

import (
	"bytes"
	"strconv"
	"unsafe"
)

// Replace returns a copy of text with each hit of [Set.Disjoint] replaced by with[hit.Pattern].
// What it puts in is not searched again. Where several patterns start at one offset the
// longest wins, whereas in strings.Replacer the first listed does.
//
// The empty pattern's replacement is inserted wherever no longer hit starts or covers the
// text: before each such byte, even within a UTF-8 character, and at the end.
//
// Replace panics unless with has exactly one entry for each pattern, whatever the text.
func (s *Set) Replace(text []byte, with [][]byte) []byte {
	if result, changed := replace(s, text, with); changed {
		return result
	}
	return bytes.Clone(text)
}

// ReplaceString is [Set.Replace] on strings. If there is no hit it returns text, without allocating.
func (s *Set) ReplaceString(text string, with []string) string {
	if result, changed := replace(s, view(text), with); changed {
		return unsafe.String(unsafe.SliceData(result), len(result)) // nothing else refers to result
	}
	return text
}

func replace[T string | []byte](s *Set, text []byte, with []T) (result []byte, changed bool) {
	if len(with) != s.patterns {
		panic("match: Replace needs one replacement for each pattern, but got " +
			strconv.Itoa(len(with)) + " for a set of " + strconv.Itoa(s.patterns))
	}
	done := 0 // the text before this is in result
	s.eachDisjoint(text, func(hit Hit) bool {
		before, replacement := text[done:hit.Offset], with[hit.Pattern]
		done = hit.Offset + s.set.Length(hit.Pattern)
		// There is always room for the rest of the text as it is.
		if need := len(result) + len(before) + len(replacement) + len(text) - done; need > cap(result) || !changed {
			result, changed = append(make([]byte, 0, need+max(need/8, len(result))), result...), true
		}
		result = append(append(result, before...), replacement...)
		return true
	})
	if !changed {
		return nil, false
	}
	return append(result, text[done:]...), true
}
