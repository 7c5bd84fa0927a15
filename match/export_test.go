package match

// CompileMetered is CompileSet for a set that tells onSteps how much work each part of a search takes.
func CompileMetered(patterns [][]byte, onSteps func(int64), opts ...Option) *Set {
	return compileSet(patterns, gather(opts), onSteps)
}
