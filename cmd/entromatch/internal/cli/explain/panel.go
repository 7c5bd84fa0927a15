package explain

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli/seqrun"
	"github.com/entromatch/entromatch/internal/scan/locate"
	"github.com/entromatch/entromatch/internal/scan/stream"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/entropy"
	"github.com/entromatch/entromatch/internal/scan"
)

// panelPlan describes how a set of patterns is searched. The plan splits the patterns into groups, and each
// group gets a pass: one run of a search engine over the text.
type panelPlan struct {
	Patterns int        `json:"patterns"`
	Alphabet string     `json:"alphabet"`
	Strands  int        `json:"strands"`
	Residues int64      `json:"residues,omitempty"` // of the file that is timed, or 0 without one
	Passes   []passPlan `json:"passes"`
}

// passPlan describes one pass. If both strands are searched, the passes' Patterns count each pattern once
// for each strand. EstimatedShare is the pass's share of the estimated time of all passes.
// Shares are from 0 to 1, and entropies are in bits. Measured is nil unless a file is timed.
type passPlan struct {
	Engine         string       `json:"engine"`
	Setup          string       `json:"setup,omitempty"`
	Patterns       int          `json:"patterns"`
	Shortest       int          `json:"shortest"`
	Longest        int          `json:"longest"`
	LowestEntropy  float64      `json:"lowest_entropy"`
	MeanEntropy    float64      `json:"mean_entropy"`
	HighestEntropy float64      `json:"highest_entropy"`
	EstimatedShare float64      `json:"estimated_share"`
	Measured       *measurement `json:"measured,omitempty"`
}

// measurement is the timing of one pass on a file. Share is its share of the time of all passes.
type measurement struct {
	Share   float64 `json:"share"`
	Seconds float64 `json:"seconds"`
	Hits    int64   `json:"hits"`
}

// explainPanel prints the plan for the patterns of -p and -f. If paths names a file, it also times each
// pass on it.
func (f *settings) explainPanel(paths []string) error {
	if len(paths) > 1 {
		return errors.New("a panel is measured on one file")
	}
	locator, patterns, err := f.panel.Compile(seqrun.TextSize(paths, 1), cli.Warn)
	if err != nil {
		return err
	}
	var plan locate.Plan
	if len(paths) == 0 {
		plan = locator.Plan()
	} else if err := cli.ReadFile(paths[0], func(file *os.File) (err error) {
		reading := stream.Reading{OnWarning: func(w scan.Warning) { cli.Warn(cli.FlagNames.OfWarning(w)) }}
		plan, err = locator.Try(stream.Input{Reader: file, Name: cli.DisplayName(paths[0]), Reading: reading})
		return err
	}); err != nil {
		return err
	}
	p := describe(&plan, patterns.Len())
	if f.asJSON {
		return cli.NewJSONEncoder(os.Stdout).Encode(p)
	}
	return cli.WriteTables(os.Stdout, p.summary(), p.table())
}

func describe(plan *locate.Plan, patterns int) *panelPlan {
	p := &panelPlan{
		Patterns: patterns, Alphabet: plan.Alphabet.String(), Strands: plan.Strands, Residues: plan.Residues,
	}
	var cost, seconds float64
	for _, pass := range plan.Passes {
		cost += pass.Cost
	}
	for _, trial := range plan.Trials {
		seconds += trial.Elapsed.Seconds()
	}
	for i, pass := range plan.Passes {
		described := passPlan{
			Engine: pass.Engine, Setup: pass.Detail, Patterns: pass.Patterns,
			Shortest: pass.Shortest, Longest: pass.Longest,
			LowestEntropy:  entropy.Round(pass.LowestEntropy),
			MeanEntropy:    entropy.Round(pass.MeanEntropy),
			HighestEntropy: entropy.Round(pass.HighestEntropy),
			EstimatedShare: pass.Cost / cost,
		}
		if plan.Trials != nil {
			own := plan.Trials[i].Elapsed.Seconds()
			described.Measured = &measurement{own / max(seconds, math.SmallestNonzeroFloat64), own, plan.Trials[i].Hits}
		}
		p.Passes = append(p.Passes, described)
	}
	return p
}

func (p *panelPlan) summary() [][]string {
	rows := [][]string{
		{"patterns", fmt.Sprint(p.Patterns)}, {"alphabet", p.Alphabet}, {"strands", fmt.Sprint(p.Strands)},
	}
	if p.Passes[0].Measured != nil {
		rows = append(rows, []string{"residues", fmt.Sprint(p.Residues)})
	}
	return rows
}

func (p *panelPlan) table() [][]string {
	heading := []string{"pass", "engine", "patterns", "lengths", "entropy", "mean", "estimated"}
	if p.Passes[0].Measured != nil {
		heading = append(heading, "measured", "seconds", "hits")
	}
	rows := [][]string{append(heading, "setup")}
	span := func(from, to string) string {
		if from == to {
			return from
		}
		return from + "-" + to
	}
	bits := func(h float64) string { return fmt.Sprintf("%.2f", h) }
	percent := func(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }
	for i, pass := range p.Passes {
		row := []string{
			fmt.Sprint(i + 1), pass.Engine, fmt.Sprint(pass.Patterns),
			span(fmt.Sprint(pass.Shortest), fmt.Sprint(pass.Longest)),
			span(bits(pass.LowestEntropy), bits(pass.HighestEntropy)),
			bits(pass.MeanEntropy), percent(pass.EstimatedShare),
		}
		if m := pass.Measured; m != nil {
			row = append(row, percent(m.Share), fmt.Sprintf("%.3f", m.Seconds), fmt.Sprint(m.Hits))
		}
		rows = append(rows, append(row, cmp.Or(pass.Setup, "-")))
	}
	return rows
}
