package loose

// shares deals a hit's differences out among some parts of its pattern, so that a hit is sure to
// have one part with no more than its share. If every part had more, the hit would have more than
// its limit. For 3 differences in two parts the shares are 1 and 1, and for 2 they are 1 and 0.
type shares struct{ parts, differences int }

// of returns a part's share. The first has the largest.
func (s shares) of(part int) int { return (s.differences+s.parts-part)/s.parts - 1 }
