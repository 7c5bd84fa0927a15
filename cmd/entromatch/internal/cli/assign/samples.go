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

// hasFourKinds reports whether, by their names, the files include both index reads and others too.
func hasFourKinds(paths []string) bool {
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
