package searchtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// CorpusPath returns the path of a file that scripts/corpora.sh fetches into the folder
// $ENTROMATCH_CORPORA. It skips the test if that variable is not set.
func CorpusPath(tb testing.TB, name string) string {
	tb.Helper()
	return filepath.Join(Folder(tb, "ENTROMATCH_CORPORA"), name)
}

// Corpus returns the content of the file that [CorpusPath] finds for name.
func Corpus(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(CorpusPath(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// Folder returns the folder that the environment variable names. It skips the test if the variable is not set.
func Folder(tb testing.TB, variable string) string {
	tb.Helper()
	folder := os.Getenv(variable)
	if folder == "" {
		tb.Skipf("%s is not set", variable)
	}
	return folder
}

// Tool returns the path of the named program. If the program is not installed, Tool skips the test. If
// $ENTROMATCH_NEED_TOOLS is set, every program is meant to be installed, and Tool fails the test instead.
func Tool(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("ENTROMATCH_NEED_TOOLS") != "" {
		tb.Fatal(err)
	} else if err != nil {
		tb.Skip(err)
	}
	return path
}
