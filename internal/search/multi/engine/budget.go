package engine

// Budget is how much work the engines may still do in a segment. Repeats can make any filter quadratic, so
// each engine that can search for literal patterns charges all that it does for a candidate, and stops once
// [Sink.Overspent] holds. The set then drops the segment's hits, and searches it with an automaton.
//
// The unit is the step, which takes about a nanosecond. The zero Budget has no limit.
type Budget struct {
	// Limited says that an automaton can take over. None can for patterns with wildcards or mismatches.
	Limited bool
	// Steps is what is left, before the hits are counted.
	Steps int64
	// PerHit is what each hit adds to Steps. It is positive if the caller wants every hit, since the
	// automaton would have to report each too. It is negative if the caller may drop most of them.
	PerHit int64
}

// What the engines charge, in steps.
const (
	LookupSteps  = 3 // to find the row of a candidate in a table
	EntrySteps   = 1 // to look at one entry of a row, or at one branch of a fork
	compareSteps = 3 // to start comparing a pattern with a window
)

// CompareSteps is the charge for comparing so many bytes of a pattern with a window.
func CompareSteps(bytes int) int { return compareSteps + bytes/8 }

// Charge takes steps from the budget.
func (b *Budget) Charge(steps int) { b.Steps -= int64(steps) }

// StepsLeft returns the budget that is left, with the hits so far counted in.
func (out *Sink) StepsLeft() int64 { return out.Steps + int64(out.Count)*out.PerHit }

// Overspent reports whether an engine should stop, since its hits will be dropped.
func (out *Sink) Overspent() bool { return out.StepsLeft() < 0 && out.Limited }
