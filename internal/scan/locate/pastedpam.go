package locate

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/scan/alphabet"
)

// WarnOfGuides calls warn if the guides seem to include their PAM, as Cas-OFFinder's input does. Such
// guides find only sites with a second PAM.
//
// One guide in 16 ends like NGG by chance, so its letters alone prove little. A guide whose end fits the
// PAM is a suspect in two cases: if that end has an N, or if the guide is long enough to be a whole guide
// plus a PAM and most guides that are so long fit too.
func (l *Locator) WarnOfGuides(warn func(scan.Warning)) {
	const shortestGuide, shortestWithPAM = 19, 22 // in bases
	pams := l.opts.pams()
	if len(pams) == 0 {
		return
	}
	codes := alphabet.DNA.Matching(alphabet.Leniency{IgnoreCase: true, Degenerate: true, AmbiguousText: true})
	// The function fits reports whether the end of a guide could be one of the PAMs.
	fits := func(end []byte) bool {
		return slices.ContainsFunc(pams, func(pam string) bool {
			// A PAM of N alone fits every guide.
			return strings.Trim(pam, "Nn") != "" &&
				slices.EqualFunc(
					codes.AppendTarget(nil, []byte(pam), scan.Plus), codes.AppendTarget(nil, end, scan.Plus),
					func(want, b byte) bool { return codes.Table()[want][b] })
		})
	}
	var long int
	var withN, longAndFitting []int
	for i := range l.Len() {
		guide, size := l.patterns.At(i), len(pams[0])
		if len(guide) <= size {
			continue
		}
		end := guide[len(guide)-size:]
		if l.opts.PAM5Prime {
			end = guide[:size]
		}
		if bytes.ContainsAny(end, "Nn") && fits(end) {
			withN = append(withN, i)
		} else if len(guide) >= max(shortestGuide+size, shortestWithPAM) {
			if long++; fits(end) {
				longAndFitting = append(longAndFitting, i)
			}
		}
	}
	suspects := withN
	if 2*len(longAndFitting) > long {
		suspects = append(suspects, longAndFitting...)
	}
	if len(suspects) == 0 {
		return
	}
	subject := fmt.Sprintf("the guide %.60q seems", l.patterns.At(suspects[0]))
	if len(suspects) > 1 {
		subject = fmt.Sprintf("%d guides, such as %.60q, seem", len(suspects), l.patterns.At(suspects[0]))
	}
	side := "last"
	if l.opts.PAM5Prime {
		side = "first"
	}
	warn(scan.Warning{Problem: fmt.Sprintf(
		"%s to include the PAM, so only sites with a second PAM are found: leave out the %s %d bases",
		subject, side, len(pams[0]))})
}
