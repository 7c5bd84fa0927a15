package scan

import (
	"cmp"
	"sync"
)

// Warning is a reason why a result may not be what the user expects.
type Warning struct {
	Problem string
	// Remedy is the option that may help, if any.
	Remedy Option
	// Advice goes before the remedy's name, in place of "see".
	Advice string
	// AboutFile says that the problem is one file's, and so is told for each file that has it.
	AboutFile bool
}

// OfWarning returns the text of w, with the name of its remedy.
func (n Names) OfWarning(w Warning) string {
	if w.Remedy == NoOption {
		return w.Problem
	}
	return w.Problem + ": " + cmp.Or(w.Advice, "see") + " " + n[w.Remedy].Remedy
}

// Once returns a function that drops the repeats of a warning, unless that is about a file. It is safe for concurrent use.
func Once(tell func(Warning)) func(Warning) {
	var told sync.Map
	return func(w Warning) {
		if _, again := told.LoadOrStore(w, true); !again || w.AboutFile {
			tell(w)
		}
	}
}
