package loose

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// symbolRows describes the symbol masks that all patterns of a pass share. Each byte that occurs in the
// patterns has a row: a bitmap that marks the bytes of a block of text that it matches. A symbol is a byte of
// text masked with the field keep.
type symbolRows struct {
	symbols []kernel.Symbol
	keep    byte // the bits of a text byte that are compared
	// rowOf has the row of each pattern byte. A byte with kernel.EmptyRow is not tested on the masks.
	rowOf [256]int
	// isExact says that the row marks just the text bytes that the pattern byte matches. If it does not, a
	// window that passes still has to be verified.
	isExact [256]bool
}

// A pattern byte gets the empty row if it matches more than mostMatched symbols, or if its symbols could take
// the number of rows beyond mostRows.
const mostMatched, mostRows = 16, 96

func newSymbolRows(pl *engine.Planning) *symbolRows {
	r := &symbolRows{keep: pl.Keep()}
	rows := map[string]int{"": kernel.EmptyRow}
	for want, matched := range pl.Alphabet.Matched {
		if len(matched) > 0 {
			r.rowOf[want], r.isExact[want] = r.add(matched, rows)
		}
	}
	if len(r.symbols) == 0 { // the kernels take at least one
		r.add([]byte{0}, rows)
	}
	return r
}

// add returns a row that marks the matched bytes, and whether the row marks no other bytes. It returns the
// empty row if a limit would be exceeded. The parameter rows maps each set of symbols to the row that exists
// for it, and add extends it.
func (r *symbolRows) add(matched []byte, rows map[string]int) (row int, isExact bool) {
	var values []byte
	for _, b := range matched {
		values = append(values, b&r.keep)
	}
	slices.Sort(values)
	values = slices.Compact(values)
	if len(values) > mostMatched || len(rows)+len(values) > mostRows {
		return kernel.EmptyRow, false
	}
	// The kernel makes a row by adding one symbol to an earlier row, so each prefix of values gets a row.
	for i, value := range values {
		joined, key := row, string(values[:i+1])
		if _, made := rows[key]; !made {
			rows[key] = kernel.FirstRow + len(r.symbols)
			r.symbols = append(r.symbols, kernel.NewSymbol(value, joined))
		}
		row = rows[key]
	}
	return row, len(matched) == len(values)<<bits.OnesCount8(^r.keep)
}

// blocks iterates over the windows [first, end) of text, a block at a time. For each block it fills s.block
// with the rows, and yields the block's first window. span is the number of positions of a window that will be
// tested. The parameter first may be negative: whatever lies outside text is read as arbitrary bytes.
func (r *symbolRows) blocks(s *scratch, text []byte, first, end, span int) iter.Seq[int] {
	const unit = engine.BlockWindows
	return func(yield func(int) bool) {
		b := &s.block
		b.Width = kernel.Widest
		for from := first; from < end; from += kernel.Stripes * b.Stripe {
			b.Stripe = min((end-from+unit-1)/unit*kernel.StripeUnit, kernel.LongestStripe)
			source := text[max(from, 0):]
			if size := kernel.Stripes*b.Stripe + kernel.Lookahead(span); from < 0 || len(source) < size {
				s.copied = slices.Grow(s.copied[:0], size)[:size]
				copy(s.copied[min(max(-from, 0), size):], source)
				source = s.copied
			}
			b.Fill(r.symbols, r.keep, source, span)
			if !yield(from) {
				return
			}
		}
	}
}
