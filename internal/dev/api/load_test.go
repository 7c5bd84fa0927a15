package api

import (
	"bytes"
	"encoding/json"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const module = "github.com/entromatch/entromatch/"

// listed is a package as "go list" describes it. The tests run "go list" themselves, because
// golang.org/x/tools would become a dependency of the library.
type listed struct {
	ImportPath, Name, Dir string
	GoFiles, Imports      []string
	Export                string // the file with its compiled types
	Module                struct{ Path string }
}

// goList runs "go list" with args, and returns the packages that it prints. It skips the test under -short.
func goList(t *testing.T, args ...string) (all []listed) {
	t.Helper()
	if testing.Short() {
		t.Skip("runs the compiler")
	}
	args = append([]string{"list", "-json=ImportPath,Name,Dir,GoFiles,Imports,Export,Module"}, args...)
	list := exec.Command("go", args...)
	list.Stderr = os.Stderr
	printed, err := list.Output()
	require.NoError(t, err)
	for decoder := json.NewDecoder(bytes.NewReader(printed)); decoder.More(); {
		var p listed
		require.NoError(t, decoder.Decode(&p))
		all = append(all, p)
	}
	require.NotEmpty(t, all)
	return all
}

// ours returns the library's packages, and in the workspace the command's too.
func ours(t *testing.T) []listed { return goList(t, module+"...") }

// public returns the packages that users can import.
func public(t *testing.T) []string {
	var paths []string
	for _, p := range ours(t) {
		if p.Name != "main" && !strings.Contains(p.ImportPath, "/internal/") {
			paths = append(paths, p.ImportPath)
		}
	}
	return paths
}

// typesOf returns an importer that reads the types of the packages in all from their export data.
func typesOf(files *token.FileSet, all []listed) types.Importer {
	return importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(all[slices.IndexFunc(all, func(p listed) bool { return p.ImportPath == path })].Export)
	})
}
