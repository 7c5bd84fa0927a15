package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// TestRecipes runs each section of docs/recipes.md in a shell of its own, on a copy of the data.
// Standard output and standard error together must be what the page shows after each command.
func TestRecipes(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || runtime.GOOS == "windows" {
		t.Skip("there is no POSIX shell")
	}
	const root = "../.."
	page, err := os.ReadFile(filepath.Join(root, "docs/recipes.md"))
	require.NoError(t, err)
	sections := strings.Split(string(page), "\n## ")[1:]
	require.NotEmpty(t, sections)

	for _, section := range sections {
		title, _, _ := strings.Cut(section, "\n")
		t.Run(title, func(t *testing.T) {
			script, want := recipe(section)
			require.NotEmpty(t, script, "the section has no console block")

			clone, bin := t.TempDir(), t.TempDir()
			for _, folder := range []string{"examples/recipes", "examples/snakemake-host", "internal/lambda"} {
				require.NoError(t, os.CopyFS(filepath.Join(clone, folder), os.DirFS(filepath.Join(root, folder))))
			}
			work := filepath.Join(clone, "examples/recipes")
			require.NoError(t, os.RemoveAll(filepath.Join(work, "out"))) // left by a reader of the page
			if strings.Contains(script, "\nredact ") {
				said, err := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", bin,
					root+"/examples/redact").CombinedOutput()
				require.NoError(t, err, "%s", said)
			}

			shell := exec.CommandContext(t.Context(), "sh", "-eu", "-c", script)
			shell.Dir = work
			shell.Env = append(shell.Environ(), "LC_ALL=C", "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
			got, err := shell.CombinedOutput()
			require.NoError(t, err, "%s", got)
			require.Equal(t, want, string(got))
		})
	}
}

// recipe turns a section's console blocks into a script, and what that should print. A command starts
// with "$ ", and goes on after a backslash. The script prints a "$" before each, to keep their outputs apart.
func recipe(section string) (script, want string) {
	for _, block := range strings.Split(section, "```console\n")[1:] {
		block, _, _ = strings.Cut(block, "```")
		continued := false
		for line := range strings.Lines(block) {
			switch command, starts := strings.CutPrefix(line, "$ "); {
			case continued:
				script += line
			case starts:
				script += "echo '$'\n" + command
				want += "$\n"
			default:
				want += line
				continue
			}
			continued = strings.HasSuffix(line, "\\\n")
		}
	}
	return script, want
}
