package assign

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
)

// sample is an input file, or a pair of them, and its counts.
type sample struct {
	// Name is the heading of the sample's column in the table.
	Name  string   `json:"name"`
	Files []string `json:"files"`
	tally

	byName    []int64       // the assigned records or pairs, for each pattern name in Assigner.Names
	unmatched barcodeCounts // the barcodes of the unmatched records
}

// samplesOf groups the sequence files into samples, two files to a sample if the reads are paired. The samples
// are named by the parameter headings, the value of --sample-names, or if that is nil by their first files.
func samplesOf(paths []string, paired bool, headings []string) (samples []sample, err error) {
	size, named := 1, map[string]int{}
	if paired {
		size = 2
	}
	for files := range slices.Chunk(paths, size) {
		samples = append(samples, sample{Name: seqrun.Stem(files[0]), Files: files})
		named[seqrun.Stem(files[0])]++
	}
	if headings != nil && len(headings) != len(samples) {
		return nil, fmt.Errorf("--sample-names has %d names, but there are %d %s: "+
			"give one for each, with commas between them",
			len(headings), len(samples), map[bool]string{false: "inputs", true: "pairs of inputs"}[paired])
	}
	for i := range samples {
		switch own := &samples[i]; {
		case headings != nil:
			if own.Name = strings.TrimSpace(headings[i]); own.Name == "" {
				return nil, fmt.Errorf("name %d of --sample-names is empty", i+1)
			}
		case own.Files[0] == cli.StandardStream:
			own.Name = "stdin"
		case named[own.Name] > 1: // several files have this stem, so use the whole path
			own.Name = own.Files[0]
		}
	}
	return samples, nil
}

// column is a column of the table of counts. It shows the sum over its samples.
type column struct {
	heading string
	samples []*sample
}

// columnsOf returns a column for each sample. With mergeSameNames, samples of the same name share a column.
func columnsOf(samples []sample, mergeSameNames bool) (columns []column) {
	places := map[string]int{}
	for i := range samples {
		at, known := places[samples[i].Name]
		if !known || !mergeSameNames {
			at, places[samples[i].Name] = len(columns), len(columns)
			columns = append(columns, column{heading: samples[i].Name})
		}
		columns[at].samples = append(columns[at].samples, &samples[i])
	}
	return columns
}

const fourFiles = "R1, R2, I1 and I2 cannot be read in step: " +
	"use --header-index if the headers have the indexes, or else fqtk"

// hasBothIndexFiles reports whether the file names suggest I1 files, I2 files and also other reads. I1 and I2
// are Illumina's names for the two index reads.
func hasBothIndexFiles(paths []string) bool {
	indexFile, kinds := regexp.MustCompile(`(?:^|[_.-])(I[12])(?:[_.-]|$)`), map[string]bool{}
	for _, path := range paths {
		kind := "reads"
		if found := indexFile.FindStringSubmatch(filepath.Base(path)); found != nil {
			kind = found[1]
		}
		kinds[kind] = true
	}
	return len(kinds) == 3
}
