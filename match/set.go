package match

// Hit is one occurrence of one pattern of a set.
type Hit struct{ Pattern, Offset int }
