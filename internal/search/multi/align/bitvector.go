package align

import "slices"

// BitVector finds where the alignments of a pattern with a low edit distance end, by Myers's algorithm (J. ACM
// 46(3), 1999). It keeps a column of the dynamic-programming table as the differences between neighbouring
// cells, in bit vectors. So a byte of text costs a few operations for every 64 positions of the pattern.
//
// It ignores the limit on indels, the exact ends and the barrier, so it only narrows down the work of an
// [Aligner].
type BitVector struct {
	*Letters
	length, words int
	// The field matching has BitVector.words elements for each letter, with a bit for each position of the
	// pattern that matches the letter.
	matching []uint64
}

// Letters maps the bytes of a text to a few numbers, the letters, which keeps a BitVector small. Bytes that
// no pattern tells apart share a letter.
type Letters struct {
	matches *[256][256]bool
	number  [256]uint8
	example []byte // one byte for each letter
}

// NewLetters returns the letters for patterns that consist of the bytes in the slice used. The parameter
// matches is as [Rules.Matches].
func NewLetters(matches *[256][256]bool, used []byte) *Letters {
	l := &Letters{matches: matches}
	for b := range l.number {
		number := slices.IndexFunc(l.example, func(other byte) bool {
			return !slices.ContainsFunc(used, func(want byte) bool {
				return matches[want][b] != matches[want][other]
			})
		})
		if number < 0 {
			number, l.example = len(l.example), append(l.example, byte(b))
		}
		l.number[b] = uint8(number)
	}
	return l
}

const wordBits = 64

// NewBitVector prepares the search for a pattern, which must not be empty.
func (l *Letters) NewBitVector(pattern []byte) BitVector {
	v := BitVector{Letters: l, length: len(pattern), words: (len(pattern) + wordBits - 1) / wordBits}
	v.matching = make([]uint64, len(l.example)*v.words)
	for number, b := range l.example {
		for i, want := range pattern {
			if l.matches[want][b] {
				v.matching[number*v.words+i/wordBits] |= 1 << (i % wordBits)
			}
		}
	}
	return v
}

// Word is 64 cells of a column. A cell's bit is set in the field more if its value is one more than that of the
// cell above, and in the field less if it is one less. These are Myers's Pv and Mv.
type Word struct {
	more, less uint64
	bottom     int // the value of the last cell
}

// advance moves the word on to the next column. The parameter matching has the positions that match the next
// byte of text.
//
// The parameter grew is 1 if the cell above the word has grown by one from the previous column, and shrank is 1
// if it has shrunk. The results say the same of the word's own cell whose bit number is the parameter last.
func (w *Word) advance(matching, grew, shrank uint64, last uint) (lastGrew, lastShrank uint64) {
	vertical := matching | w.less
	matching |= shrank
	horizontal := (matching&w.more + w.more) ^ w.more | matching
	growing, shrinking := w.less|^(horizontal|w.more), w.more&horizontal
	lastGrew, lastShrank = growing>>(last&63)&1, shrinking>>(last&63)&1
	growing = growing<<1 | grew
	w.more, w.less = shrinking<<1|shrank|^(vertical|growing), growing&vertical
	w.bottom += int(lastGrew - lastShrank)
	return lastGrew, lastShrank
}

// Ends calls found, in ascending order, with each offset in text at which an alignment with at most the given
// differences ends. It stops if found returns false. The parameter differences must be less than the pattern's
// length.
//
// column is scratch memory, which Ends returns for the next call.
func (v *BitVector) Ends(text []byte, differences int, column []Word, found func(end int) (more bool)) []Word {
	if v.words == 1 {
		v.endsInOneWord(text, differences, found)
		return column
	}
	cellsOf := func(word int) int { return min(v.length-word*wordBits, wordBits) }
	// Only the words that may have a cell within the limit are computed (Ukkonen's cut-off).
	column = column[:0]
	for word := 0; word*wordBits <= differences; word++ {
		column = append(column, Word{more: ^uint64(0), bottom: word*wordBits + cellsOf(word)})
	}
	for i, b := range text {
		matching := v.matching[int(v.number[b])*v.words:][:v.words]
		if last := column[len(column)-1].bottom; last <= differences && len(column) < v.words {
			column = append(column, Word{more: ^uint64(0), bottom: last + cellsOf(len(column))})
		}
		var grew, shrank uint64
		for word := range column {
			grew, shrank = column[word].advance(matching[word], grew, shrank, uint(cellsOf(word)-1))
		}
		for len(column) > 1 && column[len(column)-1].bottom >= differences+wordBits {
			column = column[:len(column)-1]
		}
		if len(column) == v.words && column[v.words-1].bottom <= differences && !found(i+1) {
			break
		}
	}
	return column
}

// endsInOneWord is Ends for a pattern of up to 64 positions. It keeps the column in registers.
func (v *BitVector) endsInOneWord(text []byte, differences int, found func(end int) (more bool)) {
	more, less, bottom, last := ^uint64(0), uint64(0), v.length, uint(v.length-1)&63
	for i, b := range text {
		matching := v.matching[v.number[b]]
		vertical, horizontal := matching|less, (matching&more+more)^more|matching
		growing, shrinking := less|^(horizontal|more), more&horizontal
		bottom += int(growing>>last&1 - shrinking>>last&1)
		more, less = shrinking<<1|^(vertical|growing<<1), growing<<1&vertical
		if bottom <= differences && !found(i+1) {
			return
		}
	}
}
