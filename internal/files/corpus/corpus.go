// Package corpus loads a file into memory as one text to train or experiment on.
package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/entromatch/entromatch/internal/files/fastx"
	"github.com/entromatch/entromatch/internal/files/fault"
	"github.com/entromatch/entromatch/internal/files/input"
)

// Read decompresses r and returns its content. For FASTA or FASTQ that is all the sequences concatenated, and
// for any other text it is the bytes as they are. A known other format, such as BAM, is an error. If plain is
// set, Read returns the decompressed bytes whatever their format.
func Read(r io.Reader, plain bool, warn func(message string)) ([]byte, error) {
	content, err := input.Decompress(r, warn)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(content)
	if err != nil || plain {
		return data, err
	}
	if format := input.ForeignFormat(data); format != "" {
		return nil, fmt.Errorf(
			"this is %s, not FASTA, FASTQ or plain text (--plain takes its bytes as they are)", format)
	}
	joined, err := sequences(data, warn)
	switch {
	case errors.Is(err, fault.ErrFormat):
		return data, nil
	case err != nil:
		return nil, fmt.Errorf("%w (if this is plain text, use --plain)", err)
	}
	return joined, nil
}

// sequences concatenates the sequences in data. It returns fault.ErrFormat if data is not FASTA or FASTQ, or
// has no records.
func sequences(data []byte, warn func(string)) ([]byte, error) {
	records, err := fastx.NewReader(bytes.NewReader(data), warn)
	if err != nil {
		return nil, err
	}
	joined := make([]byte, 0, len(data))
	for n := 0; ; n++ {
		_, err := records.Next()
		switch {
		case input.IsEnd(err) && n == 0:
			return nil, fault.ErrFormat
		case input.IsEnd(err):
			return joined, nil
		case err != nil:
			return nil, err
		}
		if joined, err = records.AppendRest(joined); err != nil {
			return nil, err
		}
	}
}
