package automaton

import (
	"iter"

	"github.com/entromatch/entromatch/internal/search/words"
)

// wordLinks speeds up whole-word searches among nested matches, by skipping the matches that the rule is
// known to drop. It is indexed by Match, and is nil if the rule is words.Anywhere.
//
// Nested matches have one end in common, the shared end, and differ in the other. The shared end is the start
// if the shorter matches are prefixes, and the end if they are suffixes. The field words of a backward automaton
// links to prefixes, and that of a forward one to suffixes.
type wordLinks []struct {
	// shorter is the next shorter match that may be a whole word, or 0. The link of "cats" skips "cat", for
	// example, since the s is sure to follow it wherever "cats" occurs.
	shorter Match
	// unchecked is the longest match whose shared end the rule does not check, among this match and those
	// that are reached by following the field shorter. It is 0 if there is none. With words.Boundaries, an end
	// is not checked if the pattern has no word character there.
	unchecked Match
}

// newWordLinks returns empty links for all matches, or nil if the rule needs none.
func (a *Automaton) newWordLinks() wordLinks {
	if a.rule == words.Anywhere {
		return nil
	}
	return make(wordLinks, len(a.matches))
}

// linkPrefix fills in links[own], for the match whose bytes are pattern. prefix is the longest other match
// that pattern starts with, or 0, and its links must already be set.
func (a *Automaton) linkPrefix(links wordLinks, own, prefix Match, pattern []byte) {
	links.link(own, prefix, a.rule.ChecksStart(pattern), func(m Match) bool {
		return a.rule.AllowsEnd(pattern, 0, a.Length(m))
	})
}

// linkSuffix is the mirror image of linkPrefix: suffix is the longest other match that pattern ends with.
func (a *Automaton) linkSuffix(links wordLinks, own, suffix Match, pattern []byte) {
	end := len(pattern)
	links.link(own, suffix, a.rule.ChecksEnd(pattern), func(m Match) bool {
		return a.rule.AllowsStart(pattern, end-a.Length(m), end)
	})
}

// link fills in links[own], given the next shorter nested match. checksSharedEnd says whether the rule checks
// the shared end of the match own. allowsOtherEnd reports whether the rule allows the other end of a shorter
// match, judging only by the bytes of the match own.
func (links wordLinks) link(own, shorter Match, checksSharedEnd bool, allowsOtherEnd func(Match) bool) {
	for shorter != 0 && !allowsOtherEnd(shorter) {
		shorter = links[shorter].shorter
	}
	if links[own].shorter, links[own].unchecked = shorter, own; checksSharedEnd {
		links[own].unchecked = links[shorter].unchecked
	}
}

// WordsAt yields the matches that start at the offset at and that the whole-word rule keeps, longest first.
// longest is the match that a backward automaton has found at that offset. The rule must not be
// words.Anywhere.
//
// Only a few matches are tested and rejected, because the links skip every match that is followed by a
// word character, with all its UTF-8 bytes, within a longer match.
func (a *Automaton) WordsAt(longest Match, text []byte, at int) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		for m := a.firstKeptAt(a.words, longest, text, at); m != 0 && yield(m); {
			m = a.firstKeptAt(a.words, a.words[m].shorter, text, at)
		}
	}
}

// firstKeptAt returns the longest match that the rule keeps at the offset at, among m and its prefixes. It
// returns 0 if the rule keeps none. links must be links to prefixes.
func (a *Automaton) firstKeptAt(links wordLinks, m Match, text []byte, at int) Match {
	if m != 0 && !words.CanStart(text, at) {
		m = links[m].unchecked
	}
	for m != 0 && !a.rule.AllowsEnd(text, at, at+a.Length(m)) {
		m = links[m].shorter
	}
	return m
}

// WordsBefore yields the matches that end just before the offset end and that the whole-word rule keeps,
// longest first. longest is the match that a forward automaton has found there. The rule must not be
// words.Anywhere.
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

// LongestWord returns the longest match that starts at the offset at and that the whole-word rule keeps, or 0
// if there is none. m is the longest pattern that starts there.
func (f *Follower) LongestWord(m Match, text []byte, at int) Match {
	if f.rule == words.Anywhere {
		return m
	}
	return f.firstKeptAt(f.prefixes, m, text, at)
}
