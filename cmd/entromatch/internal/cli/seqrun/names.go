package seqrun

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
)

// endingsOf splits the base name of path into a stem, the extension of a sequence format, and the extension
// of a compression. The extensions are in lower case, and empty if they are missing.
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

// Stem returns the base name of path without its extensions for format and compression.
func Stem(path string) string {
	stem, _, _ := endingsOf(path)
	return stem
}

// IsNamedLikeSequences reports whether path has an extension for FASTA or FASTQ.
func IsNamedLikeSequences(path string) bool {
	_, format, _ := endingsOf(path)
	return format != ""
}

// TextSize estimates how many residues each thread will search, from the sizes and extensions of the
// sequence files. It returns 0, for unknown, if one of them is not a regular file.
func TextSize(paths []string, threads int) (total int64) {
	for _, path := range paths {
		info, err := cli.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			return 0
		}
		size := info.Size()
		_, format, compression := endingsOf(path)
		if compression != "" {
			size *= 4 // an assumed ratio of compression
		}
		if format == ".fq" || format == ".fastq" {
			size = size * 2 / 5 // the rest is qualities and headers
		}
		total += max(size/int64(threads), 1)
	}
	return total
}

// WarnIfNamedLikeTable warns if the main output has the extension of a table, such as .tsv. It is for
// subcommands that write records there. The parameter remedy ends the warning.
func (r *Runner) WarnIfNamedLikeTable(remedy string) {
	stem, format, _ := endingsOf(r.Output)
	tableEndings := []string{".tsv", ".csv", ".tab", ".txt", ".xls", ".xlsx"}
	if ending := strings.ToLower(filepath.Ext(stem)); format == "" && slices.Contains(tableEndings, ending) {
		r.Warn(fmt.Sprintf("%s is named like a table, but gets the reads: %s", r.Output, remedy))
	}
}
