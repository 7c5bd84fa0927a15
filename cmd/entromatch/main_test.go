package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/lambda"
)

var programs = map[string]func(){"entromatch": main}

// TestMain puts this binary on the PATH as each of programs.
func TestMain(m *testing.M) { testscript.Main(m, programs) }

func command(t *testing.T, args ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), "entromatch", args...)
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata", RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			return os.WriteFile(filepath.Join(env.WorkDir, "lambda.fa"), []byte(lambda.FASTA), 0o666)
		},
	})
}

func TestFindHasGrepsExitStatus(t *testing.T) {
	for want, args := range [][]string{{"package", "main.go"}, {"\x01", "main.go"}, {"package", "main.go", "absent"}} {
		cmd := command(t, append([]string{"find"}, args...)...)
		_ = cmd.Run()
		assert.Equal(t, want, cmd.ProcessState.ExitCode())
	}
}

func TestFindAnswersALiveStreamAtOnce(t *testing.T) {
	for want, args := range map[string][]string{
		"2\n": {"ACGT"}, "2:ACGT\n": {"-e", "ACGT", "-e", "a much longer one"}, "TTACGT\n": {"--lines", "ACGT"},
	} {
		cmd := command(t, append([]string{"find"}, args...)...)
		in, err := cmd.StdinPipe()
		require.NoError(t, err)
		out, err := cmd.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		for _, piece := range []string{"TTAC", "GT\n"} {
			_, err = io.WriteString(in, piece)
			require.NoError(t, err)
		}
		got, err := bufio.NewReader(out).ReadString('\n') // with the input still open
		require.NoError(t, err)
		assert.Equal(t, want, got)
		require.NoError(t, in.Close())
		require.NoError(t, cmd.Wait())
	}
}

const lambdaFile = "../../internal/lambda/lambda.fa"

// intoClosedPipe returns what the command says on standard error, and how it ends.
func intoClosedPipe(t *testing.T, args ...string) (said string, err error) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("pipes fail in another way")
	}
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, reader.Close())
	var complaints strings.Builder
	cmd := command(t, args...)
	cmd.Stdout, cmd.Stderr = writer, &complaints
	err = cmd.Run()
	require.NoError(t, writer.Close())
	return complaints.String(), err
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	for _, args := range [][]string{
		{"locate", "-p", "A", lambdaFile}, {"filter", "-p", "A", lambdaFile}, {"find", "A", lambdaFile},
	} {
		said, err := intoClosedPipe(t, args...)
		require.NoError(t, err)
		assert.Empty(t, said)
	}
}

func TestAClosedPipeIsAnErrorIfOtherOutputsAreLost(t *testing.T) {
	for _, args := range []string{
		"filter -p A --rest", "train -n 20 -a bf -o - --html", "compare -a bf --pattern-lengths 4 --html - --plots",
	} {
		said, err := intoClosedPipe(t, append(strings.Fields(args), filepath.Join(t.TempDir(), "other"), lambdaFile)...)
		require.EqualError(t, err, "exit status 2", args)
		assert.Contains(t, said, "the other outputs are not complete", args)
	}
}

func TestAnInterruptLeavesTheOldModelAndNothingElse(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent an interrupt")
	}
	folder := t.TempDir()
	path := filepath.Join(folder, "model.json")
	require.NoError(t, os.WriteFile(path, []byte("the old model"), 0o666))
	files := func() int {
		entries, _ := os.ReadDir(folder)
		return len(entries)
	}
	cmd := command(t, "train", "-o", path, "--plots", filepath.Join(folder, "plots"), "--patterns", "200000",
		lambdaFile)
	require.NoError(t, cmd.Start())
	// The temporary file may have no name, but the folder for the plots shows that the work has begun.
	require.Eventually(t, func() bool { return files() >= 2 }, time.Minute, 5*time.Millisecond)
	require.NoError(t, cmd.Process.Signal(os.Interrupt))
	require.EqualError(t, cmd.Wait(), "signal: interrupt")
	kept, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "the old model", string(kept))
	assert.Equal(t, 1, files())
}
