package assign

import (
	"sync"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/strlist"
)

// trial is a change to a run's options that the check tries on a sample. Its Assigners are compiled when
// they are first needed, and are nil if the change conflicts with the other options.
type trial struct {
	// preposition is "with" or "without". Together with option, it describes the change to the user.
	preposition string
	option      scan.Option
	// readsAsDual says that the trial uses List.AsDual. It requires both sequences of a row together, where
	// the run has searched for them separately.
	readsAsDual bool
	// The function whole returns the Assigner for all rows, and the function thinned the Assigner for those
	// that List.thin keeps. They are the same for a list of up to mostRowsTried rows.
	whole, thinned func() *Assigner
}

// trialsFor returns a trial with the run's own options, followed by the changes that are worth trying. The
// order matters: of two trials that do about equally well, the earlier is advised.
func trialsFor(list List, opts Options) (trials []trial) {
	opts.Trim, opts.TextSize = false, mostSampledBases/4 // a short text makes the matcher quick to build
	// add appends a trial if the parameter applies is true. isOn says that the run has the option, so the
	// trial goes without it.
	add := func(applies bool, option scan.Option, isOn bool, change func(*Options)) {
		if !applies {
			return
		}
		changed, own := opts, list
		change(&changed)
		t := trial{preposition: map[bool]string{false: "with", true: "without"}[isOn], option: option}
		if t.readsAsDual = list.AsDual != nil && (changed.HeaderIndex || changed.BothEnds); t.readsAsDual {
			own = *list.AsDual
		}
		prepared := func(l List) List { return l }
		switch option {
		case scan.RevcompPatterns:
			prepared = List.reverseComplemented
		case scan.LaneColumn:
			prepared = List.withoutLanes
		}
		t.whole = compiledOnce(func() List { return prepared(own) }, changed)
		if t.thinned = t.whole; own.Patterns.Len() > mostRowsTried {
			t.thinned = compiledOnce(func() List { return prepared(own.thin()) }, changed)
		}
		trials = append(trials, t)
	}
	inReads := !opts.HeaderIndex
	add(true, scan.NoOption, false, func(*Options) {})
	add(true, scan.HeaderIndex, opts.HeaderIndex, func(o *Options) { o.HeaderIndex = !o.HeaderIndex })
	add(inReads && !opts.RevcompIndex2, scan.HeaderIndexRevcomp, false,
		func(o *Options) { o.HeaderIndex, o.RevcompIndex2 = true, true })
	add(true, scan.RevcompIndex2, opts.RevcompIndex2, func(o *Options) { o.RevcompIndex2 = !o.RevcompIndex2 })
	add(list.Lanes != nil, scan.LaneColumn, true, func(*Options) {})
	first150, _ := scan.NewRegion(1, 150)
	add(inReads && opts.Region == scan.Region{}, scan.First150, false, func(o *Options) { o.Region = first150 })
	add(inReads, scan.BothEnds, opts.BothEnds, func(o *Options) { o.BothEnds = !o.BothEnds })
	add(true, scan.Anchored, opts.Anchored, func(o *Options) { o.Anchored = !o.Anchored })
	add(!opts.IgnoreCase, scan.IgnoreCase, false, func(o *Options) { o.IgnoreCase = true })
	add(inReads && !opts.BothEnds, scan.PlusOnly, opts.PlusOnly, func(o *Options) { o.PlusOnly = !o.PlusOnly })
	add(inReads && opts.Mates != First, scan.FirstMate, false, func(o *Options) { o.Mates = First })
	add(inReads && opts.Mates != Second, scan.SecondMate, false, func(o *Options) { o.Mates = Second })
	// Patterns with under four bases for each difference would match everywhere, and slowly, without their
	// flanks, which are opts.Before and opts.After.
	standAlone := shortestOf(list.Patterns) >= 4*opts.Mismatches
	add(standAlone && len(opts.Before) > 0, scan.Before, true, func(o *Options) { o.Before = nil })
	add(standAlone && len(opts.After) > 0, scan.After, true, func(o *Options) { o.After = nil })
	add(standAlone && len(opts.Before) > 0 && len(opts.After) > 0, scan.Flanks, true,
		func(o *Options) { o.Before, o.After = nil, nil })
	// Without a region or an anchor, a search of both strands finds the reverse complements anyway.
	add(opts.Region != scan.Region{} || opts.startsAtRegion(), scan.RevcompPatterns, false, func(*Options) {})
	add(opts.Region != scan.Region{}, scan.RegionOption, true, func(o *Options) { o.Region = scan.Region{} })
	add(opts.Mismatches == 0, scan.OneMismatch, false, func(o *Options) { o.Mismatches = 1 })
	// Indels are tried only for what looks like the barcodes of long reads: up to 400, of 20 bases or more.
	areLongBarcodes := shortestOf(list.Patterns) >= 20 && list.Patterns.Len() <= 400
	add(inReads && areLongBarcodes && opts.Indels < 4 && opts.Mismatches <= 4, scan.FourIndels, false,
		func(o *Options) { o.Mismatches, o.Indels = 4, 4 })
	return trials
}

// compiledOnce returns a function that compiles the list on its first call. That function returns nil after
// an error.
func compiledOnce(list func() List, opts Options) func() *Assigner {
	return sync.OnceValue(func() *Assigner {
		a, err := compile(list(), opts)
		if err != nil {
			return nil
		}
		return a
	})
}

// mostRowsTried bounds the number of rows that each trial compiles. A longer list is thinned for the
// trials, and compiled whole only for a few of them (see winner).
const mostRowsTried = 4096

// thin returns a list of at most about mostRowsTried of l's rows. It takes them in runs of neighbours,
// since rows that tie for a record are often adjacent.
func (l List) thin() List {
	const run = 16 // rows
	var rows []int
	thinned, step := List{Patterns: new(strlist.List)}, l.Patterns.Len()/mostRowsTried+1
	if l.Seconds != nil {
		thinned.Seconds = new(strlist.List)
	}
	for row := range l.Patterns.Len() {
		if row/run%step != 0 {
			continue
		}
		rows = append(rows, row)
		if thinned.Patterns.Add(l.Patterns.At(row)); l.Seconds != nil {
			thinned.Seconds.Add(l.Seconds.At(row))
		}
		if l.Lanes != nil {
			thinned.Lanes = append(thinned.Lanes, l.Lanes[row])
		}
	}
	thinned.Name = func(i int) []byte { return l.Name(rows[i]) }
	return thinned
}

// reverseComplemented returns l with each first pattern replaced by its reverse complement.
func (l List) reverseComplemented() List {
	l.Patterns = l.Patterns.Converted(alphabet.DNA.AppendReverseComplement)
	return l
}

// withoutLanes returns l with each row applying to all lanes.
func (l List) withoutLanes() List {
	l.Lanes = nil
	return l
}
