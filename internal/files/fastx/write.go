package fastx

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
)

// Write writes one record. If quality is not nil, the record is four-line FASTQ with a bare '+'. Otherwise it
// is FASTA in lines of the given width, or in one line if width is 0.
func Write(out *bufio.Writer, header, sequence, quality []byte, width int) error {
	// A bufio.Writer returns its first error from every later call, so only the last call is checked.
	// The 6 bytes are the '@', the '+' and four line feeds.
	if quality != nil && len(header)+2*len(sequence)+6 <= out.Available() { // in one call, which is quicker
		read := append(append(append(out.AvailableBuffer(), fastq), header...), '\n')
		read = append(append(read, sequence...), "\n+\n"...)
		_, err := out.Write(append(append(read, quality...), '\n'))
		return err
	} else if quality != nil {
		_ = out.WriteByte(fastq)
		_, _ = out.Write(header)
		_ = out.WriteByte('\n')
		_, _ = out.Write(sequence)
		_, _ = out.WriteString("\n+\n")
		_, _ = out.Write(quality)
		return out.WriteByte('\n')
	}
	_, _ = out.Write(append(append(append(out.AvailableBuffer(), fasta), header...), '\n'))
	for ; width > 0 && len(sequence) > width; sequence = sequence[width:] {
		_, _ = out.Write(sequence[:width])
		_ = out.WriteByte('\n')
	}
	_, _ = out.Write(sequence)
	return out.WriteByte('\n')
}

// CheckWritable returns an error if the lines that [Write] would write could not be read back as one record.
// It does not check every residue or score.
func CheckWritable(header, sequence, quality []byte, width int) error {
	switch {
	case quality != nil && len(quality) != len(sequence):
		return fmt.Errorf("it has %d quality scores for %d bases", len(quality), len(sequence))
	case hasLineEnd(header):
		return errors.New("its header has a line end in it")
	case hasLineEnd(sequence):
		return errors.New("its sequence has a line end in it")
	case hasLineEnd(quality):
		return errors.New("its quality has a line end in it")
	}
	if quality != nil || width <= 0 {
		width = len(sequence)
	}
	// A line that starts with '>', '+' or ';' would be taken for another kind of line.
	for i := 0; i < len(sequence); i += width {
		if !IsResidue(sequence[i]) {
			return CheckResidues(sequence)
		}
	}
	return nil
}

func hasLineEnd(text []byte) bool {
	return bytes.IndexByte(text, '\n') >= 0 || bytes.IndexByte(text, '\r') >= 0
}
