package api

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheLibraryChangesNothingOfItsHostProgram(t *testing.T) {
	forbidden := strings.Fields(`runtime.GC runtime.LockOSThread ` +
		`debug.FreeOSMemory debug.SetGCPercent debug.SetMemoryLimit
		debug.SetMaxStack debug.SetMaxThreads debug.SetTraceback ` +
		`os.Chdir os.Setenv os.Unsetenv os.Exit signal.Notify signal.Ignore
		signal.Reset syscall.Umask syscall.Setrlimit unix.Umask unix.Setrlimit log.Fatal log.SetOutput`)
	checked := 0
	for _, p := range goList(t, append([]string{"-deps"}, public(t)...)...) {
		for i := 0; i < len(p.GoFiles) && strings.HasPrefix(p.ImportPath, module); i++ {
			file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(p.Dir, p.GoFiles[i]), nil, 0)
			require.NoError(t, err)
			for node := range ast.Preorder(file) {
				if selector, ok := node.(*ast.SelectorExpr); ok {
					checked++
					assert.NotContains(t, forbidden, types.ExprString(selector), "%s/%s", p.ImportPath, p.GoFiles[i])
				}
			}
		}
	}
	assert.Greater(t, checked, 1000)
}
