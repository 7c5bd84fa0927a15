package match_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/entromatch/entromatch/match"
)

func ExampleSet_NewRedactor() {
	secrets := match.CompileStrings([]string{"admin-pass", "password123"})
	w := secrets.NewRedactor(os.Stdout, []byte("***"))
	// A secret may be cut anywhere, and may overlap another.
	for _, piece := range []string{"login with admin-pa", "ssword123 failed\n"} {
		if _, err := io.WriteString(w, piece); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: login with *** failed
}

func ExampleSet_NewRedactor_addingASecret() {
	mask := []byte("***")
	old := match.CompileStrings([]string{"hunter2"}).NewRedactor(os.Stdout, mask)
	_, before := io.WriteString(old, "password hun")

	// The old redactor is holding "hun" back, so it stays open behind the new one.
	w := match.CompileStrings([]string{"hunter2", "s3cret"}).NewRedactor(old, mask)
	_, after := io.WriteString(w, "ter2, token s3cret\n")
	if err := errors.Join(before, after, w.Close(), old.Close()); err != nil {
		log.Fatal(err)
	}
	// Output: password ***, token ***
}

func ExampleSet_NewReplacer() {
	var out strings.Builder
	w := match.CompileStrings([]string{"cat"}).NewReplacer(&out, [][]byte{[]byte("lion")})
	if _, err := io.WriteString(w, "a cat in a ca"); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", out.String()) // "ca" may yet become a hit
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", out.String())
	// Output:
	// "a lion in a "
	// "a lion in a ca"
}
