// Command hostfilter removes host reads from paired-end sequencing data. It keeps a pair only if neither
// mate shares a 31-mer with the host genome. Low-complexity 31-mers, such as simple repeats, do not
// count. HOST is a FASTA file or a saved index.
//
//	go run ./examples/hostfilter HOST.fa.gz IN1.fq.gz IN2.fq.gz OUT1.fq.gz OUT2.fq.gz
package main

import (
	"log"
	"os"
	"runtime"

	"github.com/entromatch/entromatch/match/seq"
)

func main() {
	if len(os.Args) != 6 {
		log.Fatal("usage: hostfilter HOST IN1 IN2 OUT1 OUT2")
	}
	threads := runtime.GOMAXPROCS(0)
	host := must(seq.ReadReference(must(os.Open(os.Args[1])), seq.ReferenceOptions{
		MinEntropy: 0.6, // ignore low-complexity k-mers
		Workers:    threads,
		Warn:       func(w string) { log.Print(w) },
	}))
	first, second := must(os.Open(os.Args[2])), must(os.Open(os.Args[3]))
	opts := seq.WriterOptions{Workers: threads}
	outs := [2]*seq.Writer{must(seq.Create(os.Args[4], opts)), must(seq.Create(os.Args[5], opts))}
	check := func(err error) {
		if err != nil {
			// Abort discards the partial output, and leaves any existing file of that name unchanged.
			outs[0].Abort()
			outs[1].Abort()
			log.Fatal(err)
		}
	}
	for pair, err := range host.Pairs(first, second) {
		check(err)
		if !pair[0].Selected && !pair[1].Selected {
			for i, mate := range pair {
				check(outs[i].WriteRecord(mate.Header, mate.Sequence, mate.Quality))
			}
		}
	}
	check(outs[0].Close())
	check(outs[1].Close())
}

// must returns value, or exits if err is not nil.
func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
