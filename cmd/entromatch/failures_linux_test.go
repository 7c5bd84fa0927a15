package main

import (
	"bytes"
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
	"golang.org/x/sys/unix"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// scriptHelpers defines shell functions for every script. A command negated with "!" would not stop a
// script under "set -e", so they use fails.
const scriptHelpers = `set -x
	fails() { local status=0; "$@" 2>"$said" || status=$?; cat "$said" >&2; test $status = 2; }
	old() { for name; do echo old | cmp - "$name"; done; }
	linked() { for name; do echo old >"$name"; ln -f "$name" "$name.link"; done; }
	no_drafts() { test -z "$(find . -name '.entromatch-*')"; }
	said=$PWD/said pairs="entromatch filter --paired -p A $PWD/r1.fq $PWD/r2.fq"
	train="entromatch train -n 20 -a bf $PWD/r1.fq"
`

func runOnMates(t *testing.T, script string) {
	t.Helper()
	runOutputScript(t, folderWithMates(t, 500, 100, 100), scriptHelpers+script)
}

func TestWithNowhereForADraftTheOldFileStays(t *testing.T) {
	t.Run("folders", func(t *testing.T) {
		folder, _ := publicFolder(t)
		path := filepath.Join(folder, "shared")
		require.NoError(t,
			errors.Join(os.WriteFile(path, []byte("old"), 0o666), os.Chmod(path, 0o666), os.Chmod(folder, 0o555)))
		cmd := exec.Command(filepath.Join(folder, "entromatch"), "filter", "-p", "AC", "-o", path)
		cmd.Env, cmd.Stdin = append(os.Environ(), "TMPDIR=/nonexistent"), strings.NewReader(">s\nAC\n")
		dropRoot(cmd)
		said, err := cmd.CombinedOutput()
		require.EqualError(t, err, "exit status 2")
		assert.Contains(t, string(said),
			"no temporary file can be made beside it (permission denied) or in /nonexistent")
		kept, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, "old", string(kept))
	})
	t.Run("descriptors", func(t *testing.T) {
		runOnMates(t, `for most in $(seq 4 16); do
			echo old >a; linked b
			if (ulimit -n $most; $pairs -o a -O b); then cmp a r1.fq; cmp b r2.fq; else old a b; fi
			no_drafts
		done; cmp a r1.fq`)
	})
}

func TestAFullDiskChangesNeitherMate(t *testing.T) {
	needFaults(t)
	skipUnless(t, "unshare", "-rm", "mount", "-t", "tmpfs", "none", t.TempDir())
	// Each mate takes 104 KiB, so there is room for both temporary files and one copy.
	for name, before := range map[string]string{
		"allocated": "faults=none; linked a b",
		"appended":  "faults=no-allocate,no-unnamed; linked a b",
		"sparse":    "faults=none; linked a b; truncate -s 200K a b",
	} {
		t.Run(name, func(t *testing.T) {
			folder := folderWithMates(t, 500, 100, 100)
			require.NoError(t, os.WriteFile(filepath.Join(folder, "script"), []byte(scriptHelpers+`
				mkdir disk; mount -t tmpfs -o size=360k none disk; cd disk; `+before+`
				touch -d 2001-01-01 a b; state() { cksum a b; stat -c %Y a b; ls -A; }; state >../before
				fails with-faults $faults $pairs -o a -O b
				grep 'write b: no space left' $said; state | cmp - ../before`), 0o666))
			runOutputScript(t, folder, "unshare -rm bash -euo pipefail script")
		})
	}
}

func TestAFileThatIsMountedOnItsOwnIsFilledInPlace(t *testing.T) {
	skipUnless(t, "unshare", "-rm", "mount", "-t", "tmpfs", "none", t.TempDir())
	runOnMates(t, `touch a real; unshare -rm sh -ec "mount --bind real a; $pairs -o a -O b"; cmp real r1.fq; no_drafts`)
}

func TestAFailedCopyKeepsTheDraftsAndNamesThem(t *testing.T) {
	needFaults(t)
	runOnMates(t, `linked a; echo old >b
		fails with-faults bad-copy $pairs -o a -O b
		cmp r1.fq "$(sed -n 's/^a is damaged, and its new content is kept in //p' said)"
		cmp r2.fq "$(sed -n 's/^b is unchanged, and its new content is kept in //p' said)"
		old b`)
}

func TestFilesAreWrittenWhereTheSystemLacksAFeature(t *testing.T) {
	needFaults(t)
	runOnMates(t, `for faults in no-sync no-allocate no-link no-unnamed no-sync,no-allocate,no-link; do
		rm -f new; linked grows shrinks; cat r1.fq >>shrinks; echo old >plain; chmod 640 plain
		with-faults $faults $pairs -o grows -O plain --rest shrinks --rest2 new
		cmp grows.link r1.fq; cmp plain r2.fq; cmp shrinks.link /dev/null; cmp new /dev/null
		test $(stat -c %a plain) = 640; no_drafts
	done`)
}

func TestAFailedSyncOrCloseIsAnError(t *testing.T) {
	needFaults(t)
	runOnMates(t, `echo old >a; fails with-faults bad-sync $pairs -o a; old a
		for command in "$pairs" "$train -o -" "entromatch find A r1.fq" "entromatch find Z r1.fq" `+
		`"entromatch explain ACGT"; do
			fails with-faults close-stdout $command >out; grep 'input/output error' said
		done
		mkfifo b; cat b >/dev/null & fails with-faults close-stdout $pairs -O b | cat >/dev/null`)
}

func TestAFailedRunRemovesTheFoldersThatItMade(t *testing.T) {
	runOnMates(t, `mkdir there; printf '@r\nAC\n' >cut.fq
		fails entromatch filter -p A -o there/new/deep/a --rest new/../other/b cut.fq
		fails $pairs -o new/a -O new/b.xz
		fails $train -o new/model --html other/page --plots there/plots/deep --rule none
		test ! -e new; test ! -e other; rmdir there`)
}

func TestAModelAndItsReportChangeTogether(t *testing.T) {
	runOnMates(t, `$train -o model --plots plots; plots=(plots/*); last=${plots[-1]}
		for name in model page "${plots[@]}"; do echo old >$name; done; rm $last; mkdir $last
		fails $train -o model --html page --plots plots
		rmdir $last; old model page $(find plots -type f)
		fails $train -o model --html /dev/full; old model; no_drafts`)
}

func TestAModelIsSavedThoughItsReportsReaderHasGone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "model")
	said, err := intoClosedPipe(t, "train", "-n", "20", "-a", "bf", "-o", path, "--html", "-", lambdaFile)
	require.NoError(t, err, said)
	assert.FileExists(t, path)
}

func needUnnamedFiles(t *testing.T, folder string) {
	t.Helper()
	f, err := os.OpenFile(folder, os.O_RDWR|unix.O_TMPFILE, 0o600)
	if err != nil {
		t.Skip("no unnamed files here:", err)
	}
	require.NoError(t, f.Close())
	skipUnless(t, "test", "-d", "/proc/self/fd")
}

func TestASignalDuringTheWorkLeavesOnlyTheOldFile(t *testing.T) {
	needFaults(t)
	for _, c := range []struct {
		faults, rest string
		signal       syscall.Signal
	}{
		{"none", "new", syscall.SIGKILL},
		{"none", "new/deep/file", syscall.SIGTERM},
		{"no-unnamed", "new/deep/file", syscall.SIGTERM},
	} {
		folder := t.TempDir()
		needUnnamedFiles(t, folder)
		runOutputScript(t, folder, "echo old >a")
		cmd := exec.CommandContext(t.Context(), "with-faults", c.faults, "entromatch", "filter", "-p", "AC", "-o", "a",
			"--rest", c.rest)
		cmd.Dir = folder
		in, err := cmd.StdinPipe()
		require.NoError(t, errors.Join(err, cmd.Start()))
		// This is more than a pipe holds, so the command is reading when it returns.
		_, err = io.WriteString(in, strings.Repeat(">s\nAC\n", 50_000))
		require.NoError(t, errors.Join(err, cmd.Process.Signal(c.signal)))
		require.EqualError(t, cmd.Wait(), "signal: "+c.signal.String())
		runOutputScript(t, folder, scriptHelpers+`old a; test "$(ls -A)" = a`)
	}
}

// stopInCopy returns a command that is stopped while it copies r1.fq over a, or nil if it was too quick for that.
func stopInCopy(t *testing.T, folder string, size int) *exec.Cmd {
	t.Helper()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "a"), bytes.Repeat([]byte{'-'}, size), 0o666))
	target, err := os.Open(filepath.Join(folder, "a"))
	require.NoError(t, err)
	defer func() { _ = target.Close() }()
	isOld := func(offset int) bool {
		var b [1]byte
		_, _ = target.ReadAt(b[:], int64(offset))
		return b[0] == '-'
	}
	cmd := command(t, "filter", "-p", "A", "-o", "a", "r1.fq")
	cmd.Dir = folder
	require.NoError(t, cmd.Start())
	for deadline := time.Now().Add(time.Minute); isOld(0); time.Sleep(50 * time.Microsecond) {
		require.True(t, time.Now().Before(deadline))
	}
	require.NoError(t, cmd.Process.Signal(syscall.SIGSTOP))
	require.NoError(t,
		unix.Waitid(unix.P_PID, cmd.Process.Pid, new(unix.Siginfo), unix.WSTOPPED|unix.WEXITED|unix.WNOWAIT, nil))
	if isOld(size - 1) {
		return cmd
	}
	require.NoError(t, errors.Join(cmd.Process.Signal(syscall.SIGCONT), cmd.Wait()))
	return nil
}

func TestASignalDuringTheCopyEndsTheCommandAndLosesNothing(t *testing.T) {
	folder := folderWithMates(t, 1000, 5000)
	runOutputScript(t, folder, "touch a; ln a b")
	reads, err := os.Stat(filepath.Join(folder, "r1.fq"))
	require.NoError(t, err)
	for i := range 25 {
		cmd := stopInCopy(t, folder, int(reads.Size()))
		if cmd == nil {
			continue
		}
		signal, check := syscall.SIGTERM, "cmp a r1.fq; no_drafts"
		if i%8 == 7 {
			signal, check = syscall.SIGKILL, "cmp .entromatch-* r1.fq; rm .entromatch-*"
		}
		require.NoError(t, errors.Join(cmd.Process.Signal(signal), cmd.Process.Signal(syscall.SIGCONT)))
		require.EqualError(t, cmd.Wait(), fmt.Sprint("signal: ", signal))
		runOutputScript(t, folder, scriptHelpers+check)
	}
}

func TestAReferenceThatWillNotFitIsRefusedInOneLine(t *testing.T) {
	if searchtest.HasRaceDetector() {
		t.Skip("the race detector takes more memory than the limit")
	}
	reference := writeFile(t, "large.fa", ">r\n"+strings.Repeat("ACGTTGCAAT", 8_000_000))
	said, err := exec.Command("sh", "-c", `ulimit -d 200000; entromatch filter --reference "$0" "$1"`, reference,
		lambdaFile).CombinedOutput()
	require.EqualError(t, err, "exit status 2")
	assert.Regexp(t,
		`\Aentromatch: the reference needs \d+ MB of memory, but this process may use only \d+ MB more.*\n\z`,
		string(said))
}

func TestMoreFilesThanDescriptorsAllAppearOrNone(t *testing.T) {
	runOnMates(t, `awk 'BEGIN { for (i = 0; i < 300; i++) {
			code = ""; for (n = i; length(code) < 5; n = int(n / 4)) code = code substr("ACGT", 1 + n % 4, 1)
			print ">n" i "\n" code >"codes.fa"; for (copy = 0; copy < 2; copy++) `+
		`print ">r" copy "\n" code "T" >"reads.fa" } }'
		sorted() { (ulimit -n 200; entromatch assign --paired -P -R 1:5 -f codes.fa `+
		`-o 'out/{name}_1.bgz' -O 'out/{name}_2.fa' "$@"); }
		cp reads.fa mates.fa; head -n -2 reads.fa >short.fa
		fails sorted reads.fa short.fa; test ! -e out
		mkdir out; linked out/n299_2.fa; echo old >out/n298_2.fa
		fails sorted reads.fa short.fa; old out/n299_2.fa out/n298_2.fa; test "$(ls -A out | wc -l)" = 3
		sorted reads.fa mates.fa; no_drafts
		for i in $(seq 0 299); do cat out/n${i}_2.fa; done | cmp - mates.fa
		for i in $(seq 0 299); do cat out/n${i}_1.bgz; done | gzip -dc | cmp - reads.fa
		cmp out/n299_2.fa out/n299_2.fa.link`)
}

func TestReplacingManyFilesTakesNoMoreDescriptorsThanMakingThem(t *testing.T) {
	runOnMates(t, `awk 'BEGIN { for (i = 0; i < 80; i++) {
			code = ""; for (n = i; length(code) < 4; n = int(n / 4)) code = code substr("ACGT", 1 + n % 4, 1)
			print ">n" i "\n" code >"codes.fa"; print ">r" i "\n" code "T" >"reads.fa" } }'
		cp reads.fa mates.fa
		sorted() { (ulimit -n $1; entromatch assign --paired -P -R 1:4 -f codes.fa `+
		`-o 'out/{name}_1.fa' -O 'out/{name}_2.fa' reads.fa mates.fa); }
		for most in 80 32; do
			rm -rf out; sorted $most; sorted $most; linked out/*.fa; sorted $most; no_drafts
			for i in $(seq 0 79); do cat out/n${i}_2.fa.link; done | cmp - mates.fa
		done`)
}

func TestAnIndexIsNeverWrittenInto(t *testing.T) {
	runOnMates(t, `entromatch index -o a r1.fq; ln a b; cp a before
		fails entromatch index -o /dev/fd/3 r2.fq 3<>a; grep 'it is an index.*remove it first' said
		fails entromatch index -o - r2.fq 1<>a; grep 'it is an index' said
		cmp a before
		entromatch index -o a r2.fq; cmp b before; test $(entromatch filter -C --reference a r2.fq) = 500; no_drafts`)
	skipUnless(t, "unshare", "-rm", "mount", "-t", "tmpfs", "none", t.TempDir())
	runOnMates(t, `entromatch index -o real r1.fq; cp real before; touch a
		fails unshare -rm sh -ec "mount --bind real a; entromatch index -o a r2.fq"; `+
		`grep 'mounted on its own' said; cmp real before; no_drafts`)
}

func TestAnIndexThatIsTruncatedInUseGivesOneLine(t *testing.T) {
	// The reads' pipe is opened only once the index has been.
	runOnMates(t, `entromatch index -o host.idx r1.fq; mkfifo reads
		(exec 3>reads; : >host.idx; cat r1.fq >&3 || true) &
		fails entromatch filter -v --reference host.idx -o clean.fq reads
		test $(wc -l <said) = 1; grep 'the index host.idx was cut short' said; test ! -e clean.fq`)
}

func TestUnderALimitOnAddressesAReferenceFitsOrIsRefused(t *testing.T) {
	if searchtest.HasRaceDetector() {
		t.Skip("the race detector takes more addresses than the limit")
	}
	reference := writeFile(t, "large.fa", ">r\n"+string(searchtest.NewRandom(1).Text("ACGT", 20_000_000)))
	const script = `ulimit -v $0; GOMAXPROCS=16 exec entromatch filter -C --reference "$1" "$2"`
	var said []byte
	for megabytes := 1800; megabytes <= 2600; megabytes += 200 {
		said, _ = exec.Command("sh", "-c", script, fmt.Sprint(megabytes<<10), reference, lambdaFile).CombinedOutput()
		assert.Regexp(t, `\A(0|entromatch: the reference needs .*)\n\z`, string(said), megabytes)
	}
	assert.Equal(t, "0\n", string(said))
}
