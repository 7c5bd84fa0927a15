package patternlist

// label is the set of meanings that a cell would have as a heading, with one bit for each. It is unrelated to
// List.Labels.
type label uint16

const (
	nameLabel label = 1 << iota
	sequenceLabel
	looseLabel // "primer" may head the sequences, or their names
	forwardLabel
	reverseLabel
	noPrimerLabel // a probe or a complement, which is not a primer
	backwardLabel // 3′ to 5′
	unitLabel     // a unit, a remark in brackets, or an empty cell
	serialLabel   // has a serial suffix: "motif1" and "seq_A" are more often names than headings
)

// arrow matches what stands between the digits in 5′-3′, 5'->3' or 5 to 3.
const arrow = `['′’]?\s*(-+>?|→|–|to)\s*`

// vocabulary defines the labels. A cell gets an entry's label if it matches entry.is, and does not match
// entry.unless, which may be nil.
var vocabulary = []struct {
	label      label
	is, unless expression
}{
	{nameLabel, lazily(`(?i)(^|[^a-z])(names?|id|label)($|[^a-z])`), nil},
	{
		sequenceLabel,
		lazily(`(?i)(^|[^a-z])(seq|seqs|sequences?|sequenz|s.quence|secuencia|patterns?|motifs?)($|[^a-z])`),
		lazily(`(?i)length|type|count|[0-9]{2}|(^|[^a-z])(names?|id|label)($|[^a-z])`),
	},
	{looseLabel, lazily(`(?i)^(primers?|oligos?|probes?|adapters?|adaptors?|barcodes?|sites?|peptides?|` +
		`k-?mers?|dna|s?g?rna|guides?|spacers?|consensus|targets?|epitopes?)$`), nil},
	{forwardLabel, lazily(`(?i)(^|[^a-z]|primer)(forward|fwd|fw|left)($|[^a-z]|primer|seq)|` +
		`^(primer.?)?f(or)?$|^f(or)?.?(primer|seq)|^sense`), nil},
	{reverseLabel, lazily(`(?i)(^|[^a-z]|primer)(reverse|rev|rv|right)($|[^a-z]|primer|seq)|` +
		`^(primer.?)?r$|^r.?(primer|seq)|^anti.?sense`), nil},
	{noPrimerLabel, lazily(`(?i)compl|probe`), nil},
	{backwardLabel, lazily(`(^|[^0-9])3` + arrow + `5($|[^0-9])`), nil},
	{unitLabel, lazily(`(?i)^(units?\b.*|\([^()]*\)|\[[^][]*\]|[35]` + arrow + `[35]['′’]?|` +
		`nt|bp|mer|aa|bases|°\s?C|%|[nµμu]M|[npµμu]mole?|OD|g/mol|Da|-)?$`), nil},
	{serialLabel, lazily(`(?i)([0-9]|[-_. ][a-z])$`), lazily(arrow + `[35]$`)},
}

func labelOf(text string) (l label) {
	for _, entry := range vocabulary {
		if entry.is().MatchString(text) && (entry.unless == nil || !entry.unless().MatchString(text)) {
			l |= entry.label
		}
	}
	return l
}

// has reports whether l has any of the labels in the given set.
func (l label) has(set label) bool { return l&set != 0 }
