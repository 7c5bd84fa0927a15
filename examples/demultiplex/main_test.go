package main

import (
	"os"
	"strings"
)

func Example() {
	_ = demultiplex(os.Stdout, strings.NewReader(madeUpReads))
	// Output:
	// @r1 sample=liver
	// GATTACA
	// +
	// ABCDEFG
	// @r2 sample=kidney
	// CCGGTTA
	// +
	// ABCDEFG
	// @r3 sample=unassigned
	// ATCAGGTTACCATTTTTTT
	// +
	// IIIIIIIIIIIIABCDEFG
	// @r4 sample=unassigned
	// GGGGGGGGGGGGGATTACA
	// +
	// IIIIIIIIIIIIABCDEFG
}
