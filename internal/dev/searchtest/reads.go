package searchtest

import (
	"bytes"
	"fmt"
	"slices"
)

// Reads returns a FASTQ file of n random records. It then corrupts the file with random edits, each of
// which changes, inserts or deletes at most one byte. The parameter damage is the number of edits.
func (r Random) Reads(n, damage int) (file []byte) {
	for range n {
		header, length := r.Text("read:019 \t@+", r.IntN(1+r.IntN(140))), 1+r.IntN(200)
		second := header[:len(header)*r.IntN(2)] // the '+' line repeats the header half of the time
		file = fmt.Appendf(file, "@%s\n%s\n+%s\n%s\n",
			header, r.Text("ACGTNacgtZz", length), second, r.Text("!#@+I~", length))
	}
	for range damage {
		// Half of the edits are moved next to a line end, where they matter most to a parser.
		at, b := r.IntN(len(file)), r.Text("\n\n\x00 \t@+>#.*-1A[`{\x7f\x80\xff", 1)
		if r.IntN(2) == 0 {
			at = min(at+max(bytes.IndexByte(file[at:], '\n')+r.IntN(3)-1, 0), len(file)-1)
		}
		file = slices.Replace(file, at, at+r.IntN(2), b[:r.IntN(2)]...)
	}
	return file
}

// Amplicons returns a FASTQ file of n reads. Each read is one of two random sequences of the given
// length, with the given number of random edits. All the quality scores are the same.
func (r Random) Amplicons(n, length, edits int) (file []byte) {
	sequences := [2][]byte{r.Text("ACGT", length), r.Text("ACGT", length)}
	for i := range n {
		read := r.Edited(sequences[r.IntN(2)], "ACGT", edits)
		file = fmt.Appendf(file, "@read%d\n%s\n+\n%s\n", i, read, bytes.Repeat([]byte("~"), len(read)))
	}
	return file
}
