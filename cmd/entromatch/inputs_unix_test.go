//go:build unix

package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// inShell runs a script beside some files, and returns all that it prints. A hang ends in a failure.
func inShell(t *testing.T, script string, files map[string]string) (string, error) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, searchtest.Tool(t, "bash"), "-c", script)
	cmd.Dir, cmd.WaitDelay = t.TempDir(), time.Second
	for name, content := range files {
		require.NoError(t, os.WriteFile(filepath.Join(cmd.Dir, name), []byte(content), 0o666))
	}
	said, err := cmd.CombinedOutput()
	return string(said), err
}

func readsOf(count, length int) string {
	var file strings.Builder
	for i := range count {
		fmt.Fprintf(&file, "@r%d\nACGT%s\n+\nIIII%s\n", i, strings.Repeat("C", length), strings.Repeat("I", length))
	}
	return file.String()
}

func TestOneProgramMayWriteBothMates(t *testing.T) {
	const filter = " & entromatch filter --paired -C -p ACGT a b"
	// Each pair's first mate goes to the first file named, in awk's own buffers.
	const uneven = `awk '{ print > first; for (i = 0; i < (NR % 2 ? 1 : 150); i++) printf "%s", $0 > second; ` +
		`print "" > second }' `
	for _, c := range []struct {
		writer        string
		count, length int
	}{
		{"tee a b <r.fq >/dev/null", 20_000, 100}, {"tee b a <r.fq >/dev/null", 20_000, 100},
		{"tee a b <r.fq >/dev/null", 1, 100}, {"tee b a <r.fq >/dev/null", 1, 100},
		{"tee a b <r.fq >/dev/null", 2, searchtest.Scaled(12_000_000)},
		{"gzip <r.fq | tee b a >/dev/null", 50_000, 100},
		{uneven + "first=a second=b r.fq", searchtest.Scaled(20_000), 6},
		{uneven + "first=b second=a r.fq", searchtest.Scaled(20_000), 6},
	} {
		said, err := inShell(t, "mkfifo a b; "+c.writer+filter, map[string]string{"r.fq": readsOf(c.count, c.length)})
		require.NoError(t, err, "%+v: %s", c, said)
		want := fmt.Sprintln(c.count)
		if strings.Contains(c.writer, "tee") { // which makes the mates copies
			want = "entromatch: warning: a: its first record is also that of b, qualities and all: " +
				"give the file of the second mates\n" + want
		}
		assert.Equal(t, want, said)
	}
}

func TestBGZFWithoutItsEndMarker(t *testing.T) {
	searchtest.Tool(t, "bgzip")
	reads := readsOf(2000, 100)
	for _, threads := range []string{"1", "2"} {
		for _, job := range []string{"filter -C -p ACGT", "locate --count -p ACGT", "amplicon -F ACGT -R ACGT"} {
			script := "bgzip <r.fq | head -c -28 >r.gz; entromatch " + job + " -j " + threads + " r.gz >/dev/null"
			said, err := inShell(t, script, map[string]string{"r.fq": reads})
			require.NoError(t, err)
			assert.Contains(t, said, "warning: r.gz: the BGZF data has no end marker")
			for _, cut := range []int{1, 105, 107, 212} { // the last three leave whole lines
				said, err = inShell(t, script, map[string]string{"r.fq": reads[:len(reads)-cut]})
				require.Error(t, err)
				assert.Contains(t, said, "cut off")
				assert.NotContains(t, said, "warning")
			}
		}
	}
}

func TestImmediateOutputDoesNotWaitForTheNextRecord(t *testing.T) {
	const record = "@r\nTTGGACCAAACGATCGGTTTT\n+\nIIIIIIIIIIIIIIIIIIIII\n"
	for _, tool := range []string{"cat", "gzip", "bgzip", "zstd", "bzip2"} {
		t.Run(tool, func(t *testing.T) {
			for job, records := range map[string]string{
				"locate --bed -p AAAA":            record,
				"locate --bed -G -p AAAA":         record,
				"locate --bed -G -c -m 1 -p AAAA": ">r\nTTTT\n>",
				"filter -p AAAA":                  record,
				"filter --paired -p AAAA":         record + record,
				"amplicon -F GGACC -R CCGATC":     record,
			} {
				encode := exec.Command(searchtest.Tool(t, tool))
				encode.Stdin = strings.NewReader(records)
				cmd := command(t, append(strings.Fields(job), "-I")...)
				in, err := cmd.StdinPipe()
				require.NoError(t, err)
				out, err := cmd.StdoutPipe()
				require.NoError(t, err)
				require.NoError(t, cmd.Start())
				watchdog := time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() })
				_, err = io.WriteString(in, outputOf(t, encode))
				require.NoError(t, err)
				line, err := bufio.NewReader(out).ReadString('\n') // with the input still open
				require.NoError(t, err, job)
				assert.Contains(t, line, "r")
				watchdog.Stop()
				require.NoError(t, in.Close())
				require.NoError(t, cmd.Wait())
			}
		})
	}
}

func TestDenseHitsAndManyFilesTakeNoMoreMemory(t *testing.T) {
	if runtime.GOOS != "linux" || searchtest.HasRaceDetector() {
		t.Skip("the peak is measured in another way")
	}
	const gap = 4_000_000
	path := writeFile(t, "gap.fa", ">gap\n"+strings.Repeat("N", gap)+"\n")
	// A child's peak memory starts at its parent's, so a small program must start the command.
	peak := func(job string, files int) (kilobytes int) {
		report := filepath.Join(t.TempDir(), "peak")
		args := slices.Concat([]string{"-f", "%M", "-o", report, "entromatch"}, strings.Fields(job),
			slices.Repeat([]string{path}, files))
		require.NoError(t, exec.Command(searchtest.Tool(t, "time"), args...).Run())
		text, err := os.ReadFile(report)
		require.NoError(t, err)
		_, err = fmt.Sscan(string(text), &kilobytes)
		require.NoError(t, err)
		return kilobytes
	}
	const buffers, aheadOfTurn = 12 << 10, 32 << 10
	limit := peak("filter --help", 0) + buffers + 3*gap>>10
	assert.Less(t, peak("filter -C -p NNNNNNNNNN", 1), limit)
	assert.Less(t, peak("amplicon --ambiguous-text -F GGACC -R CCGATC --min-length 10 --max-length 10 --bed", 1), limit)
	t.Setenv("GOMAXPROCS", "2") // each CPU has buffers of its own
	assert.Less(t, peak("filter -C -p NNNNNNNNNN -j 64", 64), limit+aheadOfTurn)
}
