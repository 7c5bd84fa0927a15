package seq_test

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

// bestSite tries every alignment of a guide with the start of text. Both read away from the PAM.
// It returns the differences, the bulges and the length, or nil.
func bestSite(guide, text []byte, exactNear, exactFar int, opts *seq.Options) (best []int) {
	var try func(i, at, substitutions, bulges int)
	try = func(i, at, substitutions, bulges int) {
		if substitutions > opts.Mismatches || bulges > opts.Bulges {
			return
		}
		if i == len(guide) {
			if site := []int{substitutions + bulges, bulges, at}; best == nil || slices.Compare(site, best) < 0 {
				best = site
			}
			return
		}
		if at == len(text) {
			return
		}
		mayDiffer := i >= exactNear && i < len(guide)-exactFar
		if naiveMatch(guide[i], text[at], opts) {
			try(i+1, at+1, substitutions, bulges)
		} else if mayDiffer {
			try(i+1, at+1, substitutions+1, bulges)
		}
		if mayDiffer && i > 0 && i < len(guide)-1 {
			try(i+1, at, substitutions, bulges+1)
		}
		if i > 0 && i >= exactNear && i <= len(guide)-exactFar {
			try(i, at+1, substitutions, bulges+1)
		}
	}
	try(0, 0, 0, 0)
	return best
}

func backwards(s []byte) []byte {
	s = bytes.Clone(s)
	slices.Reverse(s)
	return s
}

func pamLength(opts *seq.Options) int { return len(strings.Split(opts.PAM, ",")[0]) }

// naiveGuides looks at each PAM of each strand by itself.
func naiveGuides(sequence []byte, guides [][]byte, opts *seq.Options) (matches []seq.Match) {
	plus, origin, withCodes := sequence, 0, *opts
	withCodes.Degenerate = true
	if opts.Circular {
		plus, origin = bytes.Repeat(sequence, 3), len(sequence)
	}
	for strand, text := range strandsOf(plus, opts) {
		reversed := backwards(text)
		for p, guide := range guides {
			var found []seq.Match
			for at := 0; at+pamLength(opts) <= len(text); at++ {
				start, end := at, at+pamLength(opts)
				fits := func(pam string) bool {
					return slices.EqualFunc([]byte(pam), text[start:end],
						func(want, b byte) bool { return naiveMatch(want, b, &withCodes) })
				}
				if !slices.ContainsFunc(strings.Split(opts.PAM, ","), fits) {
					continue
				}
				var best []int
				if opts.PAM5Prime {
					if best = bestSite(guide, text[end:], opts.Exact5, opts.Exact3, opts); best != nil {
						end += best[2]
					}
				} else if best = bestSite(backwards(guide), reversed[len(text)-at:],
					opts.Exact3, opts.Exact5, opts); best != nil {
					start -= best[2]
				}
				matched := text[start:end]
				if strand == seq.Minus {
					start, end = len(text)-end, len(text)-start
				}
				if best != nil && start >= origin && start < origin+len(sequence) {
					hit := seq.Hit{Pattern: p, Strand: strand, Start: int64(start - origin), End: int64(end - origin)}
					found = append(found, seq.Match{Hit: hit, Matched: matched, Mismatches: best[0], Bulges: best[1]})
				}
			}
			matches = append(matches, wantedOnStrand(found, int64(len(sequence)), opts)...)
		}
	}
	return sorted(matches)
}

// wantedOnStrand applies a region of positive bounds, and NonOverlapping, to one guide's sites on one strand.
func wantedOnStrand(found []seq.Match, length int64, opts *seq.Options) (kept []seq.Match) {
	along := func(m seq.Match) []int64 {
		if m.Strand == seq.Minus {
			return []int64{length - m.End, length - m.Start}
		}
		return []int64{m.Start, m.End}
	}
	slices.SortFunc(found, func(a, b seq.Match) int { return slices.Compare(along(a), along(b)) })
	for _, m := range found {
		at := along(m)
		outside := opts.Region != seq.Region{} &&
			(at[0] < int64(opts.Region.From) || at[1] > min(int64(opts.Region.To), length))
		if !outside && (!opts.NonOverlapping || kept == nil || at[0] >= along(kept[len(kept)-1])[1]) {
			kept = append(kept, m)
		}
	}
	return kept
}

var cigarRun = regexp.MustCompile(`(\d+)([=XID])`)

func checkGuideAlignment(t *testing.T, l *seq.Locator, sequence []byte, m *seq.Match, length int) {
	cigar, moves := l.CIGAR(sequence, m.Hit), map[string]int{}
	for _, run := range cigarRun.FindAllStringSubmatch(cigar, -1) {
		n, _ := strconv.Atoi(run[1])
		moves[run[2]] += n
	}
	paired := moves["="] + moves["X"]
	got := []int{
		l.Bulges(sequence, m.Hit), moves["I"] + moves["D"], moves["X"], paired + moves["I"], paired + moves["D"],
	}
	if !slices.Equal(got, []int{m.Bulges, m.Bulges, m.Mismatches - m.Bulges, length, len(m.Matched)}) {
		t.Fatalf("%s and %v for %+v", cigar, got, m)
	}
}

func randomGuideCase(round int) (text []byte, guides [][]byte, opts seq.Options, random searchtest.Random) {
	random = searchtest.NewRandom(uint64(round))
	alphabet, maybe := someAlphabets[round%3], func() bool { return random.IntN(2) == 0 }
	kinds := []string{letters[alphabet][0], letters[alphabet][1], "AGGGC", "GGC", "NNNNNG"}
	text = random.Repetitive(kinds[random.IntN(5)], 500)
	opts = seq.Options{
		Alphabet: alphabet, IgnoreCase: maybe(), Degenerate: maybe(),
		AmbiguousText: random.IntN(4) == 0, PlusOnly: random.IntN(4) == 0,
		Circular: maybe(), NonOverlapping: random.IntN(4) == 0, Workers: random.IntN(4),
		Exact5: random.IntN(4) / 3 * random.IntN(4), Exact3: random.IntN(4) / 3 * random.IntN(4),
		Mismatches: random.IntN(4), Bulges: random.IntN(4), PAM5Prime: maybe(),
		PAM: []string{"NGG", "NRG", "TV", "G", "N", "GC", "NGG,NAG", "NGG,NRG,GGC,NGG", "GC,CG,gg"}[random.IntN(9)],
	}
	if random.IntN(5) == 0 {
		opts.Region = seq.Region{From: random.IntN(20), To: 30 + random.IntN(200)}
	}
	count, shortest := 1+random.IntN(3), opts.Mismatches+opts.Bulges+1
	if random.IntN(20) == 0 { // enough for seeds
		count, shortest, opts.Bulges = 40, 20, min(opts.Bulges, 1)
	}
	for len(guides) < count {
		guide := random.Edited(random.Substring(text, shortest+random.IntN(12)),
			letters[alphabet][0]+letters[alphabet][2][:2], random.IntN(3))
		if len(guide) >= shortest {
			guides = append(guides, guide)
		}
	}
	return text, guides, opts, random
}

func TestGuidesWithEveryOptionAgainstTheDefinition(t *testing.T) {
	found := 0
	for round := range searchtest.Scaled(900) {
		text, guides, opts, random := randomGuideCase(round)
		found += checkAgainstNaive(t, guides, &opts, text, 300, random)
	}
	require.Greater(t, found, 1000)
}

func TestGuidesWithoutBulgesAreThoseWithAnExactEnd(t *testing.T) {
	for round := range searchtest.Scaled(200) {
		text, guides, opts, _ := randomGuideCase(round)
		opts.Bulges, opts.PAM5Prime, opts.Degenerate, opts.PAM = 0, false, true, opts.PAM[:pamLength(&opts)]
		withPAM, err := seq.Compile(guides, opts)
		require.NoError(t, err)
		for i := range guides {
			guides[i] = slices.Concat(guides[i], []byte(opts.PAM))
		}
		opts.Exact3, opts.PAM = opts.Exact3+len(opts.PAM), ""
		joined, err := seq.Compile(guides, opts)
		require.NoError(t, err)
		require.Equal(t, joined.FindAll(text), withPAM.FindAll(text), "round %d", round)
	}
}

// There are so many proposals that the search stops early, several times.
func TestNoSiteIsLostInALongRepeat(t *testing.T) {
	text := []byte(strings.Repeat("GGGGGGGAGGGGGGGGGGGCG", 6000))
	guides := [][]byte{[]byte("GGGGAGGG"), []byte("GGGGGGG")}
	for _, before := range []bool{false, true} {
		opts := seq.Options{Alphabet: seq.DNA, PAM: "NGG", PAM5Prime: before, Mismatches: 1, Bulges: 1}
		l, err := seq.Compile(guides, opts)
		require.NoError(t, err)
		require.True(t, slices.EqualFunc(l.FindAll(text), naiveGuides(text, guides, &opts),
			func(h seq.Hit, m seq.Match) bool { return h == m.Hit }))
	}
}

func TestGuideOptionsThatCannotBeAreRefused(t *testing.T) {
	for want, opts := range map[string]seq.Options{
		"Options.Bulges is for guides": {Bulges: 1},
		"Options.Bulges is -1":         {Bulges: -1, PAM: "NGG"},
		"Options.PAM5Prime":            {PAM5Prime: true},
		"Options.Indels cannot":        {PAM: "NGG", Mismatches: 1, Indels: 1},
		"Options.Alphabet is protein":  {PAM: "NGG", Alphabet: seq.Protein},
		`Options.PAM is "N-G"`:         {PAM: "N-G"},
		`Options.PAM is "NGG,"`:        {PAM: "NGG,"},
		"must have one length":         {PAM: "NGG,NNGRRT"},
		"below the length":             {PAM: "NGG", Mismatches: 3, Bulges: 4},
	} {
		_, err := seq.Compile([][]byte{[]byte("GATTACA")}, opts)
		require.ErrorContains(t, err, want)
	}
}

func TestGuidesThatIncludeTheirPAMGetAWarning(t *testing.T) {
	const guide = "GAGTCCGAGCAGAAGAAGAA"
	for _, c := range []struct {
		guides, pam string
		before      bool
		want        string
	}{
		{guide + "GGG", "NGG", false,
			`the guide "` + guide + `GGG" seems to include the PAM, .*: leave out the last 3 bases`},
		{guide + "NNN " + guide[3:] + "ngg", "NGG", false, "2 guides, such as"},
		{guide + " " + guide + "TAG", "NGG,NAG", false, "TAG\" seems"},
		{"TTTA" + guide, "TTTV", true, "leave out the first 4 bases"},
		{guide[2:] + "GG", "NGG", false, ""},
		{guide + "ACT", "NGG", false, ""},
		{guide + "AGG " + guide + "ACT " + guide + "TTT", "NGG", false, ""},
		{guide + "ACT", "NNN", false, ""},
	} {
		var warnings []string
		compile(t, c.guides, seq.Options{PAM: c.pam, PAM5Prime: c.before, Warn: warningsOf(&warnings)})
		require.Len(t, warnings, min(len(c.want), 1), c.guides)
		require.Regexp(t, c.want, strings.Join(warnings, ""))
	}
}
