package main

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

// records returns the headers and the sequences of a file of the corpora.
func records(name string) (headers, sequences [][]byte) {
	for record, err := range seq.ReadRecords(bytes.NewReader(readFile(name)), seq.ReadOptions{}) {
		check(err)
		headers = append(headers, bytes.Clone(record.Header))
		sequences = append(sequences, bytes.Clone(record.Sequence))
	}
	return headers, sequences
}

// leastDistances returns each pattern's least edit distance in text, or -1 if it has no hit.
func leastDistances(l *seq.Locator, patterns int, text []byte) []int {
	least := slices.Repeat([]int{-1}, patterns)
	for _, hit := range l.FindAll(text) {
		if distance := l.Mismatches(text, hit); least[hit.Pattern] < 0 || distance < least[hit.Pattern] {
			least[hit.Pattern] = distance
		}
	}
	return least
}

// againstEdlib checks each real read's least edit distances, and times both on one strand.
func againstEdlib() {
	if edlib == nil {
		return
	}
	_, reads := records("nanopore.fq.gz")
	_, barcodes := records("barcodes.fa")
	random, ecoli := searchtest.NewRandom(*seed), read("ecoli")
	long := [][]byte{random.Edited(reads[0][:300], "ACGT", 30), reads[1][20:110]}
	checked := 0
	for _, c := range []struct {
		patterns [][]byte
		k        int
	}{{barcodes[:2], 3}, {barcodes, 3}, {barcodes[:8], 7}, {long, 40}} {
		l := compiled(c.patterns, seq.Options{PlusOnly: true, Mismatches: c.k, Indels: c.k})
		for _, text := range reads[:min(len(reads), 20_000/len(c.patterns))] {
			for i, distance := range leastDistances(l, len(c.patterns), text) {
				agree("Edlib", edlib(text, c.patterns[i], c.k), "Locator", distance)
				checked += min(distance+1, 1)
			}
		}
	}
	fmt.Printf("\nEdlib gives the same least distances, %d of them within the limit.\n", checked)

	printHeading("K = G = 3", "ns a base", "Edlib's", "×")
	race := func(name string, text []byte, panels ...[][]byte) {
		var ours, theirs float64
		for _, patterns := range panels {
			seconds, _ := bestTimes(findingAll(text, patterns, seq.Options{PlusOnly: true, Mismatches: 3, Indels: 3}),
				func() (sum int) {
					for _, pattern := range patterns {
						sum += edlib(text, pattern, 3)
					}
					return sum
				})
			ours, theirs = ours+seconds[0], theirs+seconds[1]
		}
		perBase := 1e9 / float64(len(text)*len(panels))
		printRow(name, ours*perBase, theirs*perBase, theirs/ours)
	}
	for _, c := range []corpus{
		{name: "E. coli", text: ecoli}, {name: "human X", text: read("humanx-unseen")[:len(ecoli)]},
	} {
		race("One 23-mer of "+c.name+", the mean of 12", c.text,
			slices.Collect(slices.Chunk(substrings(c.text, 23), 1))...)
	}
	race("96 barcodes in Nanopore reads", bytes.Join(reads, nil)[:1<<20], barcodes)
}

// indels demultiplexes real reads, and shows how the time grows.
func indels() {
	if holdsStandIns(*corporaFolder) {
		fmt.Println("Skipped: it needs real Nanopore reads.")
		return
	}
	headers, reads := records("nanopore.fq.gz")
	_, barcodes := records("barcodes.fa")
	truth := regexp.MustCompile(`truebc=(\d+)`)
	printHeading(fmt.Sprintf("Of %d Nanopore reads, with 96 barcodes", len(reads)), "true barcode",
		"another", "a tie", "none")
	for _, limits := range [][2]int{{3, 0}, {3, 3}, {5, 0}, {5, 5}} {
		l := compiled(barcodes, seq.Options{Mismatches: limits[0], Indels: limits[1]})
		var right, wrong, tied, none int
		for i, text := range reads {
			number, _ := strconv.Atoi(string(truth.FindSubmatch(headers[i])[1]))
			least := leastDistances(l, len(barcodes), text)
			withHit := slices.DeleteFunc(slices.Clone(least), func(d int) bool { return d < 0 })
			found := slices.Sorted(slices.Values(withHit))
			switch {
			case len(found) == 0:
				none++
			case len(found) > 1 && found[0] == found[1]:
				tied++
			case least[number-1] == found[0]:
				right++
			default:
				wrong++
			}
		}
		fmt.Printf("| K = %d, G = %d | %d | %d | %d | %d |\n", limits[0], limits[1], right, wrong, tied, none)
	}

	random := searchtest.NewRandom(*seed)
	printHeading("K = G = 3, time for ten times the text", "1 pattern", "20")
	for _, unit := range []string{"ACGT", "A", "N"} {
		text := bytes.Repeat([]byte(unit), 1_000_000/len(unit))
		var patterns [][]byte
		for range 20 {
			patterns = append(patterns, random.Edited(text[:24], "ACGT", 3))
		}
		scanning := func(n, length int) func() int {
			l := compiled(patterns[:n], seq.Options{Mismatches: 3, Indels: 3, AmbiguousText: true})
			file := append([]byte(">r\n"), text[:length]...)
			return func() (hits int) {
				for _, err := range l.Scan(bytes.NewReader(file)) {
					check(err)
					hits++
				}
				return hits
			}
		}
		seconds, _ := bestTimes(scanning(1, 1_000_000), scanning(1, 100_000), scanning(20, 1_000_000),
			scanning(20, 100_000))
		printRow("near misses in a repeat of "+unit, seconds[0]/seconds[1], seconds[2]/seconds[3])
	}
}
