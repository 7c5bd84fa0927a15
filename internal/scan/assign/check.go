package assign

import (
	"slices"
)

// outcome counts records by their Verdict. A pair counts once. A name is the label of one or more rows of the
// List, such as a sample or a guide, and this file refers to each by its index in Assigner.Names.
type outcome struct {
	all, assigned, ambiguous int64
	exact                    int64 // the assigned or ambiguous records whose nearest name has no differences
}

// add counts one record. verdict is its Verdict.Name: the index of a name, Unmatched or Ambiguous.
func (o *outcome) add(verdict, distance int) {
	if o.all++; verdict != Unmatched && distance == 0 {
		o.exact++
	}
	switch {
	case verdict >= 0:
		o.assigned++
	case verdict == Ambiguous:
		o.ambiguous++
	}
}

// check gathers statistics on the verdicts for one input. A mistake in the options or the list tends
// to leave most records unassigned or many ambiguous, or to give only chance hits. check.warn looks for that.
type check struct {
	*Assigner
	paired bool
	outcome
	// assignedTo and tiedFor count, for each name, the records that were assigned to it and those that it
	// tied for.
	assignedTo, tiedFor []int64
	// lastTie has the number of the last record that each name tied for, counting from 1, or 0 if there is
	// none. It keeps a name that is listed twice in one tie from being counted twice.
	lastTie []int64
	// shifts counts the ambiguous records whose tied hits overlap but start at different positions, as those
	// of two guides a base apart do (see judge.isShift).
	shifts int64
	// With Trim, bases counts the bases of the assigned records, and keptBases those that trimming leaves.
	bases, keptBases int64
	sample           sample
}

func (a *Assigner) newCheck(paired bool) *check {
	names := a.Names.Len()
	return &check{
		Assigner: a, paired: paired,
		assignedTo: make([]int64, names), tiedFor: make([]int64, names), lastTie: make([]int64, names),
	}
}

// add counts the verdict on one record or pair.
func (c *check) add(r *Assigned) {
	c.sample.offer(c.all, r)
	c.outcome.add(r.Name, r.Distance)
	switch {
	case r.Name == Ambiguous:
		for _, name := range r.tied {
			if c.lastTie[name] != c.all {
				c.lastTie[name] = c.all
				c.tiedFor[name]++
			}
		}
		if r.isShift {
			c.shifts++
		}
	case r.Name >= 0:
		c.assignedTo[r.Name]++
		for mate := 0; mate < r.Len() && c.opts.Trim; mate++ {
			from, to := r.kept(mate)
			c.bases, c.keptBases = c.bases+r.lengthOf(mate), c.keptBases+to-from
		}
	}
}

func (o outcome) isMostlyUnassigned() bool { return 2*o.assigned < o.all }

func (o outcome) isOftenAmbiguous() bool { return 100*o.ambiguous > o.all }

// explainsMostOf reports whether chance could explain most of the hits in a sample of records. forwards is
// the outcome of that sample, and o the outcome of the same records reversed, in which every hit is chance.
// o must have hits in at least fewestHits records and a twentieth of all, at least half as many hits as
// forwards has, and about half as many exact ones or more.
func (o outcome) explainsMostOf(forwards outcome) bool {
	const fewestHits = 10
	const exactMargin = 10 // how far forwards.exact may exceed twice o.exact
	hits := o.assigned + o.ambiguous
	return hits >= fewestHits && 20*hits >= o.all &&
		2*hits >= forwards.assigned+forwards.ambiguous && 2*o.exact+exactMargin >= forwards.exact
}

// namesLostToTies returns the indexes of the names for which at least nine in ten records are ambiguous. The
// name with the most ties comes first.
func (c *check) namesLostToTies() (names []int) {
	// A name that is absent from an input still ties for the odd record of a similar name, so a few ties
	// say nothing. A name needs fewestTies, and a tenth as many as the mean number of records per name.
	const fewestTies = 10
	fewest := max(fewestTies, c.assigned/int64(c.Names.Len())/10)
	for name, ties := range c.tiedFor {
		if ties >= fewest && ties >= 9*c.assignedTo[name] {
			names = append(names, name)
		}
	}
	slices.SortStableFunc(names, func(a, b int) int { return int(c.tiedFor[b] - c.tiedFor[a]) })
	return names
}
