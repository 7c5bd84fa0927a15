// Package assign gives each record, or pair of mates, to the one name whose pattern it matches best.
//
// Each mate has a side: its patterns, and a key for each. Searching a record leaves its candidates, the best
// hit of each key. A judge then finds the nearest name from the candidates of one record or of two.
package assign

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/pool"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/stream"
	"github.com/entromatch/entromatch/internal/strlist"
)

// The verdicts that are no name's index.
const (
	Unmatched = -1
	Ambiguous = -2
)

// Mates says which mates of a pair must have a name's pattern.
type Mates int

// With Both, the two distances add up.
const (
	Either Mates = iota
	Both
	First
	Second
)

// List is the names and their patterns. Patterns that share a name are one.
type List struct {
	Name     func(pattern int) []byte
	Patterns *strlist.List
	// Seconds, if set, has for each pattern the one that the second mate must have with it.
	Seconds *strlist.List
}

// Options says what a hit is. Package seq documents the fields.
type Options struct {
	locate.Options
	Before, After []byte
	Mates         Mates
	Trim          bool
}

// Assigner is safe for concurrent use.
type Assigner struct {
	// Names has each once, in the order of the list.
	Names strlist.List
	opts  Options
	sides [2]*side
	// namesOf is for a list with Seconds, whose keys are the distinct sequences of each mate. Otherwise a key is a name.
	namesOf map[[2]int32][]int32
	// doubled is a name that cannot be told from another, or -1.
	doubled int
}

// Compile keeps the list's patterns, which must not change.
func Compile(list List, opts Options) (a *Assigner, err error) {
	switch {
	case opts.Mates < Either || opts.Mates > Second:
		return nil, fmt.Errorf("there is no rule %d for mates", opts.Mates)
	case opts.Trim && opts.Circular:
		return nil, errors.New("a circular record has no start to trim")
	case list.Seconds != nil && list.Seconds.Len() != list.Patterns.Len():
		return nil, fmt.Errorf("there are %d patterns for first mates, and %d for second ones", list.Patterns.Len(), list.Seconds.Len())
	case list.Seconds != nil && opts.Mates >= First:
		return nil, errors.New("the list has a pattern for each mate, so both mates must count")
	}
	if err := cmp.Or(fastx.CheckResidues(opts.Before), fastx.CheckResidues(opts.After)); err != nil {
		return nil, fmt.Errorf("beside the patterns: %w", err)
	}
	a, opts.NonOverlapping = &Assigner{opts: opts, doubled: -1}, false
	names := numbered(list.Patterns.Len(), list.Name, &a.Names)
	var distinct [2]strlist.List
	firsts := numbered(list.Patterns.Len(), list.Patterns.At, &distinct[0])
	if list.Seconds == nil {
		nameOf := make([]int32, distinct[0].Len())
		for i, sequence := range slices.Backward(firsts) {
			nameOf[sequence] = names[i]
		}
		for i, sequence := range firsts {
			if nameOf[sequence] != names[i] {
				a.doubled = int(names[i])
			}
		}
		if a.Names.Len() == len(names) {
			names = nil // each pattern has its own
		}
		a.sides[0], err = newSide(list.Patterns, names, opts)
		a.sides[1] = a.sides[0]
		return a, err
	}
	a.namesOf = map[[2]int32][]int32{}
	for i, second := range numbered(list.Seconds.Len(), list.Seconds.At, &distinct[1]) {
		if pair := [2]int32{firsts[i], second}; !slices.Contains(a.namesOf[pair], names[i]) {
			if a.namesOf[pair] = append(a.namesOf[pair], names[i]); len(a.namesOf[pair]) > 1 {
				a.doubled = int(names[i])
			}
		}
	}
	for mate := 0; mate < len(a.sides) && err == nil; mate++ {
		a.sides[mate], err = newSide(&distinct[mate], nil, opts)
	}
	return a, err
}

// numbered adds each of n strings to distinct once, and returns their indexes there.
func numbered(n int, at func(int) []byte, distinct *strlist.List) []int32 {
	numbers, known := make([]int32, n), make(map[string]int32, n)
	for i := range numbers {
		number, ok := known[string(at(i))]
		if !ok {
			number, known[string(at(i))] = int32(distinct.Len()), int32(distinct.Len())
			distinct.Add(at(i))
		}
		numbers[i] = number
	}
	return numbers
}

// NeedsPairs reports whether the list has a pattern for each mate.
func (a *Assigner) NeedsPairs() bool { return a.namesOf != nil }

// WarnOfList is for before any record is read.
func (a *Assigner) WarnOfList(how *stream.Reading) {
	a.sides[0].locator.WarnOfGuides(how.Warn)
	if a.doubled >= 0 {
		how.Warn(scan.Warning{Problem: fmt.Sprintf("%.60q has the sequence of another name, so the records of both are ambiguous: give the two one name", a.Names.At(a.doubled))})
	}
}

// Assign judges one sequence in memory.
func (a *Assigner) Assign(sequence []byte) Verdict {
	if a.NeedsPairs() {
		return Verdict{Name: Unmatched}
	}
	found := spareCandidates.Get()
	defer spareCandidates.Put(found)
	a.sides[0].searchSequence(sequence, found)
	return a.judge(found.of(0), nil, First)
}

var spareCandidates pool.Pool[candidates]

// ListOf takes a list that has been read, which has single patterns or pairs of them.
func ListOf(read *patternlist.List) (List, error) {
	if len(read.Pairs) == 0 {
		return List{Name: read.Name, Patterns: read.Sequences()}, nil
	} else if read.Len() > 0 {
		return List{}, errors.New("some names have a pattern for each mate, and others only one: give lists of one kind")
	}
	list := List{func(i int) []byte { return []byte(read.Pairs[i].Name) }, new(strlist.List), new(strlist.List)}
	for _, pair := range read.Pairs {
		list.Patterns.Add(pair.Forward)
		list.Seconds.Add(pair.Reverse)
	}
	return list, nil
}
