package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/match/seq"
)

const adapter = "AGATCGGAAGAGC"

// texts is a named list of short texts, which are searched one by one.
type texts struct {
	name string
	all  [][]byte
}

func (t texts) size() int { return len(bytes.Join(t.all, nil)) }

func (t texts) count(holds func([]byte) bool) (count int) {
	for _, text := range t.all {
		if holds(text) {
			count++
		}
	}
	return count
}

func read(name string) []byte { return must(os.ReadFile(filepath.Join(*corpora, name))) }

func linesOf(text []byte) [][]byte { return bytes.Split(bytes.TrimSpace(text), []byte("\n")) }

func unzipped(name string) []byte {
	return must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(read(name))))))
}

// drawn returns n random substrings of text with the given length. They are the same in every run.
func drawn(text []byte, n, length int) (patterns [][]byte) {
	for random := searchtest.NewRandom(uint64(n + length)); len(patterns) < n; {
		patterns = append(patterns, random.Substring(text, length))
	}
	return patterns
}

// wordsOf returns the distinct words of text that have five letters or more, in random order.
func wordsOf(text []byte) [][]byte {
	words := bytes.FieldsFunc(text, func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' })
	slices.SortFunc(words, bytes.Compare)
	words = slices.DeleteFunc(slices.CompactFunc(words, bytes.Equal), func(word []byte) bool { return len(word) < 5 })
	searchtest.NewRandom(1).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	return words
}

func jobs() []job {
	const size = 1 << 20
	genome, english := read("ecoli.txt")[:2*size], read("english.txt")[:size]
	prose := texts{"lines of 50 bytes", slices.Collect(slices.Chunk(english[:size/4], 50))}
	logs := texts{"log lines", linesOf(unzipped("rules/texts/logs.txt.gz"))}
	reads := texts{"reads", drawn(genome, 2000, 150)}
	words := wordsOf(english)
	return slices.Concat(
		patternJobs(genome[:size], english),
		lineJobs(prose, "Moses"), lineJobs(prose, "shall not be ashamed"),
		lineJobs(logs, "failed"), lineJobs(logs, "authentication failure"),
		lineJobs(reads, adapter),
		setJobs(genome[:size], english, words), ruleJobs(prose, logs, words),
		sequenceJobs(genome[:size], genome[size:]), readJobs(genome[:size], reads))
}

func patternJobs(genome, english []byte) (all []job) {
	add := func(name string, text, pattern []byte, opts ...match.Option) {
		j := job{name: name, size: len(text), prepare: func() func() int {
			p := match.Compile(pattern, opts...)
			return func() int { return p.Count(text) }
		}}
		if opts == nil {
			j.byBytes = func() int { return len(searchtest.IndexLoop(text, pattern)) }
		}
		all = append(all, j)
	}
	for _, length := range []int{4, 6, 10, 20, 100} {
		add(fmt.Sprintf("`Count` of %d bases in a genome", length), genome, drawn(genome, 1, length)[0])
	}
	add("`Count` of a word in English", english, []byte("Moses"))
	add("The same with `IgnoreCase`", english, []byte("Moses"), match.IgnoreCase())
	add("`Count` of a phrase in English", english, []byte("shall not be ashamed"))
	return all
}

func lineJobs(lines texts, word string) []job {
	pattern, name := []byte(word), fmt.Sprintf("%d bytes in %s", len(word), lines.name)
	p, folded := match.Compile(pattern), match.Compile(pattern, match.IgnoreCase())
	selecting := func(holds func([]byte) bool) func() int { return func() int { return lines.count(holds) } }
	ready := func(holds func([]byte) bool) func() func() int { return func() func() int { return selecting(holds) } }
	byBytes := selecting(func(line []byte) bool { return bytes.Contains(line, pattern) })
	return []job{
		{"`Contains` of " + name, lines.size(), ready(p.Contains), byBytes},
		{
			"`match.Index` of " + name, lines.size(),
			ready(func(line []byte) bool { return match.Index(line, pattern) >= 0 }), byBytes,
		},
		{"`IgnoreCase`, " + name, lines.size(), ready(folded.Contains), nil},
		{"`LastIndex` of " + name, lines.size(), ready(func(line []byte) bool { return p.LastIndex(line) >= 0 }),
			selecting(func(line []byte) bool { return bytes.LastIndex(line, pattern) >= 0 })},
	}
}

func setJobs(genome, english []byte, words [][]byte) (all []job) {
	add := func(name string, text []byte, patterns [][]byte) {
		all = append(all, job{name: name, size: len(text), prepare: func() func() int {
			set := match.CompileSet(patterns)
			return func() int { return set.Count(text) }
		}})
	}
	for _, n := range []int{5, 30, 300, 3000} {
		add(fmt.Sprintf("`Count` of %d words", n), english, words[:n])
	}
	for _, n := range []int{10, 100, 10_000} {
		add(fmt.Sprintf("`Count` of %d 20-mers", n), genome, drawn(genome, n, 20))
	}
	return all
}

func ruleJobs(prose, logs texts, words [][]byte) (all []job) {
	add := func(name string, lines texts, patterns [][]byte, opts ...match.Option) {
		all = append(all, job{name: name + " in " + lines.name, size: lines.size(), prepare: func() func() int {
			set := match.CompileSet(patterns, opts...)
			return func() int { return lines.count(set.Contains) }
		}})
	}
	add("3 words", prose, words[:3])
	add("30 words", prose, words[:30])
	add("3,000 whole words", prose, words[:3000], match.WholeWords())
	add("5 log levels", logs, bytes.Fields([]byte("debug notice warn error fatal")))
	for _, list := range []string{"scanners-user-agents", "unix-shell", "lfi-os-files", "easyprivacy"} {
		add("The list "+list, logs, linesOf(read("rules/lists/"+list+".txt")))
	}
	escapes, with := match.CompileStrings([]string{"&", "<", ">", `"`}), bytes.Fields([]byte("&amp; &lt; &gt; &#34;"))
	var escaped []byte
	return append(all, job{name: "Escaping log lines", size: logs.size(), prepare: func() func() int {
		return func() int {
			return logs.count(func(line []byte) bool {
				escaped = escapes.AppendReplace(escaped[:0], line, with)
				return len(escaped) > len(line)
			})
		}
	}})
}

// sequenceJobs returns jobs that search both strands of genome, with mismatches and indels, for patterns
// that are drawn from other.
func sequenceJobs(genome, other []byte) (all []job) {
	for _, s := range []struct{ patterns, mismatches, indels int }{
		{1, 2, 0}, {1, 4, 0}, {100, 2, 0}, {1000, 1, 0}, {1, 1, 1}, {1, 2, 2}, {1, 3, 3}, {1, 5, 5}, {100, 2, 1},
	} {
		name := fmt.Sprintf("20-mers: %d, K = %d, G = %d", s.patterns, s.mismatches, s.indels)
		all = append(all, job{name: name, size: len(genome), prepare: func() func() int {
			l := must(seq.Compile(drawn(other, s.patterns, 20),
				seq.Options{Mismatches: s.mismatches, Indels: s.indels}))
			return func() int { return len(l.FindAll(genome)) }
		}})
	}
	return all
}

func readJobs(genome []byte, reads texts) (all []job) {
	var fastq []byte
	for i, read := range reads.all {
		fastq = fmt.Appendf(fastq, "@read%d\n%s\n+\n%s\n", i, read, bytes.Repeat([]byte("I"), len(read)))
	}
	for mismatches := range 2 {
		all = append(all, job{
			name: fmt.Sprintf("An adapter in FASTQ, K = %d", mismatches), size: len(fastq),
			prepare: func() func() int {
				l := must(seq.Compile([][]byte{[]byte(adapter)}, seq.Options{Mismatches: mismatches}))
				return func() (count int) {
					for _, err := range l.Scan(bytes.NewReader(fastq)) {
						check(err)
						count++
					}
					return count
				}
			},
		}, job{
			name: fmt.Sprintf("Reads against a reference, K = %d", mismatches), size: reads.size(),
			prepare: func() func() int {
				reference := must(seq.CompileReference([][]byte{genome[:len(genome)/4]},
					seq.ReferenceOptions{Mismatches: mismatches}))
				return func() int { return reads.count(reference.Selects) }
			},
		})
	}
	return all
}
