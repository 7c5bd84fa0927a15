package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search/multi"
	"github.com/entromatch/entromatch/internal/search/multi/engine"
	"github.com/entromatch/entromatch/internal/search/words"
	"github.com/entromatch/entromatch/internal/strlist"
)

// job is a pattern set and a text to search. If lineLength is above 0, the text is searched in separate
// pieces of that many bytes, called lines.
type job struct {
	name       string
	patterns   *strlist.List
	config     multi.Config
	text       []byte
	lineLength int
}

const textSize = 1 << 19 // the bytes in a job's text

// prose returns Newton's Opticks, which comes with Go.
func prose() ([]byte, error) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, fmt.Errorf("asking go for its folder: %w", err)
	}
	return os.ReadFile(filepath.Join(string(bytes.TrimSpace(root)), "src", "testdata", "Isaac.Newton-Opticks.txt"))
}

func allJobs() ([]job, error) {
	english, err := prose()
	if err != nil {
		return nil, err
	}
	random := searchtest.NewRandom(1)
	return slices.Concat(wordJobs(english[:textSize], random), sequenceJobs(random)), nil
}

// wordJobs returns jobs that search English text for words, which are drawn uniformly from its vocabulary.
// Common words are left out, because an estimate has no term for the cost of hits.
func wordJobs(text []byte, random searchtest.Random) (jobs []job) {
	const mostOccurrences = 20
	all := bytes.FieldsFunc(text, func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' })
	slices.SortFunc(all, bytes.Compare)
	rare := slices.DeleteFunc(slices.CompactFunc(all, bytes.Equal), func(word []byte) bool {
		return bytes.Count(text, word) > mostOccurrences
	})
	for _, shortest := range []int{4, 6, 9} {
		rare = slices.DeleteFunc(rare, func(word []byte) bool { return len(word) < shortest })
		for _, n := range []int{1, 3, 8, 16, 40, 150, 600, 2500} {
			if n > len(rare) {
				break
			}
			random.Shuffle(len(rare), func(i, j int) { rare[i], rare[j] = rare[j], rare[i] })
			name := fmt.Sprintf("%d words of %d or more", n, shortest)
			jobs = append(jobs, job{name, strlist.Of(rare[:n]), multi.Config{}, text, 0})
			// A real rule list shares few words with the texts that it is run on. Reversed words imitate
			// that.
			backwards := strlist.Of(rare[:n]).Converted(func(dst, word []byte) []byte {
				dst = append(dst, word...)
				slices.Reverse(dst[len(dst)-len(word):])
				return dst
			})
			for _, lineLength := range []int{40, 200} {
				jobs = append(jobs, job{name + ", backwards", backwards, multi.Config{}, text, lineLength})
				if n >= 600 {
					jobs = append(jobs, job{
						name + ", backwards and whole", backwards, multi.Config{Words: words.Whole}, text, lineLength,
					})
				}
			}
		}
	}
	return jobs
}

// sequenceJobs returns jobs that search random DNA and protein for random patterns.
func sequenceJobs(random searchtest.Random) (jobs []job) {
	// A shape gives the number of patterns and their length. Its field mismatches counts all differences, indels
	// included. A job's name shows that as K, and the indels as G.
	type shape struct{ patterns, length, mismatches, indels, lineLength int }
	for _, alphabet := range []struct {
		name, letters string
		shapes        []shape
	}{
		{"DNA", "ACGT", []shape{
			{1, 8, 0, 0, 0}, {1, 20, 0, 0, 0}, {3, 12, 0, 0, 0},
			{3, 20, 0, 0, 0}, {8, 8, 0, 0, 0}, {8, 20, 0, 0, 0}, {50, 8, 0, 0, 0},
			{100, 16, 0, 0, 0}, {300, 12, 0, 0, 0}, {2000, 8, 0, 0, 0}, {3000, 20, 0, 0, 0}, {20_000, 31, 0, 0, 0},
			{60_000, 20, 0, 0, 0}, {120_000, 31, 0, 0, 0}, {200_000, 20, 0, 0, 0}, {500_000, 20, 0, 0, 0},
			{2, 20, 0, 0, 150}, {16, 20, 0, 0, 150}, {200, 20, 0, 0, 150}, {2000, 20, 0, 0, 150},
			{2, 20, 2, 0, 0}, {8, 20, 1, 0, 0}, {32, 20, 3, 0, 0},
			{100, 31, 2, 0, 0}, {300, 20, 1, 0, 0}, {2000, 20, 3, 0, 0},
			{3000, 12, 1, 0, 0}, {10_000, 20, 2, 0, 0}, {20_000, 20, 4, 0, 0},
			{100_000, 20, 1, 0, 0}, {200_000, 31, 2, 0, 0},
			{2, 24, 2, 2, 0}, {8, 24, 3, 3, 0}, {1, 150, 20, 20, 0}, {1, 1000, 100, 100, 0},
			{100, 20, 1, 1, 0}, {1000, 20, 2, 1, 0}, {2000, 20, 3, 3, 0},
		}},
		// A letter that is listed several times is drawn that much more often.
		{"protein", "AACDDEEFGGHIIKKLLLMNPQRSSTTVVWY", []shape{
			{1, 10, 0, 0, 0}, {3, 20, 0, 0, 0}, {8, 12, 0, 0, 0}, {50, 8, 0, 0, 0},
			{300, 12, 0, 0, 0}, {3000, 6, 0, 0, 0}, {3000, 20, 0, 0, 0}, {100_000, 20, 0, 0, 0},
			{10, 12, 1, 0, 0}, {100, 9, 1, 0, 0}, {1000, 9, 1, 0, 0},
			{1000, 12, 1, 0, 0}, {1000, 12, 2, 0, 0}, {1000, 24, 2, 0, 0},
			{30_000, 9, 1, 0, 0}, {30_000, 12, 2, 0, 0}, {100, 12, 2, 2, 0}, {1000, 12, 2, 2, 0}, {1000, 20, 1, 1, 0},
		}},
	} {
		text := random.Text(alphabet.letters, textSize)
		for _, s := range alphabet.shapes {
			list := new(strlist.List)
			for range s.patterns {
				list.Add(random.Text(alphabet.letters, s.length))
			}
			name := fmt.Sprintf("%d of %d in %s, K = %d, G = %d",
				s.patterns, s.length, alphabet.name, s.mismatches, s.indels)
			jobs = append(jobs, job{
				name, list, multi.Config{Mismatches: s.mismatches, Indels: s.indels}, text, s.lineLength,
			})
		}
	}
	return jobs
}

// observation is one measured time: of a whole build, or of a search for each byte or line (see job.search).
// The field parts splits the estimate of that time among the fields of engine.Costs, in the order of fieldsOf.
type observation struct {
	name        string
	nanoseconds float64
	parts       []float64
}

// timed is a trial whose set has been built, with the observation that gets its best search time. A trial
// is one way to search for a job's patterns, whatever the planner would choose.
type timed struct {
	job       *job
	set       *multi.Set
	searching *observation
}

// worthTiming is a threshold in nanoseconds. A build's time is fitted only if its estimate is higher.
const worthTiming = 3e6

func (j *job) nameOf(set *multi.Set) string {
	if j.lineLength > 0 {
		return fmt.Sprintf("%s, lines of %d, short plan: %t", j.name, j.lineLength, set.ShortTextsBelow() > 0)
	}
	return fmt.Sprintf("%s, by %s", j.name, set.Plan()[0].Engine)
}

// measure builds and times the plausible trials of all jobs. It interleaves the trials over several rounds
// and keeps each one's best time, so that a slow spell of the machine does not distort any one trial.
func measure(jobs []job, costs *engine.Costs) (observations []*observation) {
	var all []timed
	for i := range jobs {
		j := &jobs[i]
		for _, trial := range j.plausibleTrials(costs) {
			set, built := build(trial, costs)
			if set == nil {
				continue
			}
			name := j.nameOf(set)
			searching, building := partsOf(trial, *costs)
			all = append(all, timed{j, set, &observation{name, math.Inf(1), searching}})
			observations = append(observations, all[len(all)-1].searching)
			if sum(building) > worthTiming {
				observations = append(observations, &observation{name + ", building", built, building})
			}
		}
	}
	for range *rounds {
		for _, t := range all {
			t.searching.nanoseconds = min(t.searching.nanoseconds, t.job.time(t.set))
		}
	}
	return observations
}

// plausibleTrials returns the trials to time for j. It leaves out those that are estimated to be far slower
// than the best. The planner would never choose them, so their estimates need not be accurate.
func (j *job) plausibleTrials(costs *engine.Costs) []multi.Trial {
	if j.lineLength > 0 {
		byEngines, byShortPlan := multi.ShortTrials(j.patterns, j.config, j.lineLength)
		// The short plan is the way in which a set searches texts too short for its engines to pay off.
		// On short lines the engines are timed only to measure their setup for each search. With a large
		// set, the time to verify candidates would hide that.
		if j.patterns.Len() > 50 {
			return []multi.Trial{byShortPlan}
		}
		return []multi.Trial{byEngines, byShortPlan}
	}
	const mostOverBest = 6 // a ratio of estimates
	trials, best := multi.Trials(j.patterns, j.config), math.Inf(1)
	estimate := func(t multi.Trial) float64 {
		searching, _ := t.Estimate(costs)
		return searching
	}
	for _, t := range trials {
		best = min(best, estimate(t))
	}
	return slices.DeleteFunc(trials, func(t multi.Trial) bool { return estimate(t) > mostOverBest*best })
}

// build builds the trial's set twice, and returns the set and the shorter time.
func build(trial multi.Trial, costs *engine.Costs) (set *multi.Set, nanoseconds float64) {
	nanoseconds = math.Inf(1)
	for range 2 {
		runtime.GC()
		start := time.Now()
		set = trial.Build(costs)
		nanoseconds = min(nanoseconds, float64(time.Since(start)))
	}
	return set, nanoseconds
}

// search searches the job's text with set. It returns the units of work: the number of lines if the job has
// a lineLength, and otherwise the number of bytes.
func (j *job) search(set *multi.Set) (units int) {
	if j.lineLength == 0 {
		set.Count(multi.Whole(j.text))
		return len(j.text)
	}
	for line := range slices.Chunk(j.text, j.lineLength) {
		set.Count(multi.Whole(line))
	}
	return len(j.text) / j.lineLength
}

// time returns the nanoseconds that a search takes for each line or byte: see search.
func (j *job) time(set *multi.Set) float64 {
	j.search(set) // to warm the cache
	start := time.Now()
	units := j.search(set)
	return float64(time.Since(start)) / float64(units)
}

// partsOf splits a trial's estimates for searching and for building into the part that each cost
// contributes. It differentiates numerically, by raising one cost at a time very slightly.
func partsOf(trial multi.Trial, costs engine.Costs) (searching, building []float64) {
	const nudge = 1e-7
	search, build := trial.Estimate(&costs)
	_, values := fieldsOf(&costs)
	for _, value := range values {
		own := *value
		*value *= 1 + nudge
		nudgedSearch, nudgedBuild := trial.Estimate(&costs)
		// Where two setups of an engine cost the same, the nudge can switch between them, and the estimate
		// jumps. So each part is clamped between 0 and the whole estimate.
		partOf := func(nudged, whole float64) float64 { return min(max((nudged-whole)/nudge, 0), whole) }
		searching = append(searching, partOf(nudgedSearch, search))
		building = append(building, partOf(nudgedBuild, build))
		*value = own
	}
	return searching, building
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
