package seqrun

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
)

// endingsOf parts a file's name, without its folder, into a stem and the endings for its format and its compression, if it has them.
func endingsOf(path string) (stem, format, compression string) {
	cut := func(known ...string) string {
		ending := strings.ToLower(filepath.Ext(stem))
		if !slices.Contains(known, ending) {
			return ""
		}
		stem = stem[:len(stem)-len(ending)]
		return ending
	}
	stem = filepath.Base(path)
	compression = cut(".gz", ".gzip", ".bgz", ".bgzf", ".zst", ".zstd", ".xz", ".bz2", ".lz4")
	format = cut(".fq", ".fastq", ".fa", ".fasta", ".fna", ".faa", ".fas")
	return stem, format, compression
}

// Stem returns a file's name without its folder and its endings.
func Stem(path string) string {
	stem, _, _ := endingsOf(path)
	return stem
}

// IsNamedLikeSequences goes by the ending for FASTA or FASTQ.
func IsNamedLikeSequences(path string) bool {
	_, format, _ := endingsOf(path)
	return format != ""
}

// TextSize guesses, from the sizes and names of some sequence files, how many residues each thread will search. It is 0 for a pipe.
func TextSize(paths []string, threads int) (total int64) {
	for _, path := range paths {
		info, err := cli.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			return 0
		}
		size := info.Size()
		_, format, compression := endingsOf(path)
		if compression != "" {
			size *= 4
		}
		if format == ".fq" || format == ".fastq" {
			size = size * 2 / 5 // the rest is qualities and headers
		}
		total += max(size/int64(threads), 1)
	}
	return total
}

// WarnIfNamedLikeTable is for a main output that gets records.
func (r *Runner) WarnIfNamedLikeTable(remedy string) {
	stem, format, _ := endingsOf(r.Output)
	if ending := strings.ToLower(filepath.Ext(stem)); format == "" && slices.Contains([]string{".tsv", ".csv", ".tab", ".txt", ".xls", ".xlsx"}, ending) {
		r.Warn(fmt.Sprintf("%s is named like a table, but gets the reads: %s", r.Output, remedy))
	}
}
