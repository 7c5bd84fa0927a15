package loose

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// symbolRows are the masks that all patterns of a pass share. Each byte of the patterns has a row,
// which marks the bytes of the text that it matches.
type symbolRows struct {
	symbols []kernel.Symbol
	keep    byte
	// A byte with the empty row is left to verification. So is one whose row also marks others: it is not exact.
	rowOf   [256]int
	isExact [256]bool
}

// A byte that matches more than mostMatched, or needs a row beyond mostRows, gets the empty one.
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

// add returns a row that holds the matched bytes, or the empty one, and whether it holds no others.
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
	// Each row adds one symbol to an earlier one.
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

// blocks fills the scratch block for the windows from first to end, a block at a time, and yields where each
// starts. Steps look at up to span positions. Whatever lies outside of text is filled with any bytes.
func (r *symbolRows) blocks(s *scratch, text []byte, first, end, span int) iter.Seq[int] {
	const unit = kernel.Stripes * kernel.StripeUnit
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
