package assign

import (
	"slices"
)

// outcome counts verdicts. A pair counts once.
type outcome struct {
	all, assigned, ambiguous int64
	exact                    int64 // the assigned or ambiguous records whose nearest name has no differences
}

func (o *outcome) add(name, distance int) {
	if o.all++; name != Unmatched && distance == 0 {
		o.exact++
	}
	switch {
	case name >= 0:
		o.assigned++
	case name == Ambiguous:
		o.ambiguous++
	}
}

// check gathers statistics on the verdicts for one input. They show the symptoms that most mistakes in the
// options or the list have in common.
type check struct {
	*Assigner
	paired bool
	outcome
	// assignedTo and tiedFor count, for each name, the records that were assigned to it and those that it
	// tied for.
	assignedTo, tiedFor []int64
	// lastTie has the number of the last record that each name tied for. It keeps a name that is listed
	// twice in one tie from being counted twice.
	lastTie []int64
	shifts  int64 // the ambiguous records for which judge.isShift was set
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

// explainsMostOf reports whether the chance hits that o counts could explain most of the hits in other. o
// must have hits in at least a twentieth of its records, at least half as many hits as other, and about
// half as many exact ones or more.
func (o outcome) explainsMostOf(other outcome) bool {
	const fewest = 10
	hits := o.assigned + o.ambiguous
	return hits >= fewest && 20*hits >= o.all &&
		2*hits >= other.assigned+other.ambiguous && 2*o.exact+fewest >= other.exact
}

// namesLostToTies returns the names for which at least nine in ten records are ambiguous. The name with the
// most ties comes first.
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
