// Package assign gives each record, or pair of mates, to the one name whose pattern it matches best. It
// demultiplexes reads by their barcodes, and counts the guides of a CRISPR screen.
//
// Each row of a [List] has a name and one pattern, or two patterns if the list is dual. A column of
// patterns is compiled into a side (side.go). Each pattern has a key, which identifies its name, or in a
// dual list its sequence. Workers search a batch of records for a side's patterns, and keep each record's
// candidates: the best hit for each key (candidates.go).
//
// Two stages narrow that search where they can. The first copies the region, or the index in the header,
// out of each record (excerpts.go). The second looks for the patterns only beside their flank, which is a
// constant sequence before or after every pattern (flanks.go).
//
// On the caller's goroutine, a judge finds the nearest name among the candidates, which is the name with
// the fewest differences (judge.go). At the end of an input, a check warns if the result looks like a
// mistake (check.go, advice.go, listfaults.go). To suggest a remedy, it tries other options (trials.go) on a
// sample of the records (sample.go, trialrunner.go).
package assign

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/strlist"
)

// The values of Verdict.Name that are not the index of a name.
const (
	Unmatched = -1
	Ambiguous = -2
)

// Mates says which mates of a pair must have a name's pattern.
type Mates int

// The rules for mates. With Either the mate with fewer differences counts, and with Both the two mates'
// differences add up. First and Second search that mate alone.
const (
	Either Mates = iota
	Both
	First
	Second
)

// Options says what a hit is. Package seq documents the fields.
type Options struct {
	locate.Options
	Before, After                                  []byte
	Mates                                          Mates
	Trim                                           bool
	HeaderIndex, RevcompIndex2, Anchored, BothEnds bool
}

// flankLength returns the total length of the constant sequences before and after each pattern.
func (o *Options) flankLength() int { return len(o.Before) + len(o.After) }

// startsAtRegion reports whether a hit must start at the first residue of the region. Without a region,
// that is the first residue of the strand, or of the index in the header.
func (o *Options) startsAtRegion() bool { return o.Anchored || o.HeaderIndex }

// check returns an error if the options contradict each other, or do not suit the kind of list.
func (o *Options) check(isDual bool) error {
	switch {
	case o.Mates < Either || o.Mates > Second:
		return fmt.Errorf("there is no rule %d for mates", o.Mates)
	case o.Trim && o.Circular:
		return errors.New("a circular record has no start to trim")
	case o.Circular && (o.Anchored || o.BothEnds || o.HeaderIndex):
		return scan.Errorf("a circular record has no ends and no index: leave out %v, %v and %v",
			scan.Anchored, scan.BothEnds, scan.HeaderIndex)
	case o.HeaderIndex && o.Trim:
		return scan.Errorf("with %v the index is no part of the read, so there is nothing for %v to cut off",
			scan.HeaderIndex, scan.Trim)
	case o.HeaderIndex && o.BothEnds:
		return scan.Errorf("%v searches the header, and %v the read: give one of them", scan.HeaderIndex, scan.BothEnds)
	case o.BothEnds && o.PlusOnly:
		return scan.Errorf("%v finds a read's far end on its minus strand, which %v leaves out: give one of them",
			scan.BothEnds, scan.PlusOnly)
	case o.RevcompIndex2 && !isDual:
		return scan.Errorf("%v is for the second of two indexes, but only one is searched: "+
			"it needs a list with two, and %v", scan.RevcompIndex2, scan.HeaderIndex)
	case isDual && o.Mates >= First && !o.HeaderIndex:
		return errors.New("the list has a pattern for each mate, so both mates must count")
	}
	if err := cmp.Or(fastx.CheckResidues(o.Before), fastx.CheckResidues(o.After)); err != nil {
		return fmt.Errorf("beside the patterns: %w", err)
	}
	return nil
}

// Assigner is a compiled list with its options. It is safe for concurrent use.
type Assigner struct {
	// Names has each distinct name once, in the order of the list.
	Names strlist.List
	list  List
	opts  Options
	// sides has the first and the second patterns of a dual list, and a key then stands for a distinct
	// sequence. For any other list both entries are the same side, and a key is an index in Names.
	sides [2]*side
	// rowsOf lists the rows of a dual list for each key of the first side.
	rowsOf [][]dualRow
	// trials are the settings that the check may try on a sample. The first is the run's own.
	trials []trial
}

// Compile returns an Assigner for a list. It keeps the list's patterns, so the caller must not change them.
func Compile(list List, opts Options) (*Assigner, error) {
	a, err := compile(list, opts)
	if err == nil {
		a.trials = trialsFor(list, opts)
	}
	return a, err
}

// compile is Compile without the trials. The trials use it to compile their own Assigners.
func compile(list List, opts Options) (a *Assigner, err error) {
	if err := cmp.Or(list.check(opts.HeaderIndex), opts.check(list.Seconds != nil)); err != nil {
		return nil, err
	}
	if opts.NonOverlapping = false; opts.HeaderIndex {
		opts.Alphabet, opts.PlusOnly, opts.Mates = alphabet.DNA, true, First
	}
	a = &Assigner{list: list, opts: opts}
	names := numbered(list.Patterns.Len(), list.Name, &a.Names)
	if list.Seconds != nil {
		return a, a.compileDual(names)
	}
	if a.Names.Len() == len(names) {
		names = nil // each pattern has a name of its own, so its index is its key
	}
	if a.sides[0], err = newSide(list.Patterns, &a.opts); err != nil {
		return nil, err
	}
	a.sides[0].keys, a.sides[0].lanes, a.sides[1] = names, list.Lanes, a.sides[0]
	return a, nil
}

// IsDual reports whether the list has two patterns for each row.
func (a *Assigner) IsDual() bool { return a.list.Seconds != nil }

// needsPairs reports whether a row's two patterns are looked for in two mates.
func (a *Assigner) needsPairs() bool { return a.IsDual() && !a.opts.HeaderIndex && !a.opts.BothEnds }

// WarnOfList warns of guides that seem to include their PAM, and of patterns that are too long for the
// region. Call it before any record is read.
func (a *Assigner) WarnOfList(how *stream.Reading) {
	a.sides[0].locator.WarnOfGuides(how.Warn)
	width, longest := a.opts.Region.Width(), max(a.sides[0].longestHit, a.sides[1].longestHit)
	if width < int64(longest-a.opts.Indels-a.opts.Bulges) {
		how.Warn(scan.Warning{
			Problem: fmt.Sprintf("the region has %d residues, so the patterns that need %d get no records",
				width, longest),
			Remedy: scan.RegionOption,
		})
	}
}

// Assign returns the verdict on one sequence in memory. The sequence has no header and no mate, so it is
// Unmatched if the search needs either.
func (a *Assigner) Assign(sequence []byte) Verdict {
	if a.needsPairs() || a.opts.HeaderIndex {
		return Verdict{Name: Unmatched}
	}
	w := spareWorkspaces.Get()
	defer spareWorkspaces.Put(w)
	a.sides[0].searchSequence(sequence, &w.found[0])
	second := w.found[0].of(0)
	if a.IsDual() {
		a.sides[1].searchSequence(sequence, &w.found[1])
		second = w.found[1].of(0)
	}
	w.judge.Assigner = a
	defer func() { w.judge.Assigner = nil }() // the pool must not keep the list alive
	w.judge.single(w.found[0].of(0), second, anyLane)
	return w.judge.Verdict
}

// workspace is the scratch memory for one call of Assign.
type workspace struct {
	found found
	judge judge
}

var spareWorkspaces pool.Pool[workspace]
