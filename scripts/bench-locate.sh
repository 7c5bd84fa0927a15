#!/usr/bin/env bash
# Times whole runs of entromatch locate beside seqkit locate, in turns, checks that
# their rows agree, and prints a Markdown table. Needs seqkit and GNU time.
set -euo pipefail
cd "$(dirname "$0")/.."

corpora=$(scripts/corpora.sh)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
go build -o "$scratch/entromatch" ./cmd/entromatch
cd "$scratch"

twenty_from() { dd if="$corpora/humanx.txt" iflag=skip_bytes skip="$1" bs=20 count=1 status=none; }
gzip -dc "$corpora/humanx.fa.gz" >x.fa
for i in $(seq 100); do printf '>p%d\n%s\n' "$i" "$(twenty_from $((11000000 + i * 370001)))"; done >hundred.fa
for _ in $(seq 100); do gzip -dc "$corpora/reads.fq.gz"; done >reads.fq
{ echo '>long'; for _ in $(seq 10); do tail -n +2 x.fa; done; } >long.fa
one=$(twenty_from 30000000)
sync

# measure prints the seconds and the peak kilobytes of one run.
measure() {
	local name=$1 start=$EPOCHREALTIME
	shift
	/usr/bin/time -f %M -o memory "$@" >"$name.out" 2>/dev/null
	awk -v start="$start" -v end="$EPOCHREALTIME" '{ print end - start, $1 }' memory
}

job() {
	local title=$1 turns=$2
	shift 2
	rm -f ours theirs
	for _ in $(seq "$turns"); do
		measure theirs seqkit locate "$@" >>theirs
		for _ in 1 2 3; do measure ours ./entromatch locate "$@" >>ours; done
	done
	cmp <(sort ours.out) <(sort theirs.out)
	paste -d' ' <(sort -g theirs | sed -n 1p) <(sort -g ours | sed -n 1p) <(sort -g -k2 ours | tail -1) |
		awk -v title="$title" '{ printf "| %s | %.2f s, %.0f MB | %.3f s, %.0f MB | %.1f |\n", title, $1, $2 / 1000, $3, $6 / 1000, $1 / $3 }'
}

echo '| Job | seqkit | entromatch | × |'
echo '| --- | --- | --- | --- |'
job 'One 20-mer in human X' 3 -p "$one" x.fa
job 'The same, gzipped' 3 -p "$one" "$corpora/humanx.fa.gz"
job 'A primer with IUPAC codes' 2 -d -p GTGYCAGCMGCCGCGGTAA x.fa
job '100 20-mers' 1 -f hundred.fa x.fa
job 'One adapter in a million reads' 2 -p AGATCGGAAGAGC reads.fq
job 'One 20-mer in a record ten times as long' 1 -p "$one" long.fa
