package engine

// Budget is how much work the engines may still do in a segment. Repeats can make any filter quadratic. So
// each engine that can search for literal patterns charges all the work that it does on a candidate, and
// stops once [Sink.Overspent] is true. The set then drops the segment's hits, and searches the segment with
// an Aho-Corasick automaton.
//
// The unit is the step, which takes about a nanosecond. The zero Budget has no limit.
type Budget struct {
	// Limited says that the budget is enforced, because an automaton can take over. There is no automaton for
	// patterns with wildcards or mismatches.
	Limited bool
	// Steps is the number of steps left, without the adjustment by PerHit.
	Steps int64
	// PerHit is the number of steps that each hit adds to the budget. It is positive if the caller wants
	// every hit, since the automaton would have to report each one too. It is negative if the caller may drop
	// most hits.
	PerHit int64
}

// What the engines charge, in steps.
const (
	LookupSteps  = 3 // to find a candidate's row: the entries of a table that share its hash
	EntrySteps   = 1 // to look at one entry of a row, or at one branch of a fork (see package exact)
	compareSteps = 3 // to start comparing a pattern with a window
)

// CompareSteps returns the charge for comparing the given number of bytes of a pattern with a window: a step
// for every eight bytes, on top of compareSteps.
func CompareSteps(bytes int) int { return compareSteps + bytes/8 }

// Charge takes steps from the budget.
func (b *Budget) Charge(steps int) { b.Steps -= int64(steps) }

// StepsLeft returns the remaining budget, adjusted by PerHit for each hit so far.
func (out *Sink) StepsLeft() int64 { return out.Steps + int64(out.Count)*out.PerHit }

// Overspent reports whether a limited budget has been exceeded. An engine should then stop, since its hits
// will be dropped.
func (out *Sink) Overspent() bool { return out.StepsLeft() < 0 && out.Limited }
