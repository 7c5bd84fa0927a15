#!/usr/bin/env bash
# Makes the command require the library as it is in the last commit: pin.sh. Commit what it changes.
# With --check it changes nothing, and fails if the pinned library's code is not the checkout's.
#
# "go install ...@main" refuses a go.mod that has a replace, so the command has to name a commit.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/clone-as-origin.sh

# What a program that imports the library compiles.
code=(go.mod counting entropy internal match model wordcmp ':!internal/dev' ':!*_test.go' ':!*/testdata/*')
pinned=$(awk -v module="$module" '$1 == module { print $2 }' cmd/entromatch/go.mod)

differs_from() { ! git diff --quiet "$1" -- "${code[@]}" || [ -n "$(git ls-files --others --exclude-standard -- "${code[@]}")" ]; }

if [ "${1-}" = --check ]; then
	commit=$pinned
	[[ ! $pinned =~ -([0-9a-f]{12})$ ]] || commit=${BASH_REMATCH[1]}
	if ! git merge-base --is-ancestor "$commit" HEAD 2>/dev/null || differs_from "$commit"; then
		echo "The command pins the library at $pinned, which is not the checkout's code: commit, run scripts/pin.sh, and commit again." >&2
		exit 1
	fi
	exit
fi

if differs_from HEAD; then
	echo 'The library has changes that are not committed: commit them first.' >&2
	exit 1
fi
version=$(cd / && GOWORK=off go list -m -f '{{.Version}}' "$module@$(git -C "$OLDPWD" rev-parse HEAD)")
go work edit -dropreplace "$module@$pinned" -replace "$module@$version=./"
go mod edit -C cmd/entromatch -require "$module@$version"
GOWORK=off go mod tidy -C cmd/entromatch
go mod tidy -C internal/dev/bench
echo "The command now requires $version."
