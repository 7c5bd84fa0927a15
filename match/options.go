package match

import (
	"runtime"

	"github.com/entromatch/entromatch/internal/search/single"
	"github.com/entromatch/entromatch/internal/search/words"
)

// Option changes how a pattern or a set is compiled.
type Option func(*options)

type options struct{ single.Options }

func gather(opts []Option) options {
	if len(opts) == 0 {
		return options{} // without the allocation below
	}
	var o options
	for _, opt := range opts {
		if opt != nil {
			opt(&o)
		}
	}
	return o
}

// IgnoreCase makes ASCII letters match in either case. Other bytes, those of
// UTF-8 letters included, match only themselves; see [FoldCase].
func IgnoreCase() Option { return func(o *options) { o.IgnoreCase = true } }

// FoldCase is Unicode's simple case folding, among characters of one length in UTF-8. So a hit is as
// long as its pattern, and offsets fit the text as it is. The few others, such as the Kelvin sign, match only their like.
//
// It includes [IgnoreCase], and costs the same if no pattern has a letter beyond ASCII with two cases.
// A byte that is not valid UTF-8 matches only itself. So does each byte of a character that a pattern's
// start or end cuts, even where the text has the whole character. Such a pattern takes a slow path: each place
// where the rest of it occurs counts towards a set's time, and each Read or Write can cost the longest pattern's length.
func FoldCase() Option { return func(o *options) { o.IgnoreCase, o.FoldCase = true, true } }

// WholeWords drops a hit that has a word character just before or after it: a Unicode
// letter, mark or decimal digit, or _. It applies before Index, First, Disjoint and
// Replace choose, so a dropped hit hides no other.
//
// The text is read as UTF-8. A byte that is not valid there is no word character, and
// a hit that starts or ends inside a word character is dropped. As with grep -w, the
// pattern's own bytes do not matter: "c++" is not found in "c++11", and the empty
// pattern is found wherever neither neighbour is a word character. For patterns such as "user=", see [WordBoundaries].
func WholeWords() Option { return func(o *options) { o.Words = words.Whole } }

// WordBoundaries is [WholeWords], except that an end of a hit is checked only if the pattern's own
// character at that end is a word character. So "user=" is found in "login user=root", but not in
// "superuser=1". A character that the pattern's end cuts is no word character, and the empty pattern
// is found everywhere. With both options, WholeWords holds.
func WordBoundaries() Option { return func(o *options) { o.Words = max(o.Words, words.Boundaries) } }

// Parallel lets FindAll, AppendAll and Count share a text of several megabytes
// among up to workers goroutines, or GOMAXPROCS if workers is 0 or less. The
// result is the same, in the same order.
func Parallel(workers int) Option {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	return func(o *options) { o.Workers = workers }
}
