package loose

import (
	"maps"
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// masked counts mismatches on the symbol masks, which symbolRows describes. A block of text is compared once
// with each letter. A pattern then takes one step for each of its positions, and a step tests that position in
// all the block's windows at once.
type masked struct {
	*engine.Patterns
	rows *symbolRows
	// The steps test only the positions [shift, shift+span) of each pattern.
	shift, span int
	members     []sweeps
}

// sweeps holds the steps of one pattern. A window must pass all the steps in the field exact. Of those in the
// field counted, it may fail as many as mismatches are allowed. A sweep is one run of such steps over a block.
type sweeps struct {
	id             uint32
	exact, counted []kernel.Step
	decisive       bool // a window that passes is a hit, and needs no verifying
}

// directOnMasks returns the direct search by masked, for a group whose shortest pattern has the given length.
// The search has a pass for each shift that its patterns need; see bestShift.
func directOnMasks(pl *engine.Planning, length int) DirectSearch {
	// A sweep ends as soon as no window is left, so a long pattern seldom takes all its steps. The estimate is
	// at most 12 steps, and 2 more for each mismatch.
	each := float64(min(length, kernel.StripeSpan, 12+2*pl.Mismatches)) * pl.Costs.Step
	if 2*pl.Mismatches > kernel.StripeSpan {
		each += pl.Costs.Verify // hardly any window fails within the span
	}
	return DirectSearch{each, func(ids []uint32) (passes []engine.Pass) {
		byShift, rows := map[int][]uint32{}, newSymbolRows(pl)
		for _, id := range ids {
			shift := bestShift(pl.Alphabet, pl.At(id))
			byShift[shift] = append(byShift[shift], id)
		}
		for _, shift := range slices.Sorted(maps.Keys(byShift)) {
			some := byShift[shift]
			e := newMasked(pl.Patterns, rows, some, shift)
			pass := pl.NewPass("masks", "", e, some, float64(len(some))*each)
			pass.Blockwise = true
			passes = append(passes, pass)
		}
		return passes
	}}
}

func newMasked(p *engine.Patterns, rows *symbolRows, ids []uint32, shift int) engine.Engine {
	e := &masked{Patterns: p, rows: rows, shift: shift, span: 1}
	for _, id := range ids {
		pattern, s := p.At(id), sweeps{id: id}
		from, to := p.CountedRange(id)
		end := min(len(pattern), shift+kernel.StripeSpan)
		s.decisive = end-shift == len(pattern)
		e.span = max(e.span, end-shift)
		for position := shift; position < end; position++ {
			want := pattern[position]
			s.decisive = s.decisive && rows.isExact[want]
			switch step := kernel.NewStep(rows.rowOf[want], position-shift); {
			case rows.rowOf[want] == kernel.EmptyRow: // the masks do not test this byte, so it gets no step
			case position < from || position >= to:
				s.exact = append(s.exact, step)
			default:
				s.counted = append(s.counted, step)
			}
		}
		if len(s.counted) <= p.Mismatches {
			s.counted = nil // a window would pass even if all these steps failed
		}
		if len(s.exact)+len(s.counted) == 0 {
			s.exact = append(s.exact, kernel.Always())
		}
		s.exact = inWholeRounds(s.exact)
		s.counted = inWholeRounds(s.counted)
		e.members = append(e.members, s)
	}
	return e
}

// inWholeRounds pads steps to a multiple of kernel.RoundSteps, as the kernel requires, with steps that always
// pass.
func inWholeRounds(steps []kernel.Step) []kernel.Step {
	for len(steps)%kernel.RoundSteps != 0 {
		steps = append(steps, kernel.Always())
	}
	return steps
}

// bestShift returns the first position of the stretch of pattern to test on the masks. It is 0 unless the
// pattern is longer than kernel.StripeSpan. Then it picks the stretch that wastes the fewest positions on Ns
// or beyond the pattern's end.
func bestShift(alphabet *engine.Alphabet, pattern []byte) (best int) {
	fewest := math.MaxInt
	for shift := 0; shift == 0 || shift+kernel.StripeSpan/2 < len(pattern); shift += kernel.StripeSpan / 2 {
		span := pattern[shift:min(shift+kernel.StripeSpan, len(pattern))]
		wasted := kernel.StripeSpan - len(span)
		for _, b := range span {
			if alphabet.Codes[b] == engine.AnyCode {
				wasted++
			}
		}
		if wasted < fewest && (shift == 0 || len(pattern) > kernel.StripeSpan) {
			best, fewest = shift, wasted
		}
	}
	return best
}

func (e *masked) Search(in engine.Segment, out *engine.Sink) {
	text, windows := in.Text(), in.Windows
	s := spareScratch.Get()
	for from := range e.rows.blocks(s, text, e.shift, min(e.shift+windows, len(text)), e.span) {
		for i := range e.members {
			if member := &e.members[i]; e.sweep(member, &s.block) {
				e.report(member, &s.block, text, from-e.shift, windows, out)
			}
		}
	}
	spareScratch.Put(s)
}

// sweep runs the steps of one pattern over the block, and reports whether any window has passed.
func (e *masked) sweep(s *sweeps, b *kernel.Block) bool {
	if len(s.exact) > 0 {
		if _, live := b.Sweep(s.exact); live == 0 {
			return false
		}
	}
	return len(s.counted) == 0 || b.Tolerate(s.counted, e.Mismatches, len(s.exact) == 0)
}

// report adds to out the hits among the windows that have passed the last sweep. The parameter from is the
// offset in text of the block's first window.
func (e *masked) report(s *sweeps, b *kernel.Block, text []byte, from, windows int, out *engine.Sink) {
	b.Unstripe(out.Masks[:])
	windows = min(windows, len(text)-len(e.At(s.id))+1)
	for i := range kernel.Marked(out.Masks[:kernel.Stripes*b.Stripe/kernel.MaskBits]) {
		if from+i >= windows {
			return
		}
		if s.decisive || e.IsHit(s.id, text[from+i:]) {
			out.Add(from+i, s.id)
		}
	}
}
