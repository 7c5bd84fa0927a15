#!/usr/bin/env bash
# Runs a program that counts its own instructions under qemu, for AVX2 and then for arm64: counted.sh PACKAGE [ARGUMENT...].
# Needs gcc and Debian 12's qemu-user.
set -euo pipefail
cd "$(dirname "$0")/.."

ENTROMATCH_COUNTS=$(mktemp -d)
export ENTROMATCH_COUNTS
trap 'rm -rf "$ENTROMATCH_COUNTS"' EXIT
plugin=$ENTROMATCH_COUNTS/count.so
gcc -O2 -shared -fPIC -o "$plugin" internal/dev/instructions/plugin/count.c

run() {
	GOARCH=$1 CGO_ENABLED=0 go build -o "$ENTROMATCH_COUNTS/$1" "$3"
	GOMAXPROCS=1 "qemu-$2" -cpu max -plugin "$plugin,to=$ENTROMATCH_COUNTS/count" "$ENTROMATCH_COUNTS/$1" "${@:4}"
}
run amd64 x86_64 "$@"
run arm64 aarch64 "$@"
