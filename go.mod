module github.com/entromatch/entromatch

// A program that imports this module gets at least these versions. So they stay old, unless a
// later one fixes a fault that this code can reach. The command has a module of its own.
go 1.24

require (
	github.com/klauspost/compress v1.17.11
	github.com/mikelolasagasti/xz v1.0.1
	github.com/pierrec/lz4/v4 v4.1.31 // the versions from 2024 stop silently after the first frame
	github.com/stretchr/testify v1.10.0
	golang.org/x/sync v0.10.0
	golang.org/x/sys v0.28.0
	golang.org/x/text v0.21.0
	pgregory.net/rapid v1.1.0
)

require (
	github.com/davecgh/go-spew v1.1.1 // indirect
	github.com/pmezard/go-difflib v1.0.0 // indirect
	gopkg.in/yaml.v3 v3.0.1 // indirect
)
