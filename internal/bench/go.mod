module github.com/entromatch/entromatch/internal/bench

go 1.25.0

replace github.com/entromatch/entromatch => ../..

require (
	github.com/entromatch/entromatch v0.0.0-00010101000000-000000000000
	gonum.org/v1/gonum v0.17.0
)

require golang.org/x/sys v0.47.0 // indirect
