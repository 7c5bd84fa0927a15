version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, lll, misspell, nolintlint, revive, unconvert, unparam, wastedassign]
  settings:
    lll:
      line-length: 120
      tab-width: 4
    misspell:
      ignore-rules: [rnaking]
  exclusions:
    rules:
      # avo is designed to be dot-imported, so that a generator reads like assembly.
      - path: internal/dev/kernelgen/
        text: dot.imports
      # The pointer checks that cgo writes around a call contain 0 == 0.
      - path: internal/dev/bench/peers.go
        text: dupSubExpr
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
