package seq_test

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

// naiveRun spells out the rules for single reads, row by row and strand by strand.
type naiveRun struct {
	list   *seq.PatternList
	nameOf []int
	opts   seq.AssignOptions
	limits searchtest.Limits
}

type illuminaRead struct {
	sequence []byte
	indexes  [2][]byte
	lane     int
}

// rowHit is a hit of a row's pattern. Its Start and End count along its own strand.
type rowHit struct {
	searchtest.Stretch
	name, length int
}

func compareRowHits(a, b rowHit) int {
	return cmp.Or(a.Differences-b.Differences, b.length-a.length, a.Start-b.Start)
}

// best returns a pattern's best hit in one strand or index, or nothing.
func (n *naiveRun) best(row int, pattern, text []byte) []rowHit {
	flanked, region := slices.Concat(n.opts.Before, pattern, n.opts.After), n.opts.Region
	from, to := region.From, cmp.Or(region.To, len(text))
	if from < 0 {
		from = max(len(text)+from, 0)
	}
	to = min(to, len(text))
	var stretches []searchtest.Stretch
	if !n.opts.Anchored && !n.opts.HeaderIndex {
		stretches = n.limits.Hits(flanked, text)
	} else if s, found := n.limits.BestFrom(flanked, text[:to], from); found && from < to {
		stretches = append(stretches, s)
	}
	var hits []rowHit
	for _, s := range stretches {
		if s.Start >= from && s.End <= to {
			hits = append(hits, rowHit{s, n.nameOf[row], map[bool]int{true: len(pattern)}[n.opts.Anchored]})
		}
	}
	slices.SortStableFunc(hits, compareRowHits)
	return hits[:min(len(hits), 1)]
}

// way is one way in which a read can match a name, with its hits on the plus and on the minus strand.
type way struct {
	name, distance, length int
	hits                   [2]*rowHit
}

func wayOf(plus, minus []rowHit) (w way) {
	for strand, hits := range [2][]rowHit{plus, minus} {
		for i := range hits {
			w.name, w.hits[strand] = hits[i].name, &hits[i]
			w.distance, w.length = w.distance+hits[i].Differences, w.length+hits[i].length
		}
	}
	return w
}

// nearestWay returns the best way. Among those of one name, it prefers the earlier start, then the earlier way.
func nearestWay(ways []way) way {
	if len(ways) == 0 {
		return way{name: seq.Unmatched}
	}
	rank := func(a, b way) int { return cmp.Or(a.distance-b.distance, b.length-a.length) }
	best := slices.MinFunc(ways, func(a, b way) int {
		if a.hits[0] != nil && a.hits[1] != nil || b.hits[0] != nil && b.hits[1] != nil {
			return rank(a, b)
		}
		return cmp.Or(rank(a, b), cmp.Or(a.hits[0], a.hits[1]).Start-cmp.Or(b.hits[0], b.hits[1]).Start)
	})
	if slices.ContainsFunc(ways, func(w way) bool { return rank(w, best) == 0 && w.name != best.name }) {
		return way{name: seq.Ambiguous, distance: best.distance}
	}
	return best
}

func (n *naiveRun) judge(read illuminaRead) way {
	strands := strandsOf(read.sequence, &n.opts.Options)
	var ways [2][]way // those that start on the plus strand, and on the minus strand
	for row, first := range n.list.Patterns {
		if n.list.Lanes != nil && n.list.Lanes[row] != nil && read.lane > 0 &&
			!slices.Contains(n.list.Lanes[row], read.lane) {
			continue
		}
		add := func(strand int, needed int, plus, minus []rowHit) {
			if len(plus)+len(minus) == needed {
				ways[strand] = append(ways[strand], wayOf(plus, minus))
			}
		}
		var second []byte
		if n.list.Seconds != nil {
			second = n.list.Seconds[row]
		}
		if n.opts.RevcompIndex2 {
			second = reverseComplement(second, seq.DNA)
		}
		switch plus, minus := strands[seq.Plus], strands[seq.Minus]; {
		case n.opts.HeaderIndex && len(second) == 0:
			add(0, 1, n.best(row, first, read.indexes[0]), nil)
		case n.opts.HeaderIndex:
			add(0, 2, n.best(row, first, read.indexes[0]), n.best(row, second, read.indexes[1]))
		case second != nil:
			add(0, 2, n.best(row, first, plus), n.best(row, second, minus))
			add(1, 2, n.best(row, second, plus), n.best(row, first, minus))
		default:
			add(0, 1, n.best(row, first, plus), nil)
			add(1, 1, nil, n.best(row, first, minus))
		}
	}
	if !n.opts.BothEnds || n.list.Seconds != nil {
		return nearestWay(slices.Concat(ways[:]...))
	}
	plus, minus := nearestWay(ways[0]), nearestWay(ways[1])
	ends := slices.DeleteFunc([]way{plus, minus}, func(w way) bool { return w.name < 0 })
	if len(ends) == 0 {
		ends = slices.DeleteFunc([]way{plus, minus}, func(w way) bool { return w.name == seq.Unmatched })
	}
	if len(ends) == 0 {
		return plus
	}
	both := way{name: ends[0].name, distance: min(ends[0].distance, ends[len(ends)-1].distance)}
	if ends[len(ends)-1].name != both.name {
		both.name = seq.Ambiguous
	}
	for strand := range ways {
		ofName := slices.DeleteFunc(ways[strand], func(w way) bool { return w.name != both.name })
		both.hits[strand] = nearestWay(ofName).hits[strand]
	}
	return both
}

// expect returns the assignment of a read, and what trimming leaves of it.
func (n *naiveRun) expect(read illuminaRead) (a seq.Assignment, left []byte) {
	w, length := n.judge(read), len(read.sequence)
	a, from, to, nearest := seq.Assignment{Name: w.name, Mismatches: w.distance}, 0, length, 1<<30
	for strand, hit := range w.hits {
		if hit == nil || n.opts.HeaderIndex {
			continue
		}
		start, end := hit.Start, hit.End
		if strand == 1 {
			start, end = length-end, length-start
		}
		if hit.Differences < nearest {
			a.Start, a.End, a.Strand = int64(start), int64(end), []seq.Strand{seq.Plus, seq.Minus}[strand]
			nearest = hit.Differences
		}
		if (strand == 0) == (n.opts.Region.From >= 0) {
			from = end
		} else {
			to = start
		}
	}
	if !n.opts.Trim {
		return a, read.sequence
	}
	return a, read.sequence[min(from, to):to]
}

// randomRun draws options and a list. Every third list is long enough to be searched beside its flank.
func randomRun(random searchtest.Random, round int) *naiveRun {
	maybe := func() bool { return random.IntN(2) == 0 }
	n := &naiveRun{list: new(seq.PatternList), opts: seq.AssignOptions{Anchored: maybe(), Options: seq.Options{
		Alphabet: seq.DNA, IgnoreCase: maybe(), Degenerate: maybe(), Mismatches: random.IntN(3),
		Workers: random.IntN(3),
		Exact5:  random.IntN(2) * random.IntN(4), Exact3: random.IntN(2) * random.IntN(4),
	}}}
	opts, bases := &n.opts, []string{"ACGT", "ACGT", "AAAAAC"}[random.IntN(3)]
	opts.Indels = random.IntN(2) * random.IntN(opts.Mismatches+1)
	opts.HeaderIndex = round%4 == 0
	opts.BothEnds = round%4 == 1
	opts.PlusOnly, opts.Trim = !opts.BothEnds && maybe(), !opts.HeaderIndex && maybe()
	rows, shortest, isDual := 2+random.IntN(6), 4, round%4 < 2 && maybe()
	if round%3 == 0 {
		rows, shortest = 66, 4+4*opts.Mismatches
		opts.Before, opts.After = random.Text(bases, 7+random.IntN(3)), random.Text(bases+"N", random.IntN(4))
		if maybe() {
			opts.Before, opts.After = opts.After, opts.Before
		}
	} else {
		opts.Before = random.Text(bases, random.IntN(2)*random.IntN(3))
	}
	if width := shortest + len(opts.Before) + len(opts.After) + random.IntN(12); !opts.HeaderIndex {
		opts.Region = []seq.Region{{}, {To: width}, {From: 2, To: 2 + width}, {From: -width}}[random.IntN(4)]
	}
	opts.RevcompIndex2 = isDual && maybe()
	hasLanes := random.IntN(3) == 0
	for row := range rows {
		pattern, name := random.Text(bases, shortest+min(row, 1)*random.IntN(4)), row
		if row > 0 && random.IntN(4) == 0 { // a longer one that starts alike
			pattern = append(slices.Clip(n.list.Patterns[row-1]), random.Text(bases, random.IntN(2))...)
		}
		if row > 0 && !isDual {
			name = n.nameOf[row-1] + min(random.IntN(5), 1)
		}
		n.nameOf = append(n.nameOf, name)
		n.list.Names, n.list.Patterns = append(n.list.Names, fmt.Sprint(name)), append(n.list.Patterns, pattern)
		if isDual {
			second := n.list.Patterns[min(row, 1)*random.IntN(row+1)]
			n.list.Seconds = append(n.list.Seconds,
				map[bool][]byte{false: second}[opts.HeaderIndex && random.IntN(5) == 0])
		}
		if hasLanes {
			n.list.Lanes = append(n.list.Lanes, [][]int{nil, {1}, {2}, {1, 3}}[random.IntN(4)])
		}
	}
	n.limits = limitsOf(&opts.Options)
	return n
}

func (n *naiveRun) randomRead(random searchtest.Random) (read illuminaRead) {
	filler := func(most int) []byte { return random.Text("ACGT", random.IntN(2)*random.IntN(most)) }
	row := random.IntN(len(n.nameOf))
	for end := range read.indexes {
		pattern := n.list.Patterns[row]
		if end == 1 && n.list.Seconds != nil {
			if pattern = n.list.Seconds[row]; n.opts.RevcompIndex2 {
				pattern = reverseComplement(pattern, seq.DNA)
			}
		}
		if len(pattern) == 0 { // the row lacks its second index, but the read has one
			pattern = []byte("GATC")
		}
		hit := random.Edited(slices.Concat(n.opts.Before, pattern, n.opts.After), "ACGTNa",
			random.IntN(2)*random.IntN(3))
		read.indexes[end] = slices.Concat(filler(3), hit, filler(5), []byte("A"))
		if random.IntN(5) == 0 {
			row = random.IntN(len(n.nameOf))
		}
	}
	read.sequence, read.lane = slices.Concat(read.indexes[0], filler(20)), random.IntN(4)
	if n.opts.BothEnds && random.IntN(4) > 0 {
		read.sequence = append(read.sequence, reverseComplement(read.indexes[1], seq.DNA)...)
	}
	if random.IntN(3) == 0 {
		read.sequence = reverseComplement(read.sequence, seq.DNA)
	}
	return read
}

func TestDemultiplexingAgainstANaiveSearch(t *testing.T) {
	verdicts := map[[2]int]int{}
	for round := range searchtest.Scaled(1200) {
		random := searchtest.NewRandom(uint64(round))
		n := randomRun(random, round)
		a, err := seq.CompileAssigner(n.list, n.opts)
		require.NoError(t, err, "round %d", round)
		var file []byte
		var reads []illuminaRead
		for i := range 10 {
			read := n.randomRead(random)
			illumina := fmt.Sprintf("A:1:F:%d:1101:%d:7", read.lane, i)
			name := map[bool]string{false: "unnamed", true: illumina}[read.lane > 0]
			file = fmt.Appendf(file, "@%s 1:N:0:%s+%s\n%s\n+\n%[4]s\n",
				name, read.indexes[0], read.indexes[1], read.sequence)
			reads = append(reads, read)
		}
		for got, err := range a.Scan(bytes.NewReader(file)) {
			require.NoError(t, err)
			read := reads[0]
			want, left := n.expect(read)
			require.Equal(t, want, got.Assignment,
				"round %d, %+v: %s and %s in %s", round, n.opts, n.list.Patterns, n.list.Seconds, got.Header)
			require.Equal(t, [2]string{string(left), string(left)},
				[2]string{string(got.Sequence), string(got.Quality)}, "round %d", round)
			if !n.opts.HeaderIndex && read.lane == 0 {
				require.Equal(t, want, a.Assign(read.sequence), "round %d", round)
			}
			verdicts[[2]int{round % 4, min(want.Name, 0)}]++
			reads = reads[1:]
		}
		require.Empty(t, reads, "each record comes out once")
	}
	require.Len(t, verdicts, 4*3, "each kind of run has had each verdict: %v", verdicts)
}
