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
	// Name heads its column of the table.
	Name  string   `json:"name"`
	Files []string `json:"files"`
	tally

	byName    []int64
	unmatched barcodeCounts
}

// samplesOf takes the sequence files, and the headings that the user has given, if any.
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
		return nil, fmt.Errorf("--sample-names has %d names, but there are %d %s: give one for each, with commas between them",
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
		case named[own.Name] > 1: // in different folders
			own.Name = own.Files[0]
		}
	}
	return samples, nil
}

// column is one of the table's, and the samples that add up to it.
type column struct {
	heading string
	samples []*sample
}

// columnsOf gives each sample a column. With joinsNamesakes, the samples that share a name share one.
func columnsOf(samples []sample, joinsNamesakes bool) (columns []column) {
	places := map[string]int{}
	for i := range samples {
		at, known := places[samples[i].Name]
		if !known || !joinsNamesakes {
			at, places[samples[i].Name] = len(columns), len(columns)
			columns = append(columns, column{heading: samples[i].Name})
		}
		columns[at].samples = append(columns[at].samples, &samples[i])
	}
	return columns
}

const fourFiles = "R1, R2, I1 and I2 cannot be read in step: use --header-index if the headers have the indexes, or else fqtk"

// mixesIndexFiles reports whether, by their names, some pair of files holds only index reads and another none.
func mixesIndexFiles(samples []sample) bool {
	indexFile := regexp.MustCompile(`(^|[_.-])I[12]([_.-]|$)`)
	var has [3]bool // a pair with so many files of index reads
	for i := range samples {
		indexFiles := 0
		for _, path := range samples[i].Files {
			if indexFile.MatchString(filepath.Base(path)) {
				indexFiles++
			}
		}
		has[indexFiles] = true
	}
	return has[0] && has[2]
}
