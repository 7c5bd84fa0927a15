package kernel

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// stripedCase is a block that ends with the text, random rows, and what each row stands for.
type stripedCase struct {
	text         []byte
	stripe, span int
	keep         byte
	symbols      []Symbol
	members      [][]byte
}

func newStripedCase(text []byte, random searchtest.Random) (c stripedCase, fits bool) {
	c.span, c.keep = 1+random.IntN(StripeSpan), someKeep(random)
	c.stripe = (len(text) - Lookahead(c.span)) / Stripes / StripeUnit * StripeUnit
	if c.stripe <= 0 {
		return c, false
	}
	c.text = text[len(text)-Stripes*c.stripe-Lookahead(c.span):]
	c.members = [][]byte{nil, []byte(searchtest.AllBytes)}
	for range 1 + random.IntN(6) {
		value, joined := text[random.IntN(len(text))]&c.keep, random.IntN(len(c.members))
		c.symbols = append(c.symbols, NewSymbol(value, joined))
		c.members = append(c.members, append(bytes.Clone(c.members[joined]), value))
	}
	return c, true
}

func (c *stripedCase) steps(n int, random searchtest.Random) (steps []Step) {
	for range n {
		steps = append(steps, NewStep(random.IntN(len(c.members)), random.IntN(c.span)))
	}
	return steps
}

func (c *stripedCase) failures(at int, steps []Step) (n int) {
	for _, step := range steps {
		if bytes.IndexByte(c.members[step/RowSize], c.text[at+int(step%RowSize)]&c.keep) < 0 {
			n++
		}
	}
	return n
}

func (c *stripedCase) block(w Width) *Block {
	b := &Block{Width: w, Stripe: c.stripe}
	b.Fill(c.symbols, c.keep, c.text, c.span)
	return b
}

func checkStripes(t *testing.T, text []byte, random searchtest.Random) {
	c, fits := newStripedCase(text, random)
	if !fits {
		return
	}
	steps := c.steps(RoundSteps*(1+random.IntN(4)), random)
	few := slices.Repeat(steps[:1], RoundSteps)
	counted, fresh := c.steps(RoundSteps<<random.IntN(6), random), random.IntN(2) == 0
	allowed := min(max(c.failures(0, counted)-random.IntN(3), 0), MaxTolerance)
	tolerated := make([]bool, Stripes*c.stripe)
	for at := range tolerated {
		tolerated[at] = (fresh || c.failures(at, few) == 0) && c.failures(at, counted) <= allowed
	}
	for _, w := range []Width{Word, NEON, AVX2, AVX512} {
		b := c.block(w)
		wantRounds, wantLive := sweepPortable(w, steps, b.rows, make([]byte, c.stripe))
		rounds, live := b.Sweep(steps)
		require.Equal(t, [2]int{wantRounds, wantLive}, [2]int{rounds, live})
		expect(t, Stripes*c.stripe, func(at int) bool { return c.failures(at, steps) == 0 }, b.Unstripe)

		if !fresh {
			b.Sweep(few)
		}
		anyLeft := b.Tolerate(counted, allowed, fresh)
		expect(t, len(tolerated), func(at int) bool { return tolerated[at] }, b.Unstripe)
		require.Equal(t, slices.Contains(tolerated, true), anyLeft)
	}
}

// editsTo returns the fewest edits with which the steps can be passed by an alignment that ends just before
// text[end].
func (c *stripedCase) editsTo(end, edits int, steps []Step) int {
	text := c.text[end-len(steps)-edits : end]
	column := make([]int, len(steps)+1)
	for i := range column {
		column[i] = i
	}
	for _, b := range text {
		diagonal := 0
		for i, step := range steps {
			if bytes.IndexByte(c.members[step/RowSize], b&c.keep) < 0 {
				diagonal++
			}
			diagonal, column[i+1] = column[i+1], min(diagonal, column[i]+1, column[i+1]+1)
		}
	}
	return column[len(steps)]
}

func checkAlign(t *testing.T, text []byte, random searchtest.Random) {
	c, fits := newStripedCase(text, random)
	edits := random.IntN(1 + random.IntN(MostEdits+1))
	if !fits || c.span <= 2*edits || random.IntN(3) > 0 {
		return
	}
	n := 1 + random.IntN(min(c.span-2*edits, 6+2*edits))
	first, steps := c.span-2*edits-n, make([]Step, n)
	for i := range steps {
		steps[i] = NewStep(random.IntN(len(c.members)), first+i)
	}
	aligns := make([]bool, Stripes*c.stripe)
	for at := range aligns {
		aligns[at] = c.editsTo(at+edits+first+n, edits, steps) <= edits
	}
	for _, w := range []Width{Word, NEON, AVX2, AVX512} {
		b := c.block(w)
		expect(t, len(aligns), func(at int) bool { return aligns[at] },
			func(masks []uint64) int { return b.Align(steps, edits, masks) })
	}
}
