package model

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	// formatVersion is the format that Save writes, and the newest format that Load reads.
	formatVersion = 1
	// maxFileSize is the largest model file, in bytes. It is about sixty times the size of an embedded
	// model's file.
	maxFileSize = 16 << 20
)

// file is the top-level JSON object of a model file.
type file struct {
	Format int `json:"format"`
	Spec
}

// Load reads a model that [Model.Save] wrote, in this release or an earlier one. It returns an error if
// the file is damaged, truncated, larger than 16 MiB or in a newer format.
func Load(r io.Reader) (*Model, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	switch {
	case err != nil:
		return nil, fmt.Errorf("model: %w", err)
	case len(data) > maxFileSize:
		return nil, fmt.Errorf("model: the file is larger than the limit of %d MiB", maxFileSize>>20)
	}
	spec, err := decode(toUTF8(data))
	if err != nil {
		return nil, fmt.Errorf("model: %w", err)
	}
	return New(spec)
}

// toUTF8 converts UTF-16 with a byte-order mark to UTF-8, and removes a UTF-8 byte-order mark. Windows
// editors and shells write files in these forms.
func toUTF8(data []byte) []byte {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(data) >= 2 && len(data)%2 == 0 && order.Uint16(data) == 0xFEFF {
			units := make([]uint16, len(data)/2-1)
			for i := range units {
				units[i] = order.Uint16(data[2+2*i:])
			}
			return []byte(string(utf16.Decode(units)))
		}
	}
	return bytes.TrimPrefix(data, []byte("\uFEFF"))
}

// decode parses a model file, and explains in plain terms why if it cannot. It does not check the Spec.
func decode(data []byte) (Spec, error) {
	if len(bytes.TrimSpace(data)) == 0 {
		return Spec{}, errors.New("the file is empty")
	}
	var f file
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	// Decode goes on past a field of the wrong name or type, so f.Format is set even then. A file in a
	// newer format is therefore reported as newer, and not as damaged.
	err := decoder.Decode(&f)
	var syntax *json.SyntaxError
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = errors.New("the file is cut off")
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(data[:min(syntax.Offset, int64(len(data)))], []byte("\n"))
		err = fmt.Errorf("line %d is not valid JSON: %w", line, err)
	case f.Format > formatVersion:
		err = fmt.Errorf("the file has format %d, newer than the %d that this release reads: upgrade entromatch",
			f.Format, formatVersion)
	case f.Format < 1:
		err = errors.New(`not a model file: it has no whole number as its "format"`)
	case err != nil:
		err = fmt.Errorf("the file is damaged: %w", err)
	case len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0:
		err = errors.New("the file goes on after the model ends")
	case !utf8.Valid(data):
		err = errors.New("the file is not in UTF-8")
	}
	return f.Spec, err
}

// Save writes the model to w as JSON, which [Load] reads. The same model always gives the same bytes.
// Save returns an error for the zero Model, and for a model whose file would be larger than 16 MiB.
func (m *Model) Save(w io.Writer) error {
	if m.content == nil {
		return errors.New("model: the model is empty")
	}
	compact, err := json.Marshal(file{formatVersion, *m.spec()})
	if err != nil {
		return fmt.Errorf("model: %w", err)
	}
	data := layOut(compact)
	if len(data) > maxFileSize {
		return fmt.Errorf("model: the file would be larger than the limit of %d MiB", maxFileSize>>20)
	}
	if _, err := w.Write(data); err != nil {
		return fmt.Errorf("model: %w", err)
	}
	return nil
}

// layOut formats compact JSON with each top-level field, each class and each rank on a line of its own,
// so that a ranking reads like a table. It is used instead of json.Indent, which would put every number
// on its own line.
func layOut(compact []byte) []byte {
	var out []byte
	depth, inString := 0, false
	for i := 0; i < len(compact); i++ {
		b := compact[i]
		if !inString && (b == '{' && depth > 1 || b == '"' && depth == 1 && compact[i-1] != ':') {
			out = append(append(out, '\n'), bytes.Repeat([]byte(" "), depth)...)
		}
		out = append(out, b)
		switch {
		case b == '\\':
			i++
			out = append(out, compact[i])
		case b == '"':
			inString = !inString
		case !inString && (b == '{' || b == '['):
			depth++
		case !inString && (b == '}' || b == ']'):
			depth--
		}
	}
	return append(out[:len(out)-1], "\n}\n"...)
}
