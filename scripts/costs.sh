#!/usr/bin/env bash
# Measures the planner's costs on this CPU, and rewrites the table for its vector width: costs.sh [FLAG...].
# Run it on an idle machine. For a lower width, set GODEBUG=cpu.avx512f=off or GOFLAGS=-tags=purego.
set -euo pipefail
cd "$(dirname "$0")/.."

name=$({ sysctl -n machdep.cpu.brand_string || lscpu | sed -n 's/^Model name: *//p' | head -1; } 2>/dev/null || uname -m)
go run ./internal/dev/fitcosts -cpu "$name" "$@"
