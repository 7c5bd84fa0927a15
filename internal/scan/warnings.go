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
	// Advice is the text that leads up to the name of the Remedy. The default is "see".
	Advice string
	// AboutFile marks a problem of one file. [Once] lets such a warning through for each file that has it.
	AboutFile bool
}

// OfWarning returns the text of w, with the name that n has for its Remedy.
func (n Names) OfWarning(w Warning) string {
	if w.Remedy == NoOption {
		return w.Problem
	}
	return w.Problem + ": " + cmp.Or(w.Advice, "see") + " " + n[w.Remedy].Remedy
}

// Once returns a function that passes each distinct warning to tell only once. Warnings with AboutFile set
// are always passed on. The function is safe for concurrent use if tell is.
func Once(tell func(Warning)) func(Warning) {
	var told sync.Map
	return func(w Warning) {
		if _, again := told.LoadOrStore(w, true); !again || w.AboutFile {
			tell(w)
		}
	}
}
