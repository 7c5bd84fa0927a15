package automaton

import (
	"iter"

	"github.com/entromatch/entromatch/internal/search/words"
)

// wordLinks has an entry for each Match, and is nil under the rule words.Anywhere. It is for matches that nest: they share
// one end of the hit, and differ in the other. The links skip the matches that the rule is known to drop.
type wordLinks []struct {
	// shorter is the next shorter match, of those whose own end is not beside a word character within this one.
	shorter Match
	// unchecked is the longest of this and the shorter matches for which the rule does not check the shared end.
	unchecked Match
}

func (a *Automaton) newWordLinks() wordLinks {
	if a.rule == words.Anywhere {
		return nil
	}
	return make(wordLinks, len(a.matches))
}

// linkPrefix links a match to the longest other one that its pattern starts with, which has its own links.
func (a *Automaton) linkPrefix(links wordLinks, own, prefix Match, pattern []byte) {
	links.link(own, prefix, a.rule.ChecksStart(pattern), func(m Match) bool { return a.rule.AllowsEnd(pattern, 0, a.Length(m)) })
}

// linkSuffix is linkPrefix for the longest other match that the pattern ends with.
func (a *Automaton) linkSuffix(links wordLinks, own, suffix Match, pattern []byte) {
	end := len(pattern)
	links.link(own, suffix, a.rule.ChecksEnd(pattern), func(m Match) bool { return a.rule.AllowsStart(pattern, end-a.Length(m), end) })
}

func (links wordLinks) link(own, shorter Match, checksSharedEnd bool, allowsOtherEnd func(Match) bool) {
	for shorter != 0 && !allowsOtherEnd(shorter) {
		shorter = links[shorter].shorter
	}
	if links[own].shorter, links[own].unchecked = shorter, own; checksSharedEnd {
		links[own].unchecked = links[shorter].unchecked
	}
}

// WordsAt is for a backward automaton that has found a match at an offset of text. It yields those
// of that match and the shorter ones that the rule keeps there, the longest first.
//
// Only a few matches are tried in vain: the links skip all that end before a complete word character of a longer one.
func (a *Automaton) WordsAt(longest Match, text []byte, at int) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		for m := a.firstKeptAt(a.words, longest, text, at); m != 0 && yield(m); {
			m = a.firstKeptAt(a.words, a.words[m].shorter, text, at)
		}
	}
}

// firstKeptAt returns the longest of m and its prefixes that the rule keeps at an offset of text.
func (a *Automaton) firstKeptAt(links wordLinks, m Match, text []byte, at int) Match {
	if m != 0 && !words.CanStart(text, at) {
		m = links[m].unchecked
	}
	for m != 0 && !a.rule.AllowsEnd(text, at, at+a.Length(m)) {
		m = links[m].shorter
	}
	return m
}

// WordsBefore is WordsAt for a forward automaton that has found a match just before the offset end.
func (a *Automaton) WordsBefore(longest Match, text []byte, end int) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		m := longest
		if !words.CanEnd(text, end) {
			m = a.words[m].unchecked
		}
		for ; m != 0; m = a.words[m].shorter {
			if a.rule.AllowsStart(text, end-a.Length(m), end) && !yield(m) {
				return
			}
		}
	}
}

// LongestWord takes the longest pattern at an offset of text, and returns the longest that the rule keeps there.
func (f *Follower) LongestWord(m Match, text []byte, at int) Match {
	if f.rule == words.Anywhere {
		return m
	}
	return f.firstKeptAt(f.prefixes, m, text, at)
}
