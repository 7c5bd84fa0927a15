#!/usr/bin/env bash
# Installs or builds the benchmark's peers, and prints the settings that cgo needs
# for them. Needs Debian, and root if a package is missing.
set -euo pipefail
cd "$(dirname "$0")/.."

peers=${XDG_CACHE_HOME:-$HOME/.cache}/entromatch/peers
stringzilla=stringzilla-5.1.2

build() {
	local missing=()
	for package in libhyperscan-dev libedlib-dev librust-memchr-dev librust-aho-corasick-dev; do
		dpkg -s $package >/dev/null 2>&1 || missing+=("$package")
	done
	for tool in gcc npm rustc; do command -v $tool >/dev/null || missing+=("$tool"); done
	[ ${#missing[@]} = 0 ] || apt-get install -y -qq --no-install-recommends "${missing[@]}"

	mkdir -p "$peers"
	[ -d "$peers/package" ] || (cd "$peers" && npm pack --silent "${stringzilla/-/@}" && tar xzf $stringzilla.tgz)

	# The flags are those that the crate's build script sets on x86-64.
	local sources=(/usr/share/cargo/registry/memchr-*/src/lib.rs)
	local rust=(rustc -C opt-level=3 -C codegen-units=1 -C target-cpu=native --edition 2018 --cap-lints allow --out-dir "$peers")
	"${rust[@]}" --crate-type rlib --crate-name memchr --cfg 'feature="std"' --cfg memchr_runtime_simd \
		--cfg memchr_runtime_sse2 --cfg memchr_runtime_sse42 --cfg memchr_runtime_avx "${sources[-1]}"
	sources=(/usr/share/cargo/registry/aho-corasick-*/src/lib.rs)
	rust+=(-L "$peers" --extern memchr="$peers/libmemchr.rlib")
	"${rust[@]}" --crate-type rlib --crate-name aho_corasick --cfg 'feature="std"' "${sources[-1]}"
	"${rust[@]}" --crate-type staticlib --crate-name rust_peers -C lto --extern aho_corasick internal/dev/bench/peers.rs
}

build >&2
printf 'export CGO_CFLAGS=%q CGO_LDFLAGS=%q\n' "-O3 -I$peers/package/include" "-L$peers"
