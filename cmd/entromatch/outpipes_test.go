//go:build unix

package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// runOutputScript fails the test if the script fails or hangs.
func runOutputScript(t *testing.T, folder, script string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, searchtest.Tool(t, "bash"), "-euo", "pipefail", "-c", script)
	cmd.Dir, cmd.SysProcAttr = folder, &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	said, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s\n%s", script, said)
}

// folderWithMates has r1.fq and r2.fq, whose reads are of these lengths.
func folderWithMates(t *testing.T, pairs int, lengths ...int) string {
	t.Helper()
	folder, random := t.TempDir(), searchtest.NewRandom(1)
	for mate, length := range lengths {
		var reads bytes.Buffer
		for i := range pairs {
			fmt.Fprintf(&reads, "@r%d\nA%s\n+\n%s\n", i, random.Text("ACGT", length-1),
				random.Text("ABCDEFGHIJ", length))
		}
		require.NoError(t, os.WriteFile(filepath.Join(folder, fmt.Sprintf("r%d.fq", mate+1)), reads.Bytes(), 0o666))
	}
	return folder
}

func TestOneProgramReadsBothMatesFromPipes(t *testing.T) {
	const filter = "entromatch filter --paired -p A r1.fq r2.fq "
	searchtest.Tool(t, "gzip")
	for _, shape := range [][3]int{{1, 50, 50}, {20_000, 100, 100}, {1500, 5000, 8}, {2, 10, 3_000_000}} {
		folder := folderWithMates(t, shape[0], shape[1], shape[2])
		runOutputScript(t, folder, "mkfifo a b a.gz b.gz; paste r1.fq r2.fq >ab; paste r2.fq r1.fq >ba")
		for _, script := range []string{
			filter + "-o a -O b & writer=$!; paste a b | cmp - ab",
			filter + "-o a -O b -I & writer=$!; paste b a | cmp - ba",
			filter + "-v --rest a --rest2 b & writer=$!; paste b a | cmp - ba",
			filter + "-O b | paste - b | cmp - ab",
			filter + "-o a.gz -O b.gz & writer=$!; paste <(gzip -dc <a.gz) <(gzip -dc <b.gz) | cmp - ab",
			filter + "-o a -O b & writer=$!; cat b a | cmp - <(cat r2.fq r1.fq)",
		} {
			runOutputScript(t, folder, "writer=; "+script+"; wait $writer")
		}
	}
}

func TestAReaderThatLeavesOneOfTwoPipesIsAnError(t *testing.T) {
	runOutputScript(t, folderWithMates(t, 20_000, 100, 100), `mkfifo a b
		head -1 a & cat b >/dev/null &
		entromatch filter --paired -p A -o a -O b r1.fq r2.fq 2>said && exit 1
		grep 'write a: the pipe was closed' said`)
}

func TestACompressedPipeGetsAllThatCameBeforeAnInputError(t *testing.T) {
	folder := folderWithMates(t, 10_000, 100)
	for ending, tool := range map[string]string{"gz": "gzip", "bgz": "gzip", "zst": "zstd", "lz4": "lz4"} {
		t.Run(ending, func(t *testing.T) {
			runOutputScript(t, folder, fmt.Sprintf(`mkfifo %[1]s; %[2]s -dc <%[1]s | cmp - r1.fq & reader=$!
				{ cat r1.fq; printf '@cut\nAC\n'; } | entromatch filter -p A -o %[1]s && exit 1
				wait $reader`, "out."+ending, searchtest.Tool(t, tool)))
		})
	}
}

func TestImmediateOutputPassesThroughCompression(t *testing.T) {
	const record = "@r\nAC\n+\nII\n"
	for _, name := range []string{"out.gz", "out.bgz"} {
		path := filepath.Join(t.TempDir(), name)
		require.NoError(t, syscall.Mkfifo(path, 0o666))
		cmd := command(t, "filter", "-I", "-p", "AC", "-o", path)
		in, err := cmd.StdinPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		pipe, err := os.Open(path)
		require.NoError(t, err)
		compressed := bufio.NewReader(pipe)
		for range 3 {
			_, err = io.WriteString(in, record)
			require.NoError(t, err)
			member, err := gzip.NewReader(compressed) // with the input still open
			require.NoError(t, err)
			member.Multistream(false)
			var got strings.Builder
			_, err = io.Copy(&got, member)
			require.NoError(t, err)
			assert.Equal(t, record, got.String())
		}
		require.NoError(t, errors.Join(in.Close(), cmd.Wait(), pipe.Close()))
	}
}
