#!/usr/bin/env bash
# Runs the benchmark: bench.sh [FLAG...] [SUITE...]. With TAGS set, even to nothing, it builds with those tags
# and without the C and Rust peers. It does so too on a machine that is not x86. Where Debian's packages
# cannot be fetched, it searches stand-ins for the corpora, and so needs only Go.
# bench.sh instructions [FLAG...] counts instructions under qemu, for arm64 and AVX2.
set -euo pipefail
cd "$(dirname "$0")/.."

[ "${1-}" != instructions ] || exec scripts/counted.sh ./internal/dev/instructions -corpora "$(scripts/corpora.sh)" "${@:2}"

corpora=$(scripts/corpora.sh) || corpora=
if [ -z "${TAGS+set}" ] && [ -n "$corpora" ] && [ "$(uname -m)" = x86_64 ]; then
	settings=$(scripts/peers.sh)
	eval "$settings"
	TAGS=peers
fi
go run -C internal/dev/bench -tags "${TAGS-}" . -corpora "$corpora" "$@"
