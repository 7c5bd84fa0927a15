package seq_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match/seq"
)

func TestTheKnownDropoutsOfSARSCoV2Lineages(t *testing.T) {
	folder := os.Getenv("ENTROMATCH_SCHEMES")
	if folder == "" {
		t.Skip("ENTROMATCH_SCHEMES is not set")
	}
	open := func(name string) *bytes.Reader {
		content, err := os.ReadFile(filepath.Join(folder, name))
		require.NoError(t, err)
		return bytes.NewReader(content)
	}
	for file, want := range map[string]struct {
		amplicons int
		failures  map[string]string
		details   map[string][2]int // of the failing primer: its differences, and if not 0, the nearest to its 3′ end
	}{
		"artic-sars-cov-2-400-v3.0.0.bed": {98, map[string]string{
			"B.1.351": "74 L, ", "B.1.617.2": "72 R, ", "BA.1": "73 L, 92 L, ",
			"BA.2": "15 L, 92 L, 98 L, ", "JN.1": "15 L, 72 R, 74 R, 75 R, 92 L, 98 L, ",
		}, map[string][2]int{"B.1.617.2 72": {5, 0}}},
		"artic-sars-cov-2-400-v4.0.0.bed": {99, map[string]string{
			"BA.1": "76 R, 90 R, ", "BA.2": "75 R, 90 R, ", "JN.1": "75 R, 90 R, ",
		}, map[string][2]int{"BA.1 76": {3, 0}, "BA.1 90": {1, 3}}},
	} {
		scheme, err := seq.ReadScheme(open(file), seq.ListOptions{})
		require.NoError(t, err)
		for _, scheme.Places = range [][]seq.Place{scheme.Places, nil} { // as from a table without coordinates
			pcr, err := scheme.Compile(seq.PCROptions{Mismatches: 2, Exact3: 3})
			require.NoError(t, err)
			rows, failures := 0, map[string]string{}
			for r, err := range pcr.Report(open("sars-cov-2-lineages.fa.gz")) {
				require.NoError(t, err)
				if rows++; r.Status == seq.StatusOK {
					continue
				}
				name, side, failing, other := scheme.Names[r.Pair], "L", r.Forward, r.Reverse
				if failing.Status == seq.StatusOK {
					side, failing, other = "R", other, failing
				}
				number := name[strings.LastIndexByte(name, '_')+1:]
				require.Equal(t, []seq.Status{seq.StatusMismatch, seq.StatusMismatch, seq.StatusOK},
					[]seq.Status{r.Status, failing.Status, other.Status}, "%s in %s", name, r.ID)
				failures[string(r.ID)] += number + " " + side + ", "
				if detail, ok := want.details[string(r.ID)+" "+number]; ok {
					assert.Equal(t, detail, [2]int{failing.Mismatches, min(detail[1], 1) * failing.From3Prime})
				}
			}
			assert.Equal(t, 6*want.amplicons, rows)
			assert.Equal(t, want.failures, failures, file)
		}
	}
}

// tiledScheme has overlapping amplicons of 400 bases. The first starts at 100.
func tiledScheme(random searchtest.Random, amplicons int) (genome []byte, scheme seq.Scheme) {
	genome = random.Text("ACGT", 300*amplicons+300)
	for i := range amplicons {
		start, end := 100+300*i, 500+300*i
		scheme.Names = append(scheme.Names, fmt.Sprint("tile", i))
		scheme.Places = append(scheme.Places, seq.Place{Start: int64(start), End: int64(end)})
		scheme.Pairs = append(scheme.Pairs, seq.PrimerPair{
			Forward: bytes.Clone(genome[start:][:22+random.IntN(8)]),
			Reverse: reverseComplement(genome[end-22-random.IntN(8):end], seq.DNA),
		})
	}
	return genome, scheme
}

// change spoils a primer's site, which is strand[from:to] and reads 5′ to 3′ there. It returns the strand,
// and what the report should say of the primer. A Mismatches above 0 is the most that it may have.
type change func(random searchtest.Random, strand []byte, from, to int) ([]byte, seq.PrimerReport)

func substitute(strand []byte, at int) { strand[at] = "CGTA"[strings.IndexByte("ACGT", strand[at])] }

var changes = map[string]change{
	"a substitution near the 3′ end": func(
		random searchtest.Random, strand []byte, _, to int,
	) ([]byte, seq.PrimerReport) {
		position := 1 + random.IntN(3)
		substitute(strand, to-position)
		return strand, seq.PrimerReport{Status: seq.StatusMismatch, Mismatches: 1, From3Prime: position}
	},
	"substitutions": func(random searchtest.Random, strand []byte, from, to int) ([]byte, seq.PrimerReport) {
		n := 3 + random.IntN(2)
		for _, i := range random.Perm(to - from)[:n] {
			substitute(strand, from+i)
		}
		return strand, seq.PrimerReport{Status: seq.StatusMismatch, Mismatches: n}
	},
	"a deletion": func(random searchtest.Random, strand []byte, from, _ int) ([]byte, seq.PrimerReport) {
		n := 1 + random.IntN(3)
		return slices.Delete(strand, from+10, from+10+n), seq.PrimerReport{Status: seq.StatusMismatch, Mismatches: n}
	},
	"an insertion": func(random searchtest.Random, strand []byte, from, _ int) ([]byte, seq.PrimerReport) {
		n := 1 + random.IntN(3)
		return slices.Insert(strand, from+11, random.Text("ACGT", n)...),
			seq.PrimerReport{Status: seq.StatusMismatch, Mismatches: n}
	},
	"a gap of N": func(random searchtest.Random, strand []byte, from, to int) ([]byte, seq.PrimerReport) {
		copy(strand[from-50+random.IntN(50+to-from-3):to+random.IntN(40)], bytes.Repeat([]byte("N"), 200))
		return strand, seq.PrimerReport{Status: seq.StatusNoData}
	},
	"codes": func(random searchtest.Random, strand []byte, from, to int) ([]byte, seq.PrimerReport) {
		for _, i := range random.Perm(to - from)[:3+random.IntN(6)] {
			strand[from+i] = random.Text("RYKMSWN", 1)[0]
		}
		return strand, seq.PrimerReport{Status: seq.StatusNoData}
	},
	"a cut end": func(random searchtest.Random, strand []byte, from, _ int) ([]byte, seq.PrimerReport) {
		return strand[from+1+random.IntN(60):], seq.PrimerReport{Status: seq.StatusNoData}
	},
	"other bases": func(random searchtest.Random, strand []byte, from, to int) ([]byte, seq.PrimerReport) {
		copy(strand[from:], random.Text("ACGT", to-from))
		return strand, seq.PrimerReport{Status: seq.StatusAbsent}
	},
	"a long insertion behind it": func(random searchtest.Random, strand []byte, _, to int) ([]byte, seq.PrimerReport) {
		return slices.Insert(strand, to+150, random.Text("ACGT", 700+random.IntN(4000))...),
			seq.PrimerReport{Status: seq.StatusOK}
	},
}

func TestTheReportNamesAChangeToTheGenome(t *testing.T) {
	const amplicons = 10
	for name, spoil := range changes {
		rounds, chanceSites := searchtest.Scaled(200), 0
		for round := range rounds {
			random := searchtest.NewRandom(uint64(round))
			genome, scheme := tiledScheme(random, amplicons)
			pair, isReverse := 1+random.IntN(amplicons-2), random.IntN(2) == 0
			from, length := int(scheme.Places[pair].Start), len(scheme.Pairs[pair].Forward)
			if isReverse {
				genome, from = reverseComplement(genome, seq.DNA), len(genome)-int(scheme.Places[pair].End)
				length = len(scheme.Pairs[pair].Reverse)
			}
			genome, want := spoil(random, genome, from, from+length)
			if random.IntN(2) == 0 {
				genome = reverseComplement(genome, seq.DNA)
			}
			if round%2 == 0 {
				scheme.Places = nil
			}
			pcr, err := scheme.Compile(seq.PCROptions{Mismatches: 2, Exact3: 3, MaxLength: 1000})
			require.NoError(t, err)
			row := checkReport(t, pcr, &scheme, genome)[pair]
			got, other, where := row.Forward, row.Reverse, fmt.Sprintf("%s, round %d: %+v", name, round, row)
			if isReverse {
				got, other = other, got
			}
			if want.Status == seq.StatusAbsent && got.Status == seq.StatusMismatch {
				chanceSites++
				continue
			}
			wantRow := map[bool]seq.Status{false: want.Status, true: seq.StatusLength}[want.Status == seq.StatusOK]
			require.Equal(t, []seq.Status{wantRow, want.Status, seq.StatusOK},
				[]seq.Status{row.Status, got.Status, other.Status}, where)
			require.LessOrEqual(t, got.Mismatches, want.Mismatches, where)
			require.True(t, want.From3Prime == 0 || got.From3Prime == want.From3Prime, where)
		}
		assert.LessOrEqual(t, chanceSites, max(rounds/100, 1), name)
	}
}

// checkReport returns a sequence's rows, once it has checked them against the products and against the report
// on a stream.
func checkReport(t *testing.T, pcr *seq.PCR, scheme *seq.Scheme, sequence []byte) []seq.AmpliconReport {
	t.Helper()
	products := map[string]int{}
	for _, a := range pcr.FindAll(sequence) {
		products[scheme.Names[a.Pair]]++
	}
	rows := pcr.ReportOn(sequence)
	var names []string
	for _, row := range rows {
		name := scheme.Names[row.Pair]
		names = append(names, name)
		require.Equal(t, products[name], row.Products, "%+v", row)
		require.Equal(t, row.Products > 0, row.Status == seq.StatusOK, "%+v", row)
		for _, p := range []seq.PrimerReport{row.Forward, row.Reverse} {
			require.Equal(t, p.Status == seq.StatusOK || p.Status == seq.StatusMismatch, p.CIGAR != "", "%+v", row)
			require.Equal(t, p.Mismatches > 0, p.From3Prime > 0, "%+v", row)
		}
	}
	require.Equal(t, slices.Compact(slices.Clone(scheme.Names)), names)
	rest := rows
	for row, err := range pcr.Report(bytes.NewReader(fmt.Appendf(nil, ">s\n%s\n", sequence))) {
		require.NoError(t, err)
		row.ID = nil
		require.Equal(t, rest[0], row)
		rest = rest[1:]
	}
	require.Empty(t, rest)
	return rows
}

func TestTheReportIsOKExactlyWhereThereIsAProduct(t *testing.T) {
	statuses := map[seq.Status]int{}
	for round := range searchtest.Scaled(1000) {
		random := searchtest.NewRandom(uint64(round))
		maybe := func() bool { return random.IntN(2) == 0 }
		opts := seq.PCROptions{
			Circular: maybe(), PlusOnly: maybe(), AmbiguousText: maybe(), TrimPrimers: maybe(),
			Mismatches: random.IntN(3), Exact5: random.IntN(2), Exact3: random.IntN(3),
			MinLength: random.IntN(30), MaxLength: 30 + random.IntN(100),
		}
		opts.Indels = random.IntN(opts.Mismatches + 1)
		genome, scheme := random.Repetitive([]string{"ACGT", "ACGTacgtNR"}[random.IntN(2)], 200), seq.Scheme{}
		for i := range 1 + random.IntN(5) {
			start, length := random.IntN(100), 5+random.IntN(20)
			end := start + length + random.IntN(70)
			primer := func(site []byte) []byte { return random.Edited(bytes.ToUpper(site), "ACGTY", random.IntN(3)) }
			scheme.Names = append(scheme.Names, fmt.Sprint(i/2))
			scheme.Pairs = append(scheme.Pairs, seq.PrimerPair{
				Forward: primer(genome[start:][:length]),
				Reverse: primer(reverseComplement(genome[end-length:end], seq.DNA)),
			})
			if round%2 == 0 {
				scheme.Places = append(scheme.Places, seq.Place{Start: int64(start), End: int64(end)})
			}
		}
		pcr, err := scheme.Compile(opts)
		require.NoError(t, err)
		cut := random.IntN(2) * random.IntN(200)
		genome = slices.Concat(genome[cut:], bytes.Repeat([]byte("N"), random.IntN(2)*random.IntN(80)), genome[:cut])
		for _, row := range checkReport(t, pcr, &scheme, genome[:len(genome)-random.IntN(2)*random.IntN(201)]) {
			statuses[row.Status]++
		}
	}
	assert.Len(t, statuses, 5)
}

func TestOneWarningCountsTheDropouts(t *testing.T) {
	genome, scheme := tiledScheme(searchtest.NewRandom(1), 10)
	for file, want := range map[string]string{
		fmt.Sprintf(">whole\n%s\n", genome):                                       "",
		fmt.Sprintf(">a contig\n%s\n>another\n%s\n", genome[:1200], genome[900:]): "",
		fmt.Sprintf(">whole\n%s\n>cut\n%s\n>more\n%s\n>a fragment\n%s\n",
			genome, genome[200:], genome[500:], genome[:600]): "3 amplicons have no product, in 2 records " +
			"that have most of the amplicons: to see which and why, use the method Report",
		fmt.Sprintf(">a fragment\n%s\n", genome[:1200]): `7 of the 10 amplicons, such as pair "tile3", ` +
			`have no product in any record: to see which and why, use the method Report`,
	} {
		var warnings []string
		pcr, err := scheme.Compile(seq.PCROptions{Warn: warningsOf(&warnings)})
		require.NoError(t, err)
		require.NoError(t, lastError(pcr.Report(strings.NewReader(file))))
		require.Empty(t, warnings)
		require.NoError(t, lastError(pcr.Scan(strings.NewReader(file))))
		assert.Equal(t, want, strings.Join(warnings, "\n"))
	}
}
