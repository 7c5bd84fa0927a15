package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The command talks to no server, and these packages would add megabytes to it.
func TestTheCommandLinksNoHTTPOrTLS(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		list := exec.Command("go", "list", "-deps", ".")
		list.Env = append(os.Environ(), "GOOS="+system, "GOARCH=amd64")
		listed, err := list.Output()
		require.NoError(t, err)
		linked := strings.Fields(string(listed))
		require.Contains(t, linked, "os")
		assert.NotContains(t, linked, "net/http", system)
		assert.NotContains(t, linked, "crypto/tls", system)
	}
}
