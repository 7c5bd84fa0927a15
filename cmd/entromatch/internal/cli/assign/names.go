package assign

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"sync"

	"github.com/entromatch/entromatch/cmd/entromatch/internal/cli"
	"github.com/entromatch/entromatch/internal/files/output"
)

// pathFor returns template with name in place of {name}. The name is a pattern's, and so the user's text. Each
// byte that could lead to another folder, or that some system refuses in a file name, is escaped as % and two
// hexadecimal digits. Different names give different paths.
func pathFor(template string, name []byte) string { return pathOn(runtime.GOOS, template, name) }

// pathOn is pathFor for the given GOOS. If Windows would misread the path, the first and the last byte of
// the name are escaped too.
func pathOn(system, template string, name []byte) string {
	escapeAll := len(bytes.Trim(name, ".")) == 0 || string(name) == cli.StandardStream
	with := func(escapeEnds bool) string {
		var safe strings.Builder
		for i, b := range name {
			atEnd := i == 0 || i == len(name)-1
			if b < ' ' || escapeAll || strings.IndexByte(`%/\:*?"<>|`, b) >= 0 || escapeEnds && atEnd {
				fmt.Fprintf(&safe, "%%%02X", b)
			} else {
				safe.WriteByte(b)
			}
		}
		return strings.ReplaceAll(template, cli.NameMark, safe.String())
	}
	if system == "windows" && windowsMisreads().MatchString(with(false)) {
		return with(true)
	}
	return with(false)
}

// windowsMisreads matches a path element that Windows takes for a device, such as CON or nul.fq, or whose
// final dot or space Windows drops.
var windowsMisreads = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(^|[/\\:])(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *([./\\]|$)` +
		`|[^./\\][. ]+([/\\]|$)`)
})

// openFans sets s.fans from s.templates. A template is an output path with {name}, and its fan is the group of
// files that it stands for. openFans returns the distinct fans for the caller to close, also with an error. It
// fails, before any record is read, if two names or mates would share a file.
func (s *sorter) openFans() (fans []*output.Fan, err error) {
	names, taken := &s.assigner.Names, map[string]bool{}
	for mate, template := range s.templates {
		if template == "" {
			continue
		}
		pathOf := func(i int) string { return pathFor(template, names.At(i)) }
		for i := range names.Len() {
			if taken[pathOf(i)] {
				return fans, fmt.Errorf("two outputs go to %s: make -o and -O differ in another way", pathOf(i))
			}
			taken[pathOf(i)] = true
		}
		if s.fans[mate], err = s.run.NewFan(names.Len(), template, pathOf); err != nil {
			return fans, err
		}
		fans = append(fans, s.fans[mate])
	}
	if s.interleaves {
		s.fans[1] = s.fans[0]
	}
	return fans, nil
}

// warnOfOldFiles warns if a name got no records but its file exists. Such a file is left from an earlier
// run, and could be mistaken for a result of this one.
func (s *sorter) warnOfOldFiles(fan *output.Fan) {
	template := cmp.Or(s.templates[0], s.templates[1])
	var old []string
	for i := range s.assigner.Names.Len() {
		if path := pathFor(template, s.assigner.Names.At(i)); !fan.Has(i) && len(cli.Existing([]string{path})) > 0 {
			old = append(old, path)
		}
	}
	if len(old) > 0 {
		s.run.Warn(fmt.Sprintf("%d names have no records, but a file that was there before, such as %s: "+
			"remove those, or write to an empty folder", len(old), old[0]))
	}
}
