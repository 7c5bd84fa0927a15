package counting_test

import (
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/internal/group"
	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/match"
)

func count(t *testing.T, name string, text, pattern []byte) counting.Stats {
	t.Helper()
	s, err := match.ByName(name)
	require.NoError(t, err)
	counted := counting.Wrap(s)
	counted.FindAll(text, pattern)
	return counted.Stats()
}

func TestHandbookCounts(t *testing.T) {
	for name, want := range map[string]int64{"bf": 30, "mp": 19, "kmp": 18, "ac": 20, "bm": 17, "hor": 17, "qs": 15} {
		assert.Equal(t, want, count(t, name, []byte("GCATCGCAGAGAGTATACAGTACG"), []byte("GCAGAGAG")).Comparisons, name)
	}
}

// The table comes from an independent implementation.
func TestLambdaCounts(t *testing.T) {
	table, err := os.ReadFile("testdata/lambda.tsv")
	require.NoError(t, err)
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")
	require.Len(t, rows, 31)
	genome, names := lambda.Genome(), strings.Fields(rows[0])
	for _, row := range rows[1:] {
		numbers := make([]int64, len(names))
		for i, field := range strings.Fields(row) {
			numbers[i], err = strconv.ParseInt(field, 10, 64)
			require.NoError(t, err)
		}
		for i := 3; i < len(names); i++ {
			stats := count(t, names[i], genome, genome[numbers[0]:][:numbers[1]])
			assert.Equal(t, numbers[i], stats.Comparisons, "%s: %s", names[i], row)
			assert.Equal(t, numbers[2], stats.Matches, "%s: %s", names[i], row)
		}
	}
}

func TestCountsWorkedOutOnPaper(t *testing.T) {
	for _, c := range []struct {
		name, text, pattern string
		want                counting.Stats
	}{
		{"bf", "aab", "ab", counting.Stats{Comparisons: 4, Mismatches: 1, Shifts: 2, Matches: 1}},
		{"epapm32", "AAGCGTA", "AAGCGTA", counting.Stats{Comparisons: 2, Shifts: 1, Matches: 1, Candidates: 1}},
		{"papm32", "AAGCGTC", "AAGCGTA", counting.Stats{Comparisons: 2, Mismatches: 1, Shifts: 1, Candidates: 1}},
		{"bmh2", "abXde", "abcde", counting.Stats{Comparisons: 2, Mismatches: 1, Shifts: 1}},
		{"flpm", "aXcabc", "abc", counting.Stats{Comparisons: 8, Mismatches: 3, Shifts: 4, Matches: 1, Candidates: 2}},
		{"eflpm", "aXcabc", "abc", counting.Stats{Comparisons: 8, Mismatches: 3, Shifts: 4, Matches: 1, Candidates: 2}},
		{"so", "aab", "ab", counting.Stats{Comparisons: 3, Mismatches: 2, Shifts: 3, Matches: 1, Candidates: 1}},
		{"kr", "aab", "ab", counting.Stats{Comparisons: 4, Mismatches: 1, Shifts: 2, Matches: 1, Candidates: 1}},
		{"zt", "xxxbxxxb", "abcd", counting.Stats{Comparisons: 2, Mismatches: 2, Shifts: 2}},
		// Each of three windows fails at its last two bytes. The fourth takes a step for each byte.
		{"sbndm", "xxxxxxxxxabcd", "abcd", counting.Stats{
			Comparisons: 10, Mismatches: 3, Shifts: 4, Matches: 1, Candidates: 1,
		}},
		{"ebom", "xxxxxxxxxabcd", "abcd", counting.Stats{Comparisons: 10, Mismatches: 3, Shifts: 4, Matches: 1}},
		// Here a pair is one test, and the fourth window is then verified.
		{"hashq", "yyyyyyyyyabcd", "abcd", counting.Stats{
			Comparisons: 8, Mismatches: 3, Shifts: 4, Matches: 1, Candidates: 1,
		}},
		{"hashchain", "xxxxxxxxxabcd", "abcd", counting.Stats{
			Comparisons: 9, Mismatches: 3, Shifts: 4, Matches: 1, Candidates: 1,
		}},
		// 128 windows, 2 probes.
		{"vec512", strings.Repeat("x", 129), "ab", counting.Stats{Comparisons: 4, Mismatches: 4, Shifts: 2}},
		{"vec256", strings.Repeat("x", 129), "ab", counting.Stats{Comparisons: 8, Mismatches: 8, Shifts: 4}},
		// 250 windows, a stride of 25.
		{"qgram", strings.Repeat("x", 281), strings.Repeat("ab", 16), counting.Stats{
			Comparisons: 10, Mismatches: 10, Shifts: 10,
		}},
	} {
		assert.Equal(t, c.want, count(t, c.name, []byte(c.text), []byte(c.pattern)), c.name)
	}
}

// The suite runs on several CPUs, and all must give these sums.
func TestKernelCountsDependOnNeitherCPUNorAddress(t *testing.T) {
	genome := lambda.Genome()
	for name, want := range map[string]int64{
		"vec64": 163575, "vec128": 81828, "vec256": 40962, "vec512": 20520,
		"vgram256": 18374, "vgram512": 9212, "qgram": 37020,
		"vgram128": 36680, "masks64": 151144, "masks128": 77421, "masks256": 39531, "masks512": 20125,
	} {
		for _, misalignment := range []int{0, 13} {
			text, total := append(make([]byte, misalignment), genome...)[misalignment:], int64(0)
			for _, m := range []int{3, 8, 15, 40, 200} {
				total += count(t, name, text, genome[5000:5000+m]).Comparisons
			}
			assert.Equal(t, want, total, name)
		}
	}
}

func TestSpuriousHits(t *testing.T) {
	classroom, err := match.KarpRabinWith(256, 101)
	require.NoError(t, err)
	counted, genome := counting.Wrap(classroom), lambda.Genome()
	counted.FindAll(genome, genome[:20])
	stats := counted.Stats()
	assert.InEpsilon(t, len(genome)/101, stats.SpuriousHits, 0.2)
	assert.Equal(t, stats.Candidates-stats.Matches, stats.SpuriousHits)
	assert.Zero(t, count(t, "kr", genome, genome[:20]).SpuriousHits)
}

func TestCountsAddUpAcrossGoroutinesAndWrappers(t *testing.T) {
	inner := counting.Wrap(match.BruteForce())
	outer := counting.Wrap(inner)
	compiled := outer.Compile([]byte("ab"))
	var running sync.WaitGroup
	for range 8 {
		group.Go(&running, func() { compiled.CountString("aab") })
	}
	running.Wait()
	assert.Equal(t, counting.Stats{Comparisons: 32, Mismatches: 8, Shifts: 16, Matches: 8}, outer.Stats())
	assert.Equal(t, outer.Stats(), inner.Stats())
	assert.Equal(t, "bf", outer.Name())
	outer.Reset()
	assert.Zero(t, outer.Stats())
}
