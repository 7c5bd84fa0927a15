package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLambdaAndAFile(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(&out, nil))
	require.Contains(t, out.String(), "[21225 26103 31746 39167 44971]\nalgorithm: vec")

	path := filepath.Join(t.TempDir(), "wrapped.fa")
	require.NoError(t, os.WriteFile(path, []byte(">a\nATA\nTA\n"), 0o666))
	require.NoError(t, run(&out, []string{"ATA", path}))
	require.Contains(t, out.String(), "(5 bytes): [0 2]")
}
