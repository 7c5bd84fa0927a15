package assign

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
)

// tally holds the counts that --summary gives for each sample, and for all samples together.
type tally struct {
	Read      seqrun.Counts `json:"read"`
	Assigned  seqrun.Counts `json:"assigned"`
	Ambiguous seqrun.Counts `json:"ambiguous"`
	Unmatched seqrun.Counts `json:"unmatched"`
	// UnmatchedBarcodes lists the commonest barcodes of unmatched records. It is empty unless the barcode
	// has a known place in a record.
	UnmatchedBarcodes []barcodeCount `json:"unmatched_barcodes,omitempty"`
}

// line returns the one-line summary that assign prints on a terminal.
func (t *tally) line() string {
	return fmt.Sprintf("read %d records: %d assigned, %d ambiguous, %d unmatched",
		t.Read.Records, t.Assigned.Records, t.Ambiguous.Records, t.Unmatched.Records)
}

// summary is what --summary writes.
type summary struct {
	seqrun.Summary
	tally
	Samples []sample `json:"samples"`
}

// summaryOf adds up the samples' counts. It also sets UnmatchedBarcodes in each sample.
func summaryOf(start seqrun.Summary, samples []sample) summary {
	all, unmatched := summary{Summary: start, Samples: samples}, barcodeCounts{}
	for i := range samples {
		own := &samples[i]
		all.Read.Add(own.Read)
		all.Assigned.Add(own.Assigned)
		all.Ambiguous.Add(own.Ambiguous)
		all.Unmatched.Add(own.Unmatched)
		own.UnmatchedBarcodes = own.unmatched.commonest(barcodesListed)
		for barcode, count := range own.unmatched {
			unmatched.add([]byte(barcode), *count)
		}
	}
	all.UnmatchedBarcodes = unmatched.commonest(barcodesListed)
	return all
}

// barcodesListed is how many unmatched barcodes --summary lists.
const barcodesListed = 10

// barcodeCount is how many records, or pairs, have a barcode.
type barcodeCount struct {
	Barcode string `json:"barcode"`
	Count   int64  `json:"count"`
}

// barcodeCounts counts barcodes in bounded memory. When it holds mostBarcodes of them, it drops the rarer
// half. So a barcode's count can be too low, but only by what it had reached each time it was dropped.
//
// The values are pointers so that counting a known barcode does not allocate a string for the key.
type barcodeCounts map[string]*int64

const mostBarcodes = 1 << 17

// add counts a barcode n times, unless it is empty.
func (c barcodeCounts) add(barcode []byte, n int64) {
	if len(barcode) == 0 {
		return
	}
	if count := c[string(barcode)]; count != nil {
		*count += n
		return
	}
	if len(c) == mostBarcodes {
		c.keep(mostBarcodes / 2)
	}
	first := n
	c[string(barcode)] = &first
}

// keep drops all but the n commonest barcodes. Barcodes that tie with a dropped one are dropped too, so
// fewer than n may remain.
func (c barcodeCounts) keep(n int) {
	if len(c) <= n {
		return
	}
	counts := make([]int64, 0, len(c))
	for _, count := range c {
		counts = append(counts, *count)
	}
	slices.Sort(counts)
	maps.DeleteFunc(c, func(_ string, count *int64) bool { return *count <= counts[len(counts)-1-n] })
}

// commonest returns up to n barcodes, by descending count and then in alphabetical order.
func (c barcodeCounts) commonest(n int) (all []barcodeCount) {
	for barcode, count := range c {
		all = append(all, barcodeCount{barcode, *count})
	}
	slices.SortFunc(all, func(a, b barcodeCount) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Barcode, b.Barcode))
	})
	return all[:min(n, len(all))]
}

// shrunk returns a copy of c with only its commonest barcodes, to save memory once a sample has been read.
// It keeps many more than are listed, so that the commonest over all samples can still be added up.
func (c barcodeCounts) shrunk() barcodeCounts {
	kept := barcodeCounts{}
	for _, common := range c.commonest(100 * barcodesListed) {
		kept[common.Barcode] = &common.Count
	}
	return kept
}
