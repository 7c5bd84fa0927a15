package tuned

import (
	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/internal/search/kernel"
)

// MaskSymbols makes t's search start with the masks stage. A pattern so short that every position can be a
// probe uses the filter instead.
//
// The masks stage compares a block of text once with each of the pattern's symbols, which are its distinct
// bytes, and keeps the results for each symbol as a row of bits. A step then tests one position of the
// pattern in eight vectors of windows, by reading the row of that position's symbol. The steps end when no
// window is left. If the steps cover the whole pattern, nothing needs verifying, so repeats do not slow the
// search. The fewer symbols there are, the less the stage costs.
//
// Cost: constant preprocessing; (σ + m/8)·n/w at most, for σ symbols and vectors of w bytes; O(n) at worst.
func MaskSymbols(t *Pattern) {
	if len(t.Bytes) > kernel.MaxProbes {
		t.first = masksStage
		t.steps = new(maskSteps)
		t.steps.compile(&t.Needle)
	}
}

const (
	// mostSymbols is the most symbols that get a row. Positions with any other symbol are left to verification.
	mostSymbols = 8
	// For a pattern of at most fewSymbols symbols, a sampler falls back on the masks stage and not on the filter.
	fewSymbols = 4
)

// maskSteps is a pattern compiled for the masks stage: the symbols that get a row, and the steps that
// read those rows.
type maskSteps struct {
	symbols                [mostSymbols]kernel.Symbol
	steps                  [kernel.StripeSpan]kernel.Step
	symbolCount, stepCount int
	span                   int  // all steps test positions below span
	decisive               bool // a window that passes all steps is a hit, without verification
}

// compile sets p to the symbols and steps for n. It overwrites any earlier contents, so p can be reused.
func (p *maskSteps) compile(n *search.Needle) {
	p.span = min(len(n.Bytes), kernel.StripeSpan)
	p.symbolCount, p.stepCount = 0, 0
	p.decisive = p.span == len(n.Bytes)
	keep := n.GramKeep() // the bits of each byte that are compared: all, or all but the case bit
	var rows [256]uint8  // the row of each symbol, or 0 if it has none
	var taken [kernel.StripeSpan]bool
	take := func(position int) {
		taken[position] = true
		p.steps[p.stepCount] = kernel.NewStep(int(rows[n.Bytes[position]&keep]), position)
		p.stepCount++
	}
	// The first steps test each symbol once, because any of the symbols may be rare in the text.
	for position, b := range n.Bytes[:p.span] {
		if rows[b&keep] == 0 && p.symbolCount < mostSymbols {
			p.symbols[p.symbolCount] = kernel.NewSymbol(b&keep, kernel.EmptyRow)
			rows[b&keep] = uint8(kernel.FirstRow + p.symbolCount)
			p.symbolCount++
			take(position)
		}
		p.decisive = p.decisive && rows[b&keep] != 0 && n.KeepAt(position) == keep
	}
	// In a repeat, a window that passes at one position tends to pass at its neighbours too.
	// So positions that lie far apart come first.
	for gap := kernel.StripeSpan; gap > 0; gap /= 2 {
		for position := p.span - 1; position >= 0; position -= gap {
			if !taken[position] && rows[n.Bytes[position]&keep] != 0 {
				take(position)
			}
		}
	}
	// The kernel takes steps in rounds of RoundSteps. Repeating a step does no harm, and fills the last round.
	for ; p.stepCount%kernel.RoundSteps != 0; p.stepCount++ {
		p.steps[p.stepCount] = p.steps[0]
	}
}

// hasFewSymbols reports whether n has at most fewSymbols distinct bytes in the prefix that the masks
// stage can test.
func hasFewSymbols(n *search.Needle) bool {
	var seen [256]bool
	symbols := 0
	for _, b := range n.Bytes[:min(len(n.Bytes), kernel.StripeSpan)] {
		if !seen[b] {
			seen[b] = true
			symbols++
		}
		if symbols > fewSymbols {
			return false
		}
	}
	return true
}

// maskScratch is the working memory of the masks stage.
type maskScratch struct {
	kernel.Block
	// steps is compiled during a search that starts with the sampler, because Pattern.steps is then nil.
	steps maskSteps
}

var spareScratch pool.Pool[maskScratch]

// smallestBlock is the fewest windows that a block can have. A block is cut into kernel.Stripes stripes of
// equal length, which is a multiple of kernel.StripeUnit.
const smallestBlock = kernel.Stripes * kernel.StripeUnit

// searchMasks runs the masks stage, one block at a time. It decides the windows from s.next up to end, and
// possibly more. It leaves the last few windows of the text to the filter, and also the whole text if that is
// shorter than a block.
func (s *scan) searchMasks(end int, r *search.Run) {
	span := min(len(s.Bytes), kernel.StripeSpan)
	// A block reads some bytes beyond its last window, so blocks can only cover the windows before reach.
	reach := min(len(s.text)-kernel.Lookahead(span), s.windows())
	if reach < smallestBlock {
		return
	}
	scratch, steps := spareScratch.Get(), s.steps
	defer spareScratch.Put(scratch)
	if steps == nil {
		steps = &scratch.steps
		steps.compile(&s.Needle)
	}
	scratch.Width = s.width
	// A search for the first hit starts with the smallest block, since the hit may be near. The size then
	// doubles with each block.
	stripe := kernel.LongestStripe
	if r.Goal == search.First {
		stripe = kernel.StripeUnit
	}
	for s.next < min(end, reach) && !r.Done() {
		// A block may start before s.next, among windows that are already decided, in order to align its
		// loads or to end exactly at reach.
		from := max(s.next-s.misalignment(s.next, r), 0)
		units := min((reach-from+smallestBlock-1)/smallestBlock, reach/smallestBlock)
		scratch.Stripe = min(stripe, units*kernel.StripeUnit)
		from = min(from, reach-kernel.Stripes*scratch.Stripe)
		stripe = min(2*stripe, kernel.LongestStripe)
		if !s.searchBlock(&scratch.Block, steps, from, r) {
			stripe = kernel.StripeUnit
		}
	}
}

// searchBlock decides the windows of the block that starts at the window from. It returns false if
// verification stopped before the end of the block, and the caller must then continue from s.next.
func (s *scan) searchBlock(b *kernel.Block, p *maskSteps, from int, r *search.Run) bool {
	n := kernel.Stripes * b.Stripe
	b.Fill(p.symbols[:p.symbolCount], s.GramKeep(), s.text[from:], p.span)
	rounds, live := b.Sweep(p.steps[:p.stepCount])
	if r.Tally != nil {
		p.count(r.Tally, b, rounds, live)
	}
	if live > 0 { // some window has passed every step
		masks := s.masks[:n/kernel.MaskBits]
		passed := b.Unstripe(masks) - kernel.ClearFirst(masks, s.next-from)
		switch {
		case passed == 0: // there is nothing to report or verify
		case p.decisive:
			s.reserveIfDense(from, passed, r)
			r.ReportMasks(masks, from, passed)
		case !s.verifyWindows(masks, from, s.windows(), false, r):
			return false
		}
	}
	s.next = max(s.next, from+n)
	return true
}

// count adds the work on one block to t. rounds and live are the results of b.Sweep. One comparison is
// counted for each vector of text that is compared with a symbol, and one for each vector of each step. If
// any window has passed, one more is counted for each vector of windows, for finding out which.
func (p *maskSteps) count(t *search.Tally, b *kernel.Block, rounds, live int) {
	w := b.Width.Bytes()
	vectors := kernel.Stripes * b.Stripe / w
	compared := kernel.Stripes * (b.Stripe + kernel.Lookahead(p.span)) / w
	t.Shifts += int64(vectors)
	t.Comparisons += int64(p.symbolCount*compared + rounds*kernel.RoundSteps*kernel.SweepVectors + min(live, 1)*vectors)
	t.Mismatches += int64(b.Stripe/w - live*kernel.SweepVectors)
}
