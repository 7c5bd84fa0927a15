#!/usr/bin/env bash
# Measures the planner's costs on this CPU, and rewrites the table for its vector width: costs.sh [FLAG...].
# Run it on an idle machine. For a lower width, set GODEBUG=cpu.avx512f=off or GOFLAGS=-tags=purego.
# costs.sh neon [FLAG...] estimates the table for NEON on an x86 machine, from counts of instructions under qemu.
set -euo pipefail
cd "$(dirname "$0")/.."

[ "${1-}" != neon ] || exec scripts/counted.sh ./internal/dev/fitcosts -counted "${@:2}"

name=$({ sysctl -n machdep.cpu.brand_string || lscpu | sed -n 's/^Model name: *//p' | head -1; } 2>/dev/null) || true
go run ./internal/dev/fitcosts -cpu "${name:-$(uname -m)}" "$@"
