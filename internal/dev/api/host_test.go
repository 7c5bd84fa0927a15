package api

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"golang.org/x/tools/go/packages"
)

func TestTheLibraryChangesNothingOfItsHostProgram(t *testing.T) {
	forbidden := strings.Fields(`runtime.GC runtime.LockOSThread runtime/debug.FreeOSMemory runtime/debug.SetGCPercent
		runtime/debug.SetMemoryLimit runtime/debug.SetMaxStack runtime/debug.SetMaxThreads runtime/debug.SetTraceback
		os.Chdir os.Setenv os.Unsetenv os.Exit os/signal.Notify os/signal.Ignore os/signal.Reset
		syscall.Umask syscall.Setrlimit golang.org/x/sys/unix.Umask golang.org/x/sys/unix.Setrlimit log.Fatal log.SetOutput`)
	for _, p := range load(t, packages.NeedSyntax|packages.NeedTypes|packages.NeedTypesInfo) {
		if p.Name == "main" || strings.Contains(p.PkgPath, "/internal/cli") || strings.Contains(p.PkgPath, "/internal/lab") || strings.Contains(p.PkgPath, "/internal/dev") {
			continue
		}
		for _, used := range p.TypesInfo.Uses {
			if used.Pkg() != nil {
				assert.NotContains(t, forbidden, used.Pkg().Path()+"."+used.Name(), p.PkgPath)
			}
		}
	}
}
