package api

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const root = "../../.."

// pages returns the text of each page of the manual, by its path.
func pages(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	require.NoError(t, err)
	texts := map[string]string{}
	for _, path := range append(paths, filepath.Join(root, "README.md")) {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		texts[path] = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	return texts
}

// snippetContext declares what the manual's snippets take for granted. A snippet becomes the body of its last function.
const snippetContext = `package snippet

import (
	"fmt"
	"io"
	"os"

	"github.com/entromatch/entromatch/counting"
	"github.com/entromatch/entromatch/match"
	"github.com/entromatch/entromatch/match/seq"
	"github.com/entromatch/entromatch/model"
)

var (
	text, pattern, haystack, needle, genome, mask []byte
	reads, patterns                               [][]byte
	line, secret                                  string
	keywords, primers, secrets                    []string
	file, sheetFile, schemeFile, logs             io.Reader
	w                                             io.WriteCloser
	open                                          []io.WriteCloser
	opts                                          []match.Option
)

func reject(string)    {}
func trim([]byte, int) {}

func _() error {
`

func TestTheManualsGoSnippetsCompile(t *testing.T) {
	files := token.NewFileSet()
	compiled := typesOf(files, goList(t, append([]string{"-export", "-deps"}, public(t)...)...))
	snippets := 0
	for path, text := range pages(t) {
		for _, block := range strings.Split(text, "```go\n")[1:] {
			snippet, _, _ := strings.Cut(block, "```")
			file, err := parser.ParseFile(files, path, snippetContext+snippet+"return nil\n}\n", 0)
			require.NoError(t, err, snippet)
			checker := types.Config{Importer: compiled, Error: func(err error) {
				// A snippet need not use each import of the context, nor each result that it names.
				var fault types.Error
				if errors.As(err, &fault) && !strings.Contains(fault.Msg, "and not used") {
					t.Errorf("%s: %s, in\n%s", path, fault.Msg, snippet)
				}
			}}
			_, _ = checker.Check("snippet", files, []*ast.File{file}, nil) // the errors have been reported
			snippets++
		}
	}
	assert.Positive(t, snippets)
}

// anchorsOf returns the anchors that GitHub gives to a page's headings.
func anchorsOf(page string) (anchors []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		kept := regexp.MustCompile(`[^\pL\pN _-]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		anchors = append(anchors, strings.ReplaceAll(kept, " ", "-"))
	}
	return anchors
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	all := pages(t)
	for path, text := range all {
		for _, link := range regexp.MustCompile(`\]\(([^):]*)\)`).FindAllStringSubmatch(text, -1) {
			file, anchor, hasAnchor := strings.Cut(link[1], "#")
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			assert.FileExists(t, target, "%s links to it", path)
			isKnown := !hasAnchor || slices.Contains(anchorsOf(all[target]), anchor)
			assert.True(t, isKnown, "%s links to %s, which is no heading", path, link[1])
		}
	}
}

func TestEveryPublicTypeHasAnExample(t *testing.T) {
	exportedType := regexp.MustCompile(`(?m)^type ([A-Z]\w*)`)
	for _, p := range goList(t, public(t)...) {
		var source, tests []byte
		paths, err := filepath.Glob(filepath.Join(p.Dir, "*.go"))
		require.NoError(t, err)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			if strings.HasSuffix(path, "_test.go") {
				tests = append(tests, text...)
			} else {
				source = append(source, text...)
			}
		}
		for _, declared := range exportedType.FindAllSubmatch(source, -1) {
			example := regexp.MustCompile(`func Example` + string(declared[1]) + `[(_]`)
			assert.True(t, example.Match(tests), "%s.%s has no example", p.ImportPath, declared[1])
		}
	}
}
