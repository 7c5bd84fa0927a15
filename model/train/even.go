package train

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/entromatch/entromatch/entropy"
)

// drawEvenly is like draw, but stratifies the patterns by entropy. For each length, every entropy class
// that occurs gets an equal share of the patterns, as far as it has enough substrings. Within a class,
// every text that has such substrings gets an equal share.
func drawEvenly(corpus []Text, opts *Options, classes entropy.Classes, stream uint64) (trials []trial) {
	random := rand.New(rand.NewPCG(opts.Seed, stream))
	for l, length := range opts.Lengths {
		share := (opts.Patterns + len(opts.Lengths) - 1 - l) / len(opts.Lengths)
		byClass := map[int][][]place{}
		for _, text := range corpus {
			found := findByClass(text.Bytes, length, share, classes, random)
			for class, places := range found {
				byClass[class] = append(byClass[class], places)
			}
		}
		var queues [][]place
		for _, class := range slices.Sorted(maps.Keys(byClass)) {
			queues = append(queues, interleave(byClass[class]))
		}
		for _, p := range interleave(queues)[:share] {
			trials = append(trials, newTrial(p.text[p.at:p.at+length], p.text, p.at, opts.Window, random))
		}
	}
	return trials
}

// place is the start of a substring, which is text[at].
type place struct {
	text []byte
	at   int
}

// findByClass samples random substrings of text with the given length, and returns them by entropy class. The
// parameter wanted is the most that one class gets. It is also the least that all get together, unless text is
// shorter than length.
func findByClass(text []byte, length, wanted int, classes entropy.Classes, random *rand.Rand) map[int][]place {
	// Sampling many substrings for each one that is wanted lets a rare class get its share. mostBytes
	// limits the total length of the samples, and so the time.
	const samplesPerWanted, mostBytes = 400, 1 << 28
	found, windows := map[int][]place{}, len(text)-length+1
	if windows <= 0 {
		return nil
	}
	for range max(min(windows, wanted*samplesPerWanted, mostBytes/length), wanted) {
		at := random.IntN(windows)
		if class := classes.Of(entropy.Shannon(text[at : at+length])); len(found[class]) < wanted {
			found[class] = append(found[class], place{text, at})
		}
	}
	return found
}

// interleave merges queues round-robin: the first element of each queue, then the second of each, and so on.
func interleave(queues [][]place) (all []place) {
	for turn, more := 0, true; more; turn++ {
		more = false
		for _, queue := range queues {
			if turn < len(queue) {
				all = append(all, queue[turn])
				more = true
			}
		}
	}
	return all
}
