//go:build !unix

package memory

import (
	"errors"
	"os"
)

// Map returns [errors.ErrUnsupported] on this system. The caller reads the file instead.
func Map(*os.File, int) (data []byte, unmap func(), err error) {
	return nil, nil, errors.ErrUnsupported
}
