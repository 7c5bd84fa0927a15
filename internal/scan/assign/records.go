package assign

import (
	"iter"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/stream"
)

// Each yields each record of one input with its verdict. If paired is set, it yields the pairs of mates
// from one interleaved input, or from two inputs. If it reaches the end and the first input has an
// OnWarning, it then checks the result and warns of likely mistakes.
func (a *Assigner) Each(inputs []stream.Input, paired bool) iter.Seq2[*Assigned, error] {
	return func(yield func(*Assigned, error) bool) {
		var check *check
		if inputs[0].OnWarning != nil {
			check = a.newCheck(paired)
		}
		r := &Assigned{judge: judge{Assigner: a}, how: &inputs[0].Reading}
		stopped := false
		err := a.read(inputs, paired, r, func() bool {
			if check != nil {
				check.add(r)
			}
			stopped = !yield(r, nil)
			return !stopped
		})
		if err != nil {
			yield(nil, err)
		} else if check != nil && !stopped {
			check.warn(&inputs[0])
		}
	}
}

// read sets r to each record or pair in turn, with its verdict, and calls the function more. It stops if
// that returns false.
func (a *Assigner) read(inputs []stream.Input, paired bool, r *Assigned, more func() bool) (err error) {
	switch {
	case paired && a.opts.BothEnds:
		return scan.Errorf("%v is for single long reads, and not for pairs", scan.BothEnds)
	case paired:
		inputs[0].MayHaveIndexRead = true
		r.records = r.pair[:]
		for r.pair, err = range stream.Pairs(inputs, a.searchOfMates(len(inputs) == 1)) {
			if err == nil {
				err = r.decide()
			}
			if err != nil || !more() {
				break
			}
		}
	case a.needsPairs():
		return scan.Errorf("the list has a pattern for each mate, so the records must be read as pairs, "+
			"unless %v or %v is set", scan.HeaderIndex, scan.BothEnds)
	default:
		r.records = r.pair[:1]
		search := a.searchFor(&inputs[0], [2]bool{true, a.IsDual()}, !a.IsDual())
		for r.pair[0], err = range search.Records(inputs[0]) {
			if err == nil {
				err = r.decide()
			}
			if err != nil || !more() {
				break
			}
		}
	}
	return err
}

// decide sets r's verdict from the candidates of r.records. With HeaderIndex, it returns an error for a
// header that has no index.
func (r *Assigned) decide() error {
	first, lane := r.records[0], anyLane
	if r.IsDual() && r.list.Lanes != nil { // otherwise the search has dropped the hits of other lanes
		lane = fastx.IlluminaLane(first.Header())
	}
	if r.Len() == 2 && !r.opts.HeaderIndex {
		second := r.records[1]
		r.judge.pair(first.In.State[0].of(first.Index), second.In.State[1].of(second.Index), r.opts.Mates, lane)
		return nil
	}
	r.single(first.In.State[0].of(first.Index), first.In.State[1].of(first.Index), lane)
	if r.Name != Unmatched || !r.opts.HeaderIndex {
		return nil
	}
	if index, _ := fastx.IlluminaIndexes(first.Header()); len(index) == 0 {
		return fault.As(fault.ErrFormat, scan.Errorf(
			"record %d, %.80q, has no index in its header, as in 1:N:0:ACGTTGCA. "+
				"If the indexes are in the reads or in a file of their own, leave out %v",
			first.Number()+1, first.Header(), scan.HeaderIndex))
	}
	return nil
}

// searchFor returns a search of the input for the patterns of each side i for which wanted[i] is true. A side
// is a column of the list. If neither is wanted, the input is only read. isJudgedAlone says that no distance
// from another mate or side is added to a hit's distance.
func (a *Assigner) searchFor(in *stream.Input, wanted [2]bool, isJudgedAlone bool) (search stream.Search[found]) {
	var each [2]stream.Search[candidates]
	sharesSearch := wanted[0] && wanted[1] && a.sides[0] == a.sides[1]
	wanted[1] = wanted[1] && !sharesSearch
	for side := range each {
		if wanted[side] {
			// Cut the input as the side with the wider margin requires.
			if each[side] = a.sides[side].search(in, isJudgedAlone); each[side].After >= search.After {
				search.Cutting = each[side].Cutting
			}
		}
	}
	search.Inspect = func(b *stream.Batch) {
		for side := range each {
			if wanted[side] {
				each[side].Inspect(b)
			}
		}
	}
	search.Work = func(b *stream.Batch, state *found) {
		for side := range each {
			if wanted[side] {
				each[side].Work(b, &state[side])
			}
		}
		if sharesSearch {
			state[1].all, state[1].ends = state[0].all, state[0].ends
		}
	}
	return search
}

// searchOfMates returns a function for stream.Pairs. Its first call returns the search for the first input,
// and its second call the search for the second.
func (a *Assigner) searchOfMates(interleaved bool) func(*stream.Input) stream.Search[found] {
	next := 0
	return func(in *stream.Input) stream.Search[found] {
		mate := next
		next++
		wanted := [2]bool{
			a.searchesMate(0) && (interleaved || mate == 0),
			a.searchesMate(1) && (interleaved || mate == 1),
		}
		if a.opts.HeaderIndex { // the first mate's header has both indexes
			wanted[1] = wanted[0] && a.IsDual()
		}
		return a.searchFor(in, wanted, a.opts.Mates >= First && !a.IsDual())
	}
}
