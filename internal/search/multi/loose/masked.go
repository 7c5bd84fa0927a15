package loose

import (
	"maps"
	"math"
	"slices"

	"github.com/entromatch/entromatch/internal/search/kernel"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
)

// masked counts mismatches on the symbol masks. A block of text is compared once with each letter. A
// pattern then takes a step for each of its positions, which tests it in all the block's windows at once.
type masked struct {
	*engine.Patterns
	rows *symbolRows
	// The steps look at span positions from shift on.
	shift, span int
	members     []sweeps
}

// sweeps are one pattern's steps: those that must pass, and those whose failures are counted.
type sweeps struct {
	id             uint32
	exact, counted []kernel.Step
	decisive       bool // a window that passes is a hit
}

func directOnMasks(pl *engine.Planning, length int) DirectSearch {
	// The steps end when no window is left.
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
			passes = append(passes, pl.NewPass("masks", "", newMasked(pl.Patterns, rows, some, shift), some, float64(len(some))*each))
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
			case rows.rowOf[want] == kernel.EmptyRow:
			case position < from || position >= to:
				s.exact = append(s.exact, step)
			default:
				s.counted = append(s.counted, step)
			}
		}
		if len(s.counted) <= p.Mismatches {
			s.counted = nil // even if all of them fail, the window is left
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

func inWholeRounds(steps []kernel.Step) []kernel.Step {
	for len(steps)%kernel.RoundSteps != 0 {
		steps = append(steps, kernel.Always())
	}
	return steps
}

// bestShift returns which stretch to test of a pattern that is too long for the masks: that with the fewest Ns.
func bestShift(alphabet *engine.Alphabet, pattern []byte) (best int) {
	fewest := math.MaxInt
	for shift := 0; shift == 0 || shift+kernel.StripeSpan/2 < len(pattern); shift += kernel.StripeSpan / 2 {
		span := pattern[shift:min(shift+kernel.StripeSpan, len(pattern))]
		wide := kernel.StripeSpan - len(span)
		for _, b := range span {
			if alphabet.Codes[b] == engine.AnyCode {
				wide++
			}
		}
		if wide < fewest && (shift == 0 || len(pattern) > kernel.StripeSpan) {
			best, fewest = shift, wide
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

// sweep reports whether any window is left.
func (e *masked) sweep(s *sweeps, b *kernel.Block) bool {
	if len(s.exact) > 0 {
		if _, live := b.Sweep(s.exact); live == 0 {
			return false
		}
	}
	return len(s.counted) == 0 || b.Tolerate(s.counted, e.Mismatches, len(s.exact) == 0)
}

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
