package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/search"
	"github.com/entromatch/entromatch/match"
)

const (
	lowerCase = "abcdefghijklmnopqrstuvwxyz"
	// familyLines is how many lines a text has. One in a hundred is a pattern.
	familyLines = 20_000
)

// alikeSets times sets of similar patterns, such as URLs, relative to random sets with the same lengths.
// The lines of each text have the same form as its patterns. -only selects the forms by name.
func alikeSets() {
	random := searchtest.NewRandom(*seed)
	printHeading("form", "patterns", "`Count`, ns a line", "× random", "`Contains`, ns a line", "× random",
		"first `Count`, ms", "memory, × random", "compiling, ms", "× random")
	for _, f := range familyForms(random) {
		for _, n := range f.sizes {
			if strings.Contains(f.name, *only) {
				list := make([][]byte, n+familyLines)
				for i := range list {
					list[i] = f.draw()
				}
				raceFamily(f.name, list[:n], list[n:], f.letters, random, f.options...)
			}
		}
	}
	name := "Debian's paths"
	if paths := debianPaths(random); len(paths) > 2*familyLines && strings.Contains(name, *only) {
		others, paths := paths[:familyLines], paths[familyLines:]
		for _, n := range []int{100, 10_000, len(paths)} {
			raceFamily(name, paths[:n], others, lowerCase, random)
		}
		raceFamily(name+", `IgnoreCase`", paths[:10_000], others, lowerCase, random, match.IgnoreCase())
	}
	realPanelOnReads(random)
}

type familyForm struct {
	name, letters string
	sizes         []int
	draw          func() []byte
	options       []match.Option
}

func familyForms(random searchtest.Random) []familyForm {
	around := func(head, letters string, n int, tail string) func() []byte {
		return func() []byte { return slices.Concat([]byte(head), random.Text(letters, n), []byte(tail)) }
	}
	url := around("https://www.example.com/products/catalog/", lowerCase, 9, "")
	sites := make([]func() []byte, 1000)
	for i := range sites {
		prefix := fmt.Sprintf("https://www.%s.com/%s/",
			random.Text(lowerCase, 4+i%9), random.Text(lowerCase, 5+i%13))
		sites[i] = around(prefix, lowerCase, 6+i%7, ".html")
	}
	record := func(place func(i int) int) func() []byte {
		return func() []byte {
			zeros := make([]byte, 32)
			for i := range 4 {
				zeros[place(i)] = byte(random.IntN(256))
			}
			return zeros
		}
	}
	some, all := []int{100, 10_000}, []int{100, 10_000, 1_000_000}
	return []familyForm{
		{"Shared start", lowerCase, all, url, nil},
		{"Shared start, `IgnoreCase`", lowerCase, some, url, []match.Option{match.IgnoreCase()}},
		{"Shared end", lowerCase, some, around("", lowerCase, 9, ".cdn.static.example.com/assets/index.html"), nil},
		{"Shared middle", lowerCase, some, func() []byte {
			return append(around("", lowerCase, 5, "/static/assets/images/thumbnails/large/")(),
				random.Text(lowerCase, 5)...)
		}, nil},
		{"A tenth from one site", lowerCase, all, func() []byte {
			if random.IntN(10) == 0 {
				return url()
			}
			return random.Text(lowerCase, 50)
		}, nil},
		{"1,000 sites", lowerCase, all, func() []byte { return sites[random.IntN(len(sites))]() }, nil},
		{"Short names", lowerCase, some, around("customer_", "0123456789", 7, ""), nil},
		{"Records, one field", searchtest.AllBytes, some, record(func(i int) int { return 20 + i }), nil},
		{
			"Records, four bytes anywhere", searchtest.AllBytes,
			some, record(func(int) int { return random.IntN(32) }), nil,
		},
		{
			"Guides in a vector", "ACGT", []int{100, 100_000},
			around("TTGTGGAAAGGACGAAACACCG", "ACGT", 20, "GTTTTAGAGCTAGAAATAGCAAG"), nil,
		},
	}
}

// debianPaths returns the installed files in random order. Folders are left out, as each would be a hit in most lines.
func debianPaths(random searchtest.Random) (files [][]byte) {
	var paths [][]byte
	folders := map[string]bool{}
	for _, list := range must(filepath.Glob("/var/lib/dpkg/info/*.list")) {
		paths = append(paths, bytes.Fields(must(os.ReadFile(list)))...)
	}
	for _, path := range paths {
		folders[filepath.Dir(string(path))] = true
	}
	files = slices.DeleteFunc(paths, func(path []byte) bool {
		return folders[string(path)] || len(path) < 8 || path[0] != '/'
	})
	random.Shuffle(len(files), func(i, j int) { files[i], files[j] = files[j], files[i] })
	return files
}

// setTrial is a compiled set, and lines to search.
type setTrial struct {
	jobs                         []func() int
	compiling, firstCount, bytes float64
}

func newSetTrial(patterns, lines [][]byte, options []match.Option) (t setTrial) {
	lines = slices.Clone(lines)
	for i := 0; i < len(lines); i += 100 {
		lines[i] = patterns[i/100%len(patterns)]
	}
	text := bytes.Join(lines, []byte("\n"))
	before, start := liveBytes(), time.Now()
	set := match.CompileSet(patterns, options...)
	t.compiling, start = time.Since(start).Seconds(), time.Now()
	set.Count(text)
	t.firstCount = time.Since(start).Seconds()
	t.bytes = liveBytes() - before
	runtime.KeepAlive(patterns)
	t.jobs = []func() int{
		func() int { return set.Count(text) },
		overTexts(lines, func(line []byte) int { return int(search.One(set.Contains(line))) }),
	}
	return t
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // a sync.Pool is emptied only by the second collection
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func raceFamily(
	name string, patterns, lines [][]byte, letters string, random searchtest.Random, options ...match.Option,
) {
	scrambled := func(list [][]byte) [][]byte {
		list = slices.Clone(list)
		for i := range list {
			list[i] = random.Text(letters, len(list[i]))
		}
		return list
	}
	alike, unlike := newSetTrial(patterns, lines, options), newSetTrial(scrambled(patterns), scrambled(lines), options)
	seconds, _ := bestTimes(slices.Concat(alike.jobs, unlike.jobs)...)
	const perLine = 1e9 / familyLines
	printRow(fmt.Sprintf("%s | %d", name, len(patterns)),
		seconds[0]*perLine, seconds[0]/seconds[2], seconds[1]*perLine, seconds[1]/seconds[3],
		alike.firstCount*1e3, alike.bytes/unlike.bytes, alike.compiling*1e3, alike.compiling/unlike.compiling)
}

// realPanelOnReads times Contains for 31-mers of a genome, on reads from that genome and from another.
func realPanelOnReads(random searchtest.Random) {
	printHeading("100,000 31-mers, `Contains`, ns a read of 150", "its own reads", "E. coli's")
	draw := func(text []byte, n, length int) (list [][]byte) {
		for len(list) < n {
			if s := random.Substring(text, length); !bytes.Contains(s, []byte("N")) {
				list = append(list, s)
			}
		}
		return list
	}
	for _, c := range corporaNamed("humanx", "plasmodium", "ecoli") {
		set := match.CompileSet(draw(c.text, 100_000, 31))
		contains := func(read []byte) int { return int(search.One(set.Contains(read))) }
		seconds, _ := bestTimes(overTexts(draw(c.text, familyLines, 150), contains),
			overTexts(draw(read("ecoli"), familyLines, 150), contains))
		printRow(c.name, seconds[0]*1e9/familyLines, seconds[1]*1e9/familyLines)
	}
}
