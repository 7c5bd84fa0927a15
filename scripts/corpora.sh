#!/usr/bin/env bash
# Unpacks the corpora from Debian's packages into a cache folder and prints its
# path. Nothing is installed. Needs apt-get and dpkg-deb.
set -euo pipefail

corpora=${ENTROMATCH_CORPORA:-${XDG_CACHE_HOME:-$HOME/.cache}/entromatch/corpora}
mkdir -p "$corpora"
corpora=$(cd "$corpora" && pwd)
complete=$corpora/.complete-4

bases() { gzip -dc "$1" | grep -v '^>' | tr -d '\n'; }

# Models train on the first half of a corpus, so that the second stays unseen.
halve() {
	local half=$(($(wc -c <"$corpora/$1.txt") / 2))
	head -c "$half" "$corpora/$1.txt" >"$corpora/$1-train.txt"
	tail -c "+$((half + 1))" "$corpora/$1.txt" >"$corpora/$1-unseen.txt"
}

# Rule lists and short texts, in the layout that the benchmark's -rules takes.
rules() {
	local lists=$corpora/rules/lists texts=$corpora/rules/texts python=usr/lib/python3/dist-packages
	mkdir -p "$lists" "$texts"
	for name in lfi-os-files php-errors php-function-names-933151 scanners-user-agents unix-shell windows-powershell-commands; do
		grep -v '^#\|^[[:space:]]*$' usr/share/modsecurity-crs/rules/$name.data | tr '[:upper:]' '[:lower:]' >"$lists/$name.txt"
	done
	sed -nE 's/^\|*([a-z0-9./_?=&-]{5,})(\^.*|\$.*)?$/\1/p' usr/share/mozilla/extensions/*/*/assets/thirdparties/easylist/easyprivacy.txt |
		sort -u >"$lists/easyprivacy.txt"
	cat $python/yt_dlp/extractor/*.py | grep -oE "'https?://[^' {]+'" | tr -d "'" | tr '[:upper:]' '[:lower:]' | gzip >"$texts/urls.txt.gz"
	find $python/fail2ban/tests/files/logs -maxdepth 1 -type f | sort | xargs grep -ahv '^#\|^$' | tr '[:upper:]' '[:lower:]' | gzip >"$texts/logs.txt.gz"
}

fetch() {
	apt-get download bowtie-examples bowtie2-examples smalt-examples mmseqs2-examples \
		bible-kjv bible-kjv-text hunspell-en-med augustus-doc ragout-examples qcat qcat-examples \
		modsecurity-crs webext-ublock-origin-firefox yt-dlp fail2ban
	for package in ./*.deb; do dpkg-deb -x "$package" .; done

	local doc=usr/share/doc
	cp $doc/bowtie/examples/genomes/NC_008253.fna.gz "$corpora/ecoli.fa.gz"
	cp $doc/smalt/test/data/hs37chrXtrunc.fa.gz "$corpora/humanx.fa.gz"
	cp $doc/smalt/test/data/contigs.fa.gz "$corpora/contigs.fa.gz"
	cp $doc/smalt/test/data/genome_1.fa.gz "$corpora/plasmodium.fa.gz"
	cp $doc/mmseqs2/example-data/DB.fasta.gz "$corpora/protein.fa.gz"
	cp $doc/bowtie2/examples/reads/reads_1.fq.gz "$corpora/reads.fq.gz"
	cp $doc/bowtie2/examples/reads/reads_2.fq.gz "$corpora/mates.fq.gz"
	cp $doc/ragout/examples/V.Cholerae/references/O395.fasta.gz "$corpora/vibrio.fa.gz"
	cp $doc/qcat/examples/qcat/test/data/barcode_1k.fastq.gz "$corpora/nanopore.fq.gz"
	cp $doc/qcat/examples/qcat/test/data/nobarcode_1k.fastq.gz "$corpora/nanopore-plain.fq.gz"
	awk '$1 == "name:" { name = $2 } /^  sequence:/ { print ">" name "\n" $2 }' \
		usr/lib/python3/dist-packages/qcat/resources/kits/PBC096_5p.yml >"$corpora/barcodes.fa"
	gzip -1 <$doc/augustus/tutorial/data/chr2R.fa >"$corpora/fly.fa.gz"

	for name in ecoli humanx contigs protein; do
		bases "$corpora/$name.fa.gz" >"$corpora/$name.txt"
	done
	for name in plasmodium fly; do
		bases "$corpora/$name.fa.gz" | tr '[:lower:]' '[:upper:]' >"$corpora/$name.txt"
	done
	usr/bin/bible -p usr/lib -l100000 gen1:1-rev22:21 >"$corpora/english.txt"
	sed -e 1d -e '/^[[:space:]]/d' -e '/^$/d' -e 's,/.*,,' usr/share/hunspell/en_med_glut.dic |
		tr '\n' ' ' >"$corpora/medical.txt"

	for name in ecoli humanx contigs plasmodium protein english; do halve $name; done
	rules
}

if [ ! -e "$complete" ]; then
	command -v apt-get >/dev/null || { echo "The corpora come from Debian's packages, and this machine has no apt-get." >&2 && exit 1; }
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT
	(cd "$scratch" && fetch) >&2
	touch "$complete"
fi
echo "$corpora"
