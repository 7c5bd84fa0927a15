package api

import (
	"flag"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var add = flag.Bool("add", false, "add what is new to api.txt; nothing is ever taken out")

func TestExportedAPIOnlyGrows(t *testing.T) {
	var present []string
	paths := public(t)
	compiled := typesOf(token.NewFileSet(), goList(t, append([]string{"-export", "-deps"}, paths...)...))
	for _, path := range paths {
		p, err := compiled.Import(path)
		require.NoError(t, err)
		present = append(present, describe(p)...)
	}
	file, err := os.ReadFile("api.txt")
	require.NoError(t, err)
	promised := slices.Collect(strings.Lines(string(file)))
	if *add {
		promised = slices.Compact(slices.Sorted(slices.Values(append(promised, present...))))
		require.NoError(t, os.WriteFile("api.txt", []byte(strings.Join(promised, "")), 0o666))
	}
	for _, line := range promised {
		assert.True(t, slices.Contains(present, line), "removed or changed: %s", line)
	}
	for _, line := range present {
		assert.True(t, slices.Contains(promised, line), "new, so run go test ./internal/dev/api -add: %s", line)
		assert.NotContains(t, line, "internal/")
	}
}

// describe returns the lines of api.txt for p: one for each exported name, field and method.
func describe(p *types.Package) (lines []string) {
	qualifier := func(other *types.Package) string { return strings.TrimPrefix(other.Path(), module) }
	// The compiler invents the name #rv1 for the result of a function that returns from inside a
	// range-over-func loop. That name is not part of the API, so note removes it.
	madeUp := regexp.MustCompile(`\(#rv1 (.*)\)$`)
	note := func(line string) { lines = append(lines, madeUp.ReplaceAllString(line, "$1")+"\n") }
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		named, isNamed := object.Type().(*types.Named)
		_, isType := object.(*types.TypeName)
		fields, isStruct := object.Type().Underlying().(*types.Struct)
		constant, isConstant := object.(*types.Const)
		switch {
		case !object.Exported():
			continue
		case isConstant:
			note(types.ObjectString(object, qualifier) + " = " + constant.Val().ExactString())
		case isType && isNamed && isStruct:
			note(fmt.Sprintf("type %s.%s struct", qualifier(p), name))
			for i := range fields.NumFields() {
				if f := fields.Field(i); f.Exported() {
					note(strings.TrimSpace(fmt.Sprintf("field %s.%s.%s %s %s",
						qualifier(p), name, f.Name(), types.TypeString(f.Type(), qualifier), fields.Tag(i))))
				}
			}
		default:
			note(types.ObjectString(object, qualifier))
		}
		for i := 0; isType && isNamed && i < named.NumMethods(); i++ {
			if method := named.Method(i); method.Exported() {
				note(types.ObjectString(method, qualifier))
			}
		}
	}
	return lines
}
