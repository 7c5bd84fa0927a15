// Command standin writes a synthetic stand-in for a human genome to standard output, as FASTA.
//
// It reads bases from standard input, such as the corpus humanx.txt, and writes 45 copies of them. In
// each copy, every N and a random quarter of the other bases are replaced by random bases. The result has
// fewer repeats than a real human genome.
package main

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"slices"
)

func main() {
	const copies, width = 45, 80
	text, err := io.ReadAll(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	out, random := bufio.NewWriterSize(os.Stdout, 1<<20), rand.NewPCG(1, 1)
	for n := range copies {
		_, _ = fmt.Fprintf(out, ">copy%d\n", n+1)
		for line := range slices.Chunk(text, width) {
			changed := append(out.AvailableBuffer(), line...)
			// Each base uses four random bits: two decide whether to replace it, and two pick the new base.
			var bits uint64
			for i := range changed {
				if bits >>= 4; i%16 == 0 {
					bits = random.Uint64()
				}
				if bits&3 == 0 || changed[i] == 'N' {
					changed[i] = "ACGT"[bits>>2&3]
				}
			}
			_, _ = out.Write(append(changed, '\n'))
		}
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
}
