package match

import (
	"runtime"

	"github.com/entromatch/entromatch/internal/search/single"
	"github.com/entromatch/entromatch/internal/search/words"
)

// Option changes how a [Pattern] or a [Set] searches. The options are [IgnoreCase], [FoldCase],
// [WholeWords], [WordBoundaries] and [Parallel], and they can be combined. A nil Option is ignored.
type Option func(*options)

// options wraps single.Options, so that no internal type appears in the definition of Option.
type options struct{ single.Options }

// gather applies opts in order to the default options, and returns the result.
func gather(opts []Option) options {
	if len(opts) == 0 {
		return options{} // avoids allocating o, which escapes to the heap
	}
	var o options
	for _, opt := range opts {
		if opt != nil {
			opt(&o)
		}
	}
	return o
}

// IgnoreCase makes the search case-insensitive for ASCII letters. All other bytes match only themselves,
// including the bytes of non-ASCII letters in UTF-8. For those letters, see [FoldCase].
func IgnoreCase() Option { return func(o *options) { o.IgnoreCase = true } }

// FoldCase makes the search case-insensitive for Unicode letters, by simple case folding. Unlike
// [strings.EqualFold], it treats two characters as equal only if they have the same length in UTF-8. A
// hit is therefore as long as its pattern, and offsets refer to the original text. This leaves out a few
// pairs: the Kelvin sign, for example, does not match "k".
//
// FoldCase implies [IgnoreCase]. It costs no more than IgnoreCase unless a pattern contains a non-ASCII
// letter that has more than one case.
//
// A byte that is not valid UTF-8 matches only itself. If a pattern starts or ends in the middle of a
// character, the bytes of that partial character also match only themselves, even where the text has the
// whole character. Such a pattern takes a slow path, and is the exception to the linear time of a [Set].
// Every occurrence of the rest of the pattern then adds to the search time, and each Read or Write of a
// stream can take time in proportion to the longest pattern.
func FoldCase() Option { return func(o *options) { o.IgnoreCase, o.FoldCase = true, true } }

// WholeWords matches whole words only. It drops every hit that has a word character just before it or just
// after it. A word character is a Unicode letter, mark or decimal digit, or an underscore. Hits are dropped
// before Index, First, Disjoint and Replace choose among them, so a dropped hit never hides another hit.
//
// The text is read as UTF-8. A byte that is not valid UTF-8 is not a word character. A hit that starts or
// ends in the middle of a word character is dropped.
//
// As with grep -w, only the text around a hit matters, and not the pattern's own bytes. So "c++" is not
// found in "c++11", and the empty pattern is found wherever neither neighbour is a word character. For
// patterns such as "user=", see [WordBoundaries].
func WholeWords() Option { return func(o *options) { o.Words = words.Whole } }

// WordBoundaries is like [WholeWords], but checks an end of a hit only if the pattern has a word
// character at that end. So "user=" is found in "login user=root", but not in "superuser=1".
//
// A partial character at an end of the pattern is not a word character. The empty pattern is found
// everywhere. If both options are given, WholeWords applies.
func WordBoundaries() Option { return func(o *options) { o.Words = max(o.Words, words.Boundaries) } }

// Parallel lets FindAll, AppendAll and Count divide a text of 2 MiB or more among up to workers
// goroutines. If workers is 0 or less, it uses [runtime.GOMAXPROCS]. The results and their order are the
// same as without the option.
func Parallel(workers int) Option {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	return func(o *options) { o.Workers = workers }
}
