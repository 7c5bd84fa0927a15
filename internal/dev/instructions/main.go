// Command instructions counts the instructions that typical searches take on arm64 with NEON, compares them
// with AVX2 and with package bytes, and prints a Markdown table. jobs.go lists the searches.
//
// scripts/bench.sh runs it under qemu, as the suite "instructions": see package counter. An instruction
// count is not a time, since it reflects neither cache misses nor mispredicted branches.
package main

import (
	"flag"
	"fmt"
	"log"
	"runtime/debug"
	"strings"

	"github.com/entromatch/entromatch/internal/dev/instructions/counter"
	"github.com/entromatch/entromatch/wordcmp"
)

var (
	corpora = flag.String("corpora", "", "the folder that scripts/corpora.sh has filled")
	only    = flag.String("only", "", "run only the jobs whose names hold this")
)

// job is one row of the table. prepare does the work that is not counted, such as compiling, and returns
// the search. That searches size bytes, and returns a result that must not depend on the CPU. byBytes is
// the same search with package bytes, or nil.
type job struct {
	name    string
	size    int
	prepare func() (search func() int)
	byBytes func() int
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	debug.SetGCPercent(-1) // a collection would add its instructions to some job
	c := must(counter.Open())
	if bits := wordcmp.VectorBits(); bits != 128 && bits != 256 {
		log.Fatalf("qemu offers vectors of %d bits", bits)
	}
	if c.AVX2 != nil {
		fmt.Print("| Instructions a byte | NEON | AVX2 | NEON over AVX2 | Over package `bytes` on arm64 |\n" +
			"| --- | --- | --- | --- | --- |\n")
	}
	for _, j := range jobs() {
		if strings.Contains(j.name, *only) {
			j.run(c)
		}
	}
	check(c.Save())
}

// run counts the job's instructions. In the second run, on arm64, it also checks the result against that of
// the first run, and prints the job's row.
func (j job) run(c *counter.Counter) {
	search, result, resultName := j.prepare(), 0, j.name+", its result"
	check(c.Count(j.name, j.size, func() { result = search() }))
	if c.Own[resultName] = float64(result); c.AVX2 == nil {
		return
	}
	if c.AVX2[resultName] != float64(result) {
		log.Fatalf("%s gives %d with NEON, but %.0f with AVX2", j.name, result, c.AVX2[resultName])
	}
	neon, avx2, overBytes := c.Own[j.name], c.AVX2[j.name], ""
	if j.byBytes != nil {
		theirs := 0
		if check(c.Count("bytes", j.size, func() { theirs = j.byBytes() })); theirs != result {
			log.Fatalf("%s gives %d, but package bytes %d", j.name, result, theirs)
		}
		overBytes = fmt.Sprintf("%.2f", neon/c.Own["bytes"])
	}
	fmt.Printf("| %s | %.2f | %.2f | %.2f | %s |\n", j.name, neon, avx2, neon/avx2, overBytes)
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
