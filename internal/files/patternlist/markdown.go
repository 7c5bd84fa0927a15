package patternlist

import "bytes"

// These expressions match the parts of Markdown that withoutMarkdown removes.
var (
	fence = lazily("(?m)^[ \t]*(```|~~~).*$")
	rule  = lazily(`(?m)^[ \t]*[|+]?([ \t]*:?[-=]+:?[ \t]*[|+])+([ \t]*:?[-=]+:?)?[ \t]*$`)
	// Cells may be set as `code` or in **bold**.
	emphasis = lazily("`([^`|\n]+)`|\\*\\*([^|\n]+?)\\*\\*")
	border   = lazily(`(?m)^[ \t]*\|`)
)

// withoutMarkdown blanks the lines of code fences. In a Markdown table it also removes the rule under the
// heading, the left border and emphasis. Every line keeps its number.
func withoutMarkdown(text []byte) []byte {
	if bytes.Contains(text, []byte("```")) || bytes.Contains(text, []byte("~~~")) {
		text = fence().ReplaceAll(text, nil)
	}
	if bytes.IndexByte(text, '|') >= 0 && rule().Match(text) {
		text = rule().ReplaceAll(text, nil)
		text = emphasis().ReplaceAll(text, []byte("$1$2"))
		text = border().ReplaceAll(text, nil)
	}
	return text
}
