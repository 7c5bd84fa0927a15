package fastx

import (
	"bytes"
	"slices"
)

// modificationTags are the SAM tags for modified bases, including the spellings in the draft specification.
// Their values refer to positions in the original read.
var modificationTags = []string{"MM:Z:", "ML:B:", "MN:i:", "Mm:Z:", "Ml:B:"}

// AppendWithoutModifications appends a header or a description to dst without its tags for modified bases.
// Those tags are wrong once a read is trimmed or reverse-complemented. Fewer than len(header) bytes are
// appended if there were any.
func AppendWithoutModifications(dst, header []byte) []byte {
	const tagLength = len("MM:Z:")
	start := len(dst)
	for len(header) > 0 {
		blanks := len(header) - len(bytes.TrimLeft(header, " \t"))
		word := ID(header[blanks:])
		end := blanks + len(word)
		switch {
		case !slices.Contains(modificationTags, string(word[:min(len(word), tagLength)])):
			dst = append(dst, header[:end]...)
		case len(dst) == start: // the tag was the first word, so drop the blanks after it too
			end = len(header) - len(bytes.TrimLeft(header[end:], " \t"))
		}
		header = header[end:]
	}
	return dst
}
