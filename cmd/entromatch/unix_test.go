//go:build unix

package main

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// follow starts cmd on a live stream, and returns once it has answered for the first record.
func follow(t *testing.T, cmd *exec.Cmd) io.WriteCloser {
	t.Helper()
	in, err := cmd.StdinPipe()
	require.NoError(t, err)
	out, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	_, err = io.WriteString(in, "@r\nTTGAATTC\n+\nIIIIIIII\n")
	require.NoError(t, err)
	row, err := bufio.NewReader(out).ReadString('\n')
	require.NoError(t, err)
	require.Equal(t, "r\t2\t8\tGAATTC\t0\t+\n", row)
	return in
}

func TestTheCommandDiesOfASignalUnlessThatWasIgnored(t *testing.T) {
	args := strings.Fields("locate -I -P --bed -p GAATTC")
	for _, fatal := range []syscall.Signal{syscall.SIGINT, syscall.SIGHUP, syscall.SIGTERM} {
		if signal.Ignored(fatal) {
			continue // every child of this test would ignore the signal too
		}
		cmd := command(t, args...)
		follow(t, cmd)
		require.NoError(t, cmd.Process.Signal(fatal))
		require.EqualError(t, cmd.Wait(), "signal: "+fatal.String())
	}
	cmd := exec.Command("sh", "-c", "trap '' INT HUP; exec entromatch "+strings.Join(args, " "))
	in := follow(t, cmd)
	require.NoError(t, cmd.Process.Signal(syscall.SIGINT))
	require.NoError(t, cmd.Process.Signal(syscall.SIGHUP))
	require.NoError(t, in.Close())
	require.NoError(t, cmd.Wait())
}

// publicFolder holds a copy of the command that any user can run.
func publicFolder(t *testing.T) (folder string, program []byte) {
	t.Helper()
	program, err := os.ReadFile(command(t).Path)
	require.NoError(t, err)
	folder, err = os.MkdirTemp("", "permissions") // t.TempDir is closed to other users
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, errors.Join(os.Chmod(folder, 0o700), os.RemoveAll(folder))) })
	path := filepath.Join(folder, "entromatch")
	require.NoError(t, errors.Join(os.WriteFile(path, program, 0o755), os.Chmod(path, 0o755), os.Chmod(folder, 0o777)))
	return folder, program
}

// dropRoot makes cmd run as an ordinary user. Tests of permissions need that, as root may write anything.
func dropRoot(cmd *exec.Cmd) {
	if os.Getuid() == 0 {
		const nobody = 65534
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
}

func TestFilesAreWrittenBelowAFolderThatCannotBeEntered(t *testing.T) {
	folder, _ := publicFolder(t)
	cmd := exec.Command("sh", "-ec", `
		mkdir -p closed/open; cd closed/open; chmod 0 ..; trap 'chmod 700 "$0/closed"' EXIT
		echo old >old.fa; ln -s linked.fa link
		for name in new.fa old.fa link sub/new.fa; do printf '>s\nAC\n' | "$0/entromatch" filter -p AC -o $name; done
		cat new.fa old.fa linked.fa sub/new.fa`, folder)
	cmd.Dir = folder
	dropRoot(cmd)
	got, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", got)
	assert.Equal(t, strings.Repeat(">s\nAC\n", 4), string(got))
}

func TestAnInterruptThatEndsTheInputPublishesNothing(t *testing.T) {
	if signal.Ignored(syscall.SIGINT) {
		t.Skip("the command would ignore it too")
	}
	for range 100 {
		folder := t.TempDir()
		cmd := command(t, "filter", "-p", "AC", "-o", filepath.Join(folder, "out.fa"))
		in, err := cmd.StdinPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		// This is more than a pipe holds, so the command is reading when it returns.
		_, err = io.WriteString(in, strings.Repeat(">s\nAC\n", 50_000))
		require.NoError(t, errors.Join(err, cmd.Process.Signal(syscall.SIGINT), in.Close()))
		require.EqualError(t, cmd.Wait(), "signal: interrupt")
		left, err := os.ReadDir(folder)
		require.NoError(t, err)
		require.Empty(t, left)
	}
}

func TestAClosedPipeHidesNoEarlierError(t *testing.T) {
	cut := filepath.Join(t.TempDir(), "cut.fq")
	require.NoError(t, os.WriteFile(cut, []byte("@r\nAC\n+\nII\n@s\nAC\n"), 0o666))
	for _, args := range [][]string{
		{"find", "A", "absent", lambdaFile}, {"find", "-c", "A", "absent", lambdaFile},
		{"filter", "-p", "A", cut}, {"locate", "-p", "A", cut},
	} {
		said, err := intoClosedPipe(t, args...)
		require.EqualError(t, err, "exit status 2", args)
		assert.Regexp(t, `absent|cut\.fq`, said)
		assert.NotContains(t, said, "broken pipe")
	}
}

func TestPermissionsWorkAsInAShell(t *testing.T) {
	folder, program := publicFolder(t)
	for name, mode := range map[string]fs.FileMode{"kept": 0o444, "shared": 0o666} {
		path := filepath.Join(folder, name)
		require.NoError(t, errors.Join(os.WriteFile(path, program, mode), os.Chmod(path, mode)))
	}
	write := func(name string, folderMode fs.FileMode) (content []byte, failure error) {
		require.NoError(t, os.Chmod(folder, folderMode))
		cmd := exec.Command(filepath.Join(folder, "entromatch"), "locate", "-P", "--bed", "-p", "AC", "-o", name)
		cmd.Dir, cmd.Stdin = folder, strings.NewReader(">s\nAC\n")
		dropRoot(cmd)
		failure = cmd.Run()
		content, err := os.ReadFile(filepath.Join(folder, name))
		require.NoError(t, err)
		return content, failure
	}
	content, err := write("kept", 0o777)
	require.EqualError(t, err, "exit status 2")
	require.True(t, bytes.Equal(program, content))
	content, err = write("shared", 0o555)
	require.NoError(t, err)
	require.Equal(t, "s\t0\t2\tAC\t0\t+\n", string(content))
}
