package assign

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/entromatch/entromatch/internal/files/patternlist"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
	"github.com/entromatch/entromatch/internal/strlist"
)

// List is a table whose rows each have a name and a pattern. Rows that share a name are alternative
// patterns for it.
type List struct {
	Name     func(row int) []byte
	Patterns *strlist.List
	// Seconds, if set, makes the list dual, and has each row's second pattern. A second pattern may be
	// empty only with HeaderIndex.
	Seconds *strlist.List
	// Lanes, if set, has the lanes of a flow cell that each row applies to. A row without lanes applies to
	// all.
	Lanes [][]int
	// AsDual, if set, is the same table read as a dual list. It serves only to advise the user.
	AsDual *List
}

// anyLane is the lane of a record whose header names none.
const anyLane = 0

// holdsFor reports whether a row with the given lanes applies to a record from lane.
func holdsFor(lanes []int, lane int) bool {
	return lane == anyLane || len(lanes) == 0 || slices.Contains(lanes, lane)
}

// ListOf converts a list that has been read from files. It returns an error if the list has a pattern for
// each mate in some rows, and a single pattern in others.
func ListOf(read *patternlist.List) (List, error) {
	singles := List{Name: read.Name, Patterns: read.Sequences()}
	for i := 0; i < read.Len() && read.HasLanes(); i++ {
		singles.Lanes = append(singles.Lanes, read.LanesOf(string(read.Name(i)), read.Sequence(i), nil))
	}
	dual := dualListOf(read.Pairs)
	for i := 0; i < len(read.Pairs) && read.HasLanes(); i++ {
		dual.Lanes = append(dual.Lanes, read.LanesOf(read.Pairs[i].Name, read.Pairs[i].Forward, read.Pairs[i].Reverse))
	}
	switch {
	case len(read.Pairs) == 0:
		return singles, nil
	case !read.Paired:
		singles.AsDual = &dual
		return singles, nil
	case read.Len() > 0:
		return List{}, errors.New(
			"some names have a pattern for each mate, and others only one: give lists of one kind")
	}
	return dual, nil
}

func dualListOf(pairs []patternlist.Pair) List {
	list := List{
		Name:     func(i int) []byte { return []byte(pairs[i].Name) },
		Patterns: new(strlist.List), Seconds: new(strlist.List),
	}
	for _, pair := range pairs {
		list.Patterns.Add(pair.Forward)
		list.Seconds.Add(pair.Reverse)
	}
	return list
}

// JoinSides sets AsDual if the rows come in twos whose names end in _F and _R. That is how a table of
// forward and reverse sequences looks when it is read as single patterns.
func (l *List) JoinSides() {
	var pairs []patternlist.Pair
	for i := 0; i+1 < l.Patterns.Len(); i += 2 {
		name, isForward := bytes.CutSuffix(l.Name(i), []byte(patternlist.SideSuffixes[0]))
		if !isForward || string(l.Name(i+1)) != string(name)+patternlist.SideSuffixes[1] {
			return
		}
		pairs = append(pairs, patternlist.Pair{
			Name: string(name), Forward: l.Patterns.At(i), Reverse: l.Patterns.At(i + 1),
		})
	}
	if pairs != nil && l.Seconds == nil {
		dual := dualListOf(pairs)
		l.AsDual = &dual
	}
}

// check returns an error if the columns differ in length, a pattern starts with ^, or a second pattern is
// missing where that is not allowed.
func (l *List) check(mayLackSeconds bool) error {
	rows := l.Patterns.Len()
	switch {
	case l.Seconds != nil && l.Seconds.Len() != rows:
		return fmt.Errorf("there are %d patterns for first mates, and %d for second ones", rows, l.Seconds.Len())
	case l.Lanes != nil && len(l.Lanes) != rows:
		return fmt.Errorf("there are %d patterns, but lanes for %d", rows, len(l.Lanes))
	}
	for i := range rows {
		switch {
		case bytes.HasPrefix(l.Patterns.At(i), []byte("^")):
			return scan.Errorf("%.60q is no sequence: leave out the ^, and give %v", l.Patterns.At(i), scan.Anchored)
		case l.Seconds != nil && len(l.Seconds.At(i)) == 0 && !mayLackSeconds:
			return scan.Errorf("%.60q has no second sequence, which only %v allows", l.Name(i), scan.HeaderIndex)
		}
	}
	return nil
}

// numbered removes the duplicates among the n strings at(0) to at(n-1). It adds each string once to the
// list named distinct, and returns the index there of each of the n strings.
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

// dualRow is a row of a dual list. Assigner.rowsOf stores it under the key of its first pattern. A key
// is the index of a pattern among the distinct sequences of its column.
type dualRow struct {
	second int32 // the key of its second pattern, or noKey
	name   int32 // an index in Assigner.Names
	row    int32 // its index in the list
}

// noKey stands for the second pattern of a row that has none.
const noKey = -1

// compileDual builds a.sides and a.rowsOf for a dual list. names has the index of each row's name. Each
// side gets only the distinct sequences of its column, since rows often share one of their two patterns.
func (a *Assigner) compileDual(names []int32) (err error) {
	var rowsWithSecond []int
	for row := range names {
		if len(a.list.Seconds.At(row)) > 0 {
			rowsWithSecond = append(rowsWithSecond, row)
		}
	}
	secondAt := func(i int) []byte {
		second := a.list.Seconds.At(rowsWithSecond[i])
		if a.opts.RevcompIndex2 {
			return alphabet.DNA.AppendReverseComplement(nil, second)
		}
		return second
	}
	var distinct [2]strlist.List
	seconds := slices.Repeat([]int32{noKey}, len(names))
	for i, key := range numbered(len(rowsWithSecond), secondAt, &distinct[1]) {
		seconds[rowsWithSecond[i]] = key
	}
	firsts := numbered(len(names), a.list.Patterns.At, &distinct[0])
	a.rowsOf = make([][]dualRow, distinct[0].Len())
	for row, key := range firsts {
		a.rowsOf[key] = append(a.rowsOf[key], dualRow{seconds[row], names[row], int32(row)})
	}
	if distinct[1].Len() == 0 { // no row asks for a second pattern, but a side cannot be empty
		distinct[1] = distinct[0]
	}
	for i := range a.sides {
		if a.sides[i], err = newSide(&distinct[i], &a.opts); err != nil {
			return err
		}
		a.sides[i].index = i
	}
	return nil
}
