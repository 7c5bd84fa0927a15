package assign

import (
	"slices"
)

// outcome counts verdicts. A pair counts once.
type outcome struct {
	all, assigned, ambiguous int64
	exact                    int64 // those of both kinds whose nearest name has no differences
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

// check watches the verdicts on one input for the symptoms that most mistakes have in common.
type check struct {
	*Assigner
	paired bool
	outcome
	// These count, for each name, the records that it has got and those that it has tied for.
	assignedTo, tiedFor []int64
	// lastTie is the number of the last record that each name has tied for, since a name can be in one tie twice.
	lastTie []int64
	shifts  int64 // the ambiguous records whose hits overlap
	// bases are those of the assigned records, and keptBases what trimming leaves of them.
	bases, keptBases int64
	sample           sample
}

func (a *Assigner) newCheck(paired bool) *check {
	names := a.Names.Len()
	return &check{Assigner: a, paired: paired, assignedTo: make([]int64, names), tiedFor: make([]int64, names), lastTie: make([]int64, names)}
}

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

// isMostOf reports whether o has hits in a twentieth of its records, and at least half as many as other has, also of exact ones.
func (o outcome) isMostOf(other outcome) bool {
	const fewest = 10
	hits := o.assigned + o.ambiguous
	return hits >= fewest && 20*hits >= o.all && 2*hits >= other.assigned+other.ambiguous && 2*o.exact+fewest >= other.exact
}

// starvedNames returns those whose records are nearly all ambiguous, the one with the most first.
func (c *check) starvedNames() (names []int) {
	// A name that is absent from an input still ties for the odd record of a similar one, so a few ties say nothing.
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
