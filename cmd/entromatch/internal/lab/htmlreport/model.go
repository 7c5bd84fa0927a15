package htmlreport

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/chart"
	"github.com/entromatch/entromatch/cmd/entromatch/internal/lab/label"
	"github.com/entromatch/entromatch/model"
	"github.com/entromatch/entromatch/model/train"
)

const entropyAxis, lengthAxis = "entropy class (bits)", "pattern length (bytes)"

// quartileKeys is in the order of [model.Rank.Quartiles], the shares of an algorithm's costs that fall in each
// quarter of all algorithms' costs in a class.
var quartileKeys = []chart.Key{
	{Name: "cheapest quarter", Colour: color.RGBA{0x21, 0x66, 0xAC, 0xFF}},
	{Name: "second", Colour: color.RGBA{0xA6, 0xCE, 0xE3, 0xFF}},
	{Name: "third", Colour: color.RGBA{0xFD, 0xD0, 0xA2, 0xFF}},
	{Name: "costliest quarter", Colour: color.RGBA{0xC4, 0x4E, 0x10, 0xFF}},
}

// Model returns the report of a model and, unless v is nil, of its validation. A model groups patterns into
// classes by entropy and by length, and ranks the algorithms in each. Class numbers count from 1, whereas the
// rows and columns of a chart count from 0.
func Model(specByValue model.Spec, v *train.Validation) *Page {
	spec, trained := &specByValue, specByValue.Training
	page := &Page{Title: "Model " + spec.Name, Facts: [][2]string{
		{"ranked by", fmt.Sprintf("%s of %s", trained.Rule, trained.Metric)},
		{"patterns", strconv.Itoa(trained.Patterns)},
	}}
	for _, text := range trained.Corpus {
		page.Facts = append(page.Facts, [2]string{"trained on", fmt.Sprintf("%s (%d bytes)", text.Name, text.Bytes)})
	}
	if trained.Source != "" {
		page.Facts = append(page.Facts, [2]string{"source", trained.Source})
	}

	winners := Section{
		Title:   "Winners",
		Text:    "A blank class had too few patterns, and borrows its ranking from the nearest.",
		Figures: []Figure{{"winners", winnerMap(spec, "The model's best algorithm", spec.Classes)}},
	}
	samples := []chart.Series{histogram("model", trained.Entropies)}
	if v != nil {
		var fresh []model.Class
		for _, a := range v.Classes {
			fresh = append(fresh, a.New)
		}
		winners.Figures = append(winners.Figures, Figure{
			"winners in validation", winnerMap(spec, "The best algorithm on the new patterns", fresh),
		})
		samples = append(samples, histogram("validation", v.NewEntropies))
	}
	page.Sections = append(page.Sections, winners)
	samples = slices.DeleteFunc(samples, func(s chart.Series) bool { return len(s.Points) == 0 })
	if len(samples) > 0 {
		axes := chart.Axes{
			Title: "Entropies of the patterns", X: "entropy (bits)", Y: "patterns in each 0.1 bit (%)", Linear: true,
		}
		page.Sections = append(page.Sections, Section{
			Title: "Samples", Figures: []Figure{{"entropies", chart.Lines(axes, samples)}},
		})
	}
	if v != nil {
		addValidation(page, spec, v)
	}
	page.Sections = append(page.Sections, quartiles(spec))
	return page
}

func entropyNames(spec *model.Spec) (names []string) {
	for class := range spec.Entropy.Count {
		names = append(names, label.EntropyRange(spec, class+1))
	}
	return names
}

// winnerMap returns a grid of entropy classes by length classes, with the best algorithm of each given
// class. The other cells are blank.
func winnerMap(spec *model.Spec, title string, classes []model.Class) *chart.Figure {
	var lengths []string
	for class := range len(spec.LengthEdges) + 1 {
		lengths = append(lengths, label.LengthClass(spec, class+1))
	}
	var cells []chart.Cell
	for _, c := range classes {
		best := c.Ranking[0].Algorithm
		cells = append(cells, chart.Cell{
			Column: c.Entropy - 1, Row: c.Length - 1, Text: best,
			Parts: []chart.Part{{Share: 1, Colour: chart.Colour(best)}},
		})
	}
	return chart.Grid(chart.Axes{Title: title, X: entropyAxis, Y: lengthAxis}, entropyNames(spec), lengths, cells, nil)
}

// histogram returns the outline of a histogram of entropies, in percent for each bin of 0.1 bit. Outlines,
// unlike bars, do not hide each other.
func histogram(name string, e model.Entropies) chart.Series {
	outline, total := chart.Series{Name: name}, 0.0
	for _, n := range e.Histogram {
		total += float64(n)
	}
	for bin, n := range e.Histogram {
		outline.Add(float64(bin)/10, 100*float64(n)/max(total, 1))
		outline.Add(float64(bin+1)/10, 100*float64(n)/max(total, 1))
	}
	return outline
}

// addValidation adds the sections that compare a model with its validation. In each class, the new ranking
// must hold every algorithm of the model's ranking. [train.Validate] ensures that by measuring them all.
func addValidation(page *Page, spec *model.Spec, v *train.Validation) {
	var series []chart.Series
	for _, a := range v.Classes {
		for _, before := range a.Model.Ranking {
			sameAlgorithm := func(r model.Rank) bool { return r.Algorithm == before.Algorithm }
			after := a.New.Ranking[slices.IndexFunc(a.New.Ranking, sameAlgorithm)]
			i := slices.IndexFunc(series, func(s chart.Series) bool { return s.Name == before.Algorithm })
			if i < 0 {
				i = len(series)
				series = append(series, chart.Series{Name: before.Algorithm})
			}
			for q, share := range before.Quartiles {
				if share > 0 || after.Quartiles[q] > 0 {
					series[i].Add(100*share, 100*after.Quartiles[q])
				}
			}
		}
	}
	if len(series) > 0 {
		axes := chart.Axes{
			Title: "Quartile shares of every class", X: "share in the model (%)", Y: "share on the new patterns (%)",
		}
		page.Sections = append(page.Sections, Section{
			Title:   "Model against validation",
			Text:    "Points on the diagonal agree. Those far from it mostly belong to classes with few patterns.",
			Figures: []Figure{{"model against validation", chart.Scatter(axes, series)}},
			Table:   label.Agreements(spec, v),
		})
	}
	page.addTable("The two samples", "", label.Samples(spec, v))
	page.addTable("What the picks cost", "", label.Outcomes(v))
}

// quartiles returns a section with a figure of quartile shares for each length class. The algorithms are in
// the order of their ranking in the figure's lowest entropy class.
func quartiles(spec *model.Spec) Section {
	section := Section{
		Title: "Quartile shares",
		Text:  "Each bar shows where an algorithm's results fall among those of all algorithms in the class.",
	}
	for length := 1; length <= len(spec.LengthEdges)+1; length++ {
		classes := slices.DeleteFunc(slices.Clone(spec.Classes), func(c model.Class) bool { return c.Length != length })
		slices.SortFunc(classes, func(a, b model.Class) int { return a.Entropy - b.Entropy })
		var columns, algorithms []string
		var cells []chart.Cell
		for column, c := range classes {
			columns = append(columns, label.EntropyRange(spec, c.Entropy))
			for _, rank := range c.Ranking {
				if !slices.Contains(algorithms, rank.Algorithm) {
					algorithms = append(algorithms, rank.Algorithm)
				}
				cell := chart.Cell{Column: column, Row: slices.Index(algorithms, rank.Algorithm)}
				for q, share := range rank.Quartiles {
					cell.Parts = append(cell.Parts, chart.Part{Share: share, Colour: quartileKeys[q].Colour})
				}
				cells = append(cells, cell)
			}
		}
		if len(cells) > 0 {
			axes := chart.Axes{
				Title: "Pattern length: " + label.LengthClass(spec, length), X: entropyAxis, Y: "algorithm",
			}
			section.Figures = append(section.Figures, Figure{
				fmt.Sprintf("quartiles of length class %02d", length),
				chart.Grid(axes, columns, algorithms, cells, quartileKeys),
			})
		}
	}
	return section
}
