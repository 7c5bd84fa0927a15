package api

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// layers lists the module's packages from the lowest layer to the highest. A package may import only from
// the layers before its own. A name that ends in * stands for every package with that prefix.
var layers = [][]string{
	{"internal/grow", "internal/group"},
	{
		"wordcmp", "entropy", "internal/lambda", "internal/search/ascii", "internal/pool", "internal/search/pages",
		"internal/search/packed", "internal/strlist", "internal/ring",
	},
	{"model", "internal/search/kernel", "internal/search/fold"},
	{"internal/search", "internal/search/words", "internal/search/lines", "internal/search/shares"},
	{"internal/search/classic", "internal/search/automaton"},
	{"internal/search/tuned"},
	{"internal/search/catalog"},
	{"internal/search/multi/align", "internal/search/kmers"},
	{"internal/search/multi/engine"},
	{"internal/search/multi/exact", "internal/search/multi/short"},
	{"internal/search/multi/loose"},
	{"internal/search/multi/seeds"},
	{"internal/search/multi"},
	{"internal/search/stream", "internal/search/replace"},
	{"internal/search/single"},
	{"match"},
	{"counting"},
	{"internal/files/rfc1951"},
	{"internal/files/inflate", "internal/files/deflate", "internal/files/fastx/split", "internal/files/fault"},
	{"internal/files/compress", "internal/files/replace", "internal/files/spool"},
	{"internal/files/pipes"},
	{"internal/files/input", "internal/files/output"},
	{"internal/files/fastx", "internal/files/memory"},
	{"internal/files/patternlist", "internal/files/corpus"},
	{"internal/scan"},
	{"internal/scan/alphabet"},
	{"internal/scan/stream"},
	{"internal/scan/locate", "internal/scan/reference"},
	{"internal/scan/*"},
	{"match/seq", "model/train"},
	{"cmd/entromatch/internal/lab/label"},
	{"cmd/entromatch/internal/lab/experiment", "cmd/entromatch/internal/lab/chart"},
	{"cmd/entromatch/internal/lab/htmlreport"},
	{"cmd/entromatch/internal/cli"},
	{"cmd/entromatch/internal/cli/seqrun"},
	{"cmd/entromatch/internal/cli/seqflags"},
	{"cmd/entromatch/internal/cli/*"},
	{"cmd/entromatch", "examples/*"},
	{"internal/dev/searchtest", "internal/dev/instructions/counter"},
	{"internal/dev/*"},
}

func layerOf(name string) int {
	holds := func(entry string) bool {
		prefix, open := strings.CutSuffix(entry, "*")
		return name == entry || open && strings.HasPrefix(name, prefix)
	}
	return slices.IndexFunc(layers, func(layer []string) bool { return slices.ContainsFunc(layer, holds) })
}

func TestImportsRunOneWay(t *testing.T) {
	for _, p := range ours(t) {
		name := strings.TrimPrefix(p.ImportPath, module)
		require.GreaterOrEqual(t, layerOf(name), 0, "%s is in no layer", name)
		for _, path := range p.Imports {
			imported, isOurs := strings.CutPrefix(path, module)
			if !isOurs {
				assert.False(t, path == "golang.org/x/sys/cpu" && name != "wordcmp", "%s asks the CPU", name)
				continue
			}
			assert.Less(t, layerOf(imported), layerOf(name), "%s imports %s", name, imported)
			// Both internal/files and internal/search may import the general-purpose containers.
			containers := []string{
				"internal/grow", "internal/group", "internal/strlist", "internal/ring", "internal/pool",
			}
			if slices.Contains(containers, imported) {
				continue
			}
			if strings.HasPrefix(name, "internal/files/") && !strings.HasPrefix(imported, "internal/files/") {
				assert.Equal(t, "wordcmp", imported, name) // wordcmp is allowed, for its CPU feature detection
			}
			if strings.HasPrefix(name, "internal/search") && strings.HasPrefix(imported, "internal/") {
				assert.Contains(t, imported, "internal/search", name)
			}
		}
	}
}

func TestMatchCompilesInNoModuleButXSys(t *testing.T) {
	modules := map[string]bool{}
	for _, p := range goList(t, "-deps", module+"match") {
		if p.Module.Path != "" && p.Module.Path+"/" != module {
			modules[p.Module.Path] = true
		}
	}
	assert.Equal(t, map[string]bool{"golang.org/x/sys": true}, modules)
}
