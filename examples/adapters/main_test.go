package main

import "log"

func Example() {
	if err := screen(simulatedReads()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Illumina universal: 40 reads
	// Nextera: 0 reads
	// Illumina small RNA: 0 reads
}
