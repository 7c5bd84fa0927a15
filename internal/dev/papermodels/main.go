// Command papermodels converts two published tables into the model files paper-dna.json and
// paper-english.json. It writes them into the folder that its argument names.
//
// The tables give quartile shares in percent. They are Tables 5 and 6 of Markić, Štula, Zorić and
// Stipaničev, "Entropy-Based Approach in Selection Exact String-Matching Algorithms", Entropy 23(1):31,
// 2021, doi:10.3390/e23010031, under CC BY 4.0.
package main

import (
	"bytes"
	_ "embed" // for the tables
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/model"
)

var (
	//go:embed table5-dna.tsv
	table5 string
	//go:embed table6-english.tsv
	table6 string
)

// table is one of the paper's tables, with the entropy classes that its columns stand for.
type table struct {
	name, title, tsv string
	width            float64 // of an entropy class, in bits
	patterns         []int   // the number of patterns in each entropy class
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: papermodels FOLDER")
	}
	for _, t := range []table{
		{"paper-dna", "Table 5", table5, 2.0 / 9, []int{9, 1, 23, 72, 195, 278, 961, 1451, 4692}},
		{"paper-english", "Table 6", table6, 0.460035, []int{3, 0, 151, 53, 383, 393, 283, 556, 221}},
	} {
		if err := t.write(filepath.Join(os.Args[1], t.name+".json")); err != nil {
			log.Fatal(err)
		}
	}
}

// write saves t as a model file at path. It leaves out the classes that have no patterns.
func (t table) write(path string) error {
	spec := model.Spec{
		Name:    t.name,
		Entropy: entropy.Classes{Count: len(t.patterns), Width: t.width},
		Training: model.Training{
			Source: t.title + " of Markić, Štula, Zorić and Stipaničev, Entropy 23(1):31, 2021, " +
				"doi:10.3390/e23010031 (CC BY 4.0)",
			Rule: model.FirstQuartile, Metric: model.Comparisons, Lengths: []int{2, 4, 8, 16, 32},
		},
	}
	for class, patterns := range t.patterns {
		ranking, err := t.ranking(class)
		if err != nil {
			return err
		}
		if patterns > 0 {
			spec.Classes = append(spec.Classes, model.Class{
				Entropy: class + 1, Length: 1, Patterns: patterns, Ranking: ranking,
			})
			spec.Training.Patterns += patterns
		}
	}
	m, err := model.New(spec)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := m.Save(&file); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o666)
}

// ranking returns the ranking for one entropy class, which is numbered from 0 and is one column of the table.
// The rows list every algorithm for the first quartile, then every algorithm for the second, and so on.
func (t table) ranking(class int) ([]model.Rank, error) {
	rows := strings.Split(strings.TrimSpace(t.tsv), "\n")[1:]
	ranking := make([]model.Rank, len(rows)/4)
	for i, row := range rows {
		fields := strings.Fields(row)
		share, err := strconv.ParseFloat(fields[2+class]+"e-2", 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.title, err)
		}
		rank := &ranking[i%len(ranking)]
		rank.Algorithm, rank.Quartiles[i/len(ranking)] = fields[1], share
	}
	slices.SortStableFunc(ranking, func(a, b model.Rank) int { return slices.Compare(b.Quartiles[:], a.Quartiles[:]) })
	return ranking, nil
}
