// Package fault defines the kinds of error that a caller can act on. Package seq exports and documents them.
package fault

import "errors"

// The kinds of error. Test for them with [errors.Is].
var (
	ErrFormat  = errors.New("not FASTA or FASTQ")
	ErrCutOff  = errors.New("the input is cut off")
	ErrCorrupt = errors.New("the input is corrupt")
	ErrMates   = errors.New("the mates are out of step")
	ErrLimit   = errors.New("a limit is exceeded")
)

// As returns an error that wraps err and has the same message, and that [errors.Is] also matches with kind.
func As(kind, err error) error { return &kinded{err, kind} }

// kinded is an error with a kind that does not show in its message.
type kinded struct {
	error
	kind error
}

func (k *kinded) Is(kind error) bool { return errors.Is(k.kind, kind) }

func (k *kinded) Unwrap() error { return k.error }
