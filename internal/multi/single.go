package multi

import "github.com/entromatch/entromatch/internal/algo"

// single is the search for one pattern, which is faster than any shared pass.
type single struct {
	id      uint32
	length  int
	matcher algo.Matcher
}

func newSingle(p *patterns, id uint32) engine {
	s := &single{id: id, length: len(p.at(id))}
	s.matcher.Compile(algo.KernelFor(s.length), p.at(id), algo.Config{IgnoreCase: p.IgnoreCase})
	return s
}

func (s *single) search(text []byte, windows int, out *sink) {
	r := algo.Run{Offsets: out.offsets[:0]}
	if out.count >= out.room {
		r.Goal = algo.Count
	}
	s.matcher.Search(through(text, windows, s.length), &r)
	out.offsets = r.Offsets
	out.count += r.Found - len(r.Offsets)
	for _, at := range r.Offsets {
		out.add(at, s.id)
	}
}
