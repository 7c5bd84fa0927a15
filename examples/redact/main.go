// Command redact copies standard input to standard output, with *** in place of each secret.
//
//	go run ./examples/redact SECRETS <LOG
//
// SECRETS is a file with one secret on each line. Each byte is passed on as soon as it can no longer be
// part of a secret, so the input may be a live log.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/entromatch/entromatch/match"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: redact SECRETS <LOG")
	}
	if err := run(os.Stdout, os.Stdin, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

// run copies in to out, and masks the secrets that secretsFile lists.
func run(out io.Writer, in io.Reader, secretsFile string) error {
	list, err := os.ReadFile(secretsFile)
	if err != nil {
		return err
	}
	// Remove any byte-order mark and carriage returns. They would become part of a secret, and that
	// secret would then not be found.
	lines := strings.TrimPrefix(string(list), "\uFEFF")
	secrets := strings.FieldsFunc(lines, func(r rune) bool { return r == '\n' || r == '\r' })
	if len(secrets) == 0 {
		return fmt.Errorf("%s holds no secret", secretsFile)
	}

	w := match.CompileStrings(secrets).NewRedactor(out, []byte("***"))
	if _, err := io.Copy(w, in); err != nil {
		return err // do not Close: it would write the bytes held back, which may be the start of a secret
	}
	return w.Close()
}
