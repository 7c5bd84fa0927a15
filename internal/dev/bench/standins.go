package main

import (
	"bytes"
	"compress/gzip"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
)

// standInsMark names a file that is written last, and so says that a folder holds all the stand-ins.
const standInsMark = ".stand-ins"

// standInFolder returns a folder of stand-ins for the corpora, for a machine that has only Go. The sequences
// are random, and the texts and lists come from Go's own source code. They hide what real repeats cost.
func standInFolder() string {
	folder := filepath.Join(must(os.UserCacheDir()), "entromatch", "stand-ins")
	if holdsStandIns(folder) {
		return folder
	}
	write := func(name string, content []byte) {
		path := filepath.Join(folder, name)
		check(os.MkdirAll(filepath.Dir(path), 0o777))
		check(os.WriteFile(path, content, 0o666))
	}
	random := searchtest.NewRandom(1)
	for _, s := range []struct {
		name, letters string
		megabytes     int
	}{
		{"ecoli", "ACGT", 5}, {"humanx", "AAACCGGTTT", 70},
		{"humanx-unseen", "AAACCGGTTT", 5}, {"plasmodium", "AAAACGTTTT", 23},
		{"fly", "AAACCGGTTT", 21}, {"protein", "AACDDEEFGGHIIKKLLLMNPQRSSTTVVWY", 9},
	} {
		write(s.name+".txt", random.Text(s.letters, s.megabytes*1e6))
	}

	comments, code := goSource()
	write("english.txt", bytes.Join(comments, []byte("\n"))[:4.3e6])
	identifiers := vocabulary(bytes.Join(code, []byte("\n")))
	write("medical.txt", bytes.Join(identifiers, []byte(" ")))
	identifiers = slices.DeleteFunc(identifiers, func(word []byte) bool { return len(word) < 8 })
	for _, n := range []int{100, 1000, 20_000} {
		random.Shuffle(len(identifiers), func(i, j int) {
			identifiers[i], identifiers[j] = identifiers[j], identifiers[i]
		})
		write("rules/lists/identifiers-"+strconv.Itoa(n)+".txt",
			bytes.ToLower(bytes.Join(identifiers[:n], []byte("\n"))))
	}
	urls := regexp.MustCompile(`https?://\S+`).FindAll(bytes.Join(comments, []byte("\n")), -1)
	write("rules/texts/urls.txt.gz", zippedInLowerCase(urls))
	write("rules/texts/logs.txt.gz", zippedInLowerCase(code[:16_000]))
	write(standInsMark, nil)
	return folder
}

func holdsStandIns(folder string) bool {
	_, err := os.Stat(filepath.Join(folder, standInsMark))
	return err == nil
}

// goSource returns the lines of the standard library that are 40 to 200 bytes long, apart from its tests.
func goSource() (comments, code [][]byte) {
	root := strings.TrimSpace(string(must(exec.Command("go", "env", "GOROOT").Output())))
	source := os.DirFS(filepath.Join(root, "src"))
	check(fs.WalkDir(source, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.Contains(path, "test") {
			return err
		}
		content, err := fs.ReadFile(source, path)
		for line := range bytes.Lines(content) {
			switch line = bytes.TrimSpace(line); {
			case len(line) < 40 || len(line) > 200:
			case bytes.HasPrefix(line, []byte("// ")):
				comments = append(comments, line[len("// "):])
			default:
				code = append(code, line)
			}
		}
		return err
	}))
	return comments, code
}

func zippedInLowerCase(lines [][]byte) []byte {
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	must(w.Write(bytes.ToLower(bytes.Join(lines, []byte("\n")))))
	check(w.Close())
	return zipped.Bytes()
}
