package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/entromatch/entromatch/match"
)

// batch is byte strings in one buffer, so that a peer can loop over them in its own language.
type batch struct {
	name    string
	joined  []byte
	ends    []int    // of each string in joined
	strings [][]byte // views of joined
}

func newBatch(all [][]byte) batch {
	b := batch{joined: bytes.Join(all, nil)}
	start := 0
	for _, s := range all {
		b.strings, start = append(b.strings, b.joined[start:start+len(s)]), start+len(s)
		b.ends = append(b.ends, start)
	}
	return b
}

func (b batch) named(name string) batch {
	b.name = name
	return b
}

// selector counts the texts that have a hit.
type selector func(texts batch) int

type selectorPeer struct {
	name    string
	compile func(patterns [][]byte) selector
}

func selectorOf(set *match.Set) selector {
	return func(texts batch) (count int) {
		for _, text := range texts.strings {
			if set.Contains(text) {
				count++
			}
		}
		return count
	}
}

func inRulesFolder(name string) string {
	return filepath.Join(cmp.Or(*rulesFolder, filepath.Join(*corporaFolder, "rules")), name)
}

func splitAt(text []byte, separators string) [][]byte {
	return bytes.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
}

// ruleLists returns five log levels, and the lists of the folder. -only selects among them.
func ruleLists() []batch {
	lists := []batch{newBatch(bytes.Fields([]byte("debug notice warn error fatal"))).named("log-levels")}
	for _, path := range must(filepath.Glob(inRulesFolder("lists/*.txt"))) {
		lists = append(lists,
			newBatch(splitAt(must(os.ReadFile(path)), "\r\n")).named(strings.TrimSuffix(filepath.Base(path), ".txt")))
	}
	return slices.DeleteFunc(lists, func(list batch) bool { return !strings.Contains(list.name, *only) })
}

// shortTexts returns arguments, URLs and log lines. An argument is a piece of a URL's query, cut at & and =.
func shortTexts() []batch {
	linesOf := func(name string) [][]byte {
		return splitAt(must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(must(os.ReadFile(inRulesFolder(name)))))))),
			"\r\n")
	}
	urls, arguments := linesOf("texts/urls.txt.gz"), [][]byte(nil)
	for _, url := range urls {
		_, query, _ := bytes.Cut(url, []byte("?"))
		arguments = append(arguments, splitAt(query, "&=")...)
	}
	return []batch{
		newBatch(arguments).named("arguments"), newBatch(urls).named("URLs"),
		newBatch(linesOf("texts/logs.txt.gz")).named("log lines"),
	}
}

// rules times sets of real rule lists on short texts: Contains beside the peers, the other methods, and compiling.
func rules() {
	lists, texts := ruleLists(), shortTexts()
	containsBesidePeers(lists, texts)
	otherMethods(lists, texts)
	compiling(lists)
}

func containsBesidePeers(lists, texts []batch) {
	heading := []string{"list", "patterns", "text", "% with a hit", "`Contains`, ns", "with `IgnoreCase`, over that"}
	for _, peer := range peerSelectors {
		heading = append(heading, "over "+peer.name)
	}
	printHeading(heading...)
	ratios := make([][]float64, 1+len(peerSelectors))
	for _, list := range lists {
		selectors := []selector{
			selectorOf(match.CompileSet(list.strings)), selectorOf(match.CompileSet(list.strings, match.IgnoreCase())),
		}
		for _, peer := range peerSelectors {
			selectors = append(selectors, peer.compile(list.strings))
		}
		for _, text := range texts {
			var jobs []func() int
			for _, selects := range selectors {
				jobs = append(jobs, func() int { return selects(text) })
			}
			seconds, counts := bestTimes(jobs...)
			row := []float64{seconds[1] / seconds[0]}
			for i, peer := range peerSelectors {
				agree(peer.name, counts[2+i], "Contains", counts[0])
				row = append(row, seconds[0]/seconds[2+i])
			}
			for i, ratio := range row {
				ratios[i] = append(ratios[i], ratio)
			}
			n := float64(len(text.strings))
			printRow(fmt.Sprintf("%s | %d | %s", list.name, len(list.strings), text.name),
				append([]float64{100 * float64(counts[0]) / n, seconds[0] * 1e9 / n}, row...)...)
		}
	}
	var means, worst []float64
	for _, column := range ratios {
		means, worst = append(means, stat.GeometricMean(column, nil)), append(worst, slices.Max(column))
	}
	printRow("**Mean** | | | |", means...)
	printRow("**Worst** | | | |", worst...)
}

func otherMethods(lists, texts []batch) {
	printHeading("ns a text", "text", "`First`", "`Count`", "`AppendAll`", "`AppendReplace`",
		"`Count` of all texts as one")
	for _, list := range lists {
		set, with := match.CompileSet(list.strings), slices.Repeat([][]byte{[]byte("***")}, len(list.strings))
		var hits []match.Hit
		var replaced []byte
		for _, text := range texts {
			whole := bytes.Join(text.strings, []byte("\n"))
			seconds, counts := bestTimes(
				overTexts(text.strings, func(text []byte) int { hit, _ := set.First(text); return hit.Offset }),
				overTexts(text.strings, set.Count),
				overTexts(text.strings, func(text []byte) int {
					hits = set.AppendAll(hits[:0], text)
					return len(hits)
				}),
				overTexts(text.strings, func(text []byte) int {
					replaced = set.AppendReplace(replaced[:0], text, with)
					return len(replaced)
				}),
				func() int { return set.Count(whole) },
			)
			agree("AppendAll", counts[2], "Count", counts[1])
			agree("Count of all texts as one", counts[4], "Count", counts[1])
			for i := range seconds {
				seconds[i] *= 1e9 / float64(len(text.strings))
			}
			printRow(list.name+" | "+text.name, seconds...)
		}
	}
}

// compiling times compiling each list. It includes a first search of a short text, so that what a set
// builds lazily counts too.
func compiling(lists []batch) {
	printHeading("list", "compiling, µs", "memory, kB")
	for _, list := range lists {
		compile := func() *match.Set {
			set := match.CompileSet(list.strings)
			set.ContainsString("a first short text, of a line's length")
			return set
		}
		seconds, _ := bestTimes(func() int { return compile().Len() })
		before, set := liveBytes(), compile()
		printRow(list.name, seconds[0]*1e6, (liveBytes()-before)/1e3)
		runtime.KeepAlive(set)
	}
}
