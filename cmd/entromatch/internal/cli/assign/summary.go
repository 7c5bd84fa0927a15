package assign

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
)

// tally is the counts that --summary has for each sample, and for all together.
type tally struct {
	Read      seqrun.Counts `json:"read"`
	Assigned  seqrun.Counts `json:"assigned"`
	Ambiguous seqrun.Counts `json:"ambiguous"`
	Unmatched seqrun.Counts `json:"unmatched"`
	// UnmatchedBarcodes are the commonest, where barcodes have a known place.
	UnmatchedBarcodes []barcodeCount `json:"unmatched_barcodes,omitempty"`
}

func (t *tally) line() string {
	return fmt.Sprintf("read %d records: %d assigned, %d ambiguous, %d unmatched", t.Read.Records, t.Assigned.Records, t.Ambiguous.Records, t.Unmatched.Records)
}

// summary is what --summary writes.
type summary struct {
	seqrun.Summary
	tally
	Samples []sample `json:"samples"`
}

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

const barcodesListed = 10

// barcodeCount counts records, or pairs.
type barcodeCount struct {
	Barcode string `json:"barcode"`
	Count   int64  `json:"count"`
}

// barcodeCounts takes bounded memory. Once it has mostBarcodes, it forgets the rarer half of them. So the count of a barcode
// can be too low, but only by what it had when it was among those.
type barcodeCounts map[string]*int64

const mostBarcodes = 1 << 17

func (c barcodeCounts) add(barcode []byte, n int64) {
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

// keep forgets all but the n commonest barcodes, and also those that tie with the first that it forgets.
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

func (c barcodeCounts) commonest(n int) (all []barcodeCount) {
	for barcode, count := range c {
		all = append(all, barcodeCount{barcode, *count})
	}
	slices.SortFunc(all, func(a, b barcodeCount) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Barcode, b.Barcode))
	})
	return all[:min(n, len(all))]
}

// shrunk is for a sample that has been read. It keeps enough to add up the commonest of many samples.
func (c barcodeCounts) shrunk() barcodeCounts {
	kept := barcodeCounts{}
	for _, common := range c.commonest(100 * barcodesListed) {
		kept[common.Barcode] = &common.Count
	}
	return kept
}
