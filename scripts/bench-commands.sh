#!/usr/bin/env bash
# Times whole runs of the command beside its peers, in turns, and prints Markdown tables:
# bench-commands.sh [SUITE...], of those on the line "suites=", or host. Needs Debian's seqkit, emboss, bowtie, isal,
# tabix, cutadapt, fastp, bbmap, art-nextgen-simulation-tools and time. Its inputs stay in the cache folder.
set -euo pipefail
cd "$(dirname "$0")/.."

source=$PWD
corpora=$(scripts/corpora.sh)
work=${XDG_CACHE_HOME:-$HOME/.cache}/entromatch/commands
mkdir -p "$work"
go build -o "$work/entromatch" ./cmd/entromatch
cd "$work"
export PATH=$work:$PATH

# made runs a command once, and keeps its output under a name.
made() { [ -e "$1" ] || { "${@:2}" >"$1.part" && mv "$1.part" "$1"; }; }

# guides prints N random patterns of a length, with a suffix, and with so many bases turned into codes.
guides() {
	awk -v n="$1" -v length_="$2" -v suffix="${3:-}" -v codes="${4:-0}" 'BEGIN {
		srand(1)
		for (i = 1; i <= n; i++) {
			for (j = 0; j < length_; j++) base[j] = substr("ACGT", 1 + int(4 * rand()), 1)
			for (j = 0; j < codes; j++) base[int(length_ * rand())] = substr("RYSWKMN", 1 + int(7 * rand()), 1)
			pattern = ""
			for (j = 0; j < length_; j++) pattern = pattern base[j]
			printf ">g%d\n%s%s\n", i, pattern, suffix
		}
	}'
}

# drawn prints N patterns from a corpus, of a shortest and a longest length, with no letters but ACGT or those given.
drawn() {
	fold -w 1000 "$corpora/$1.txt" | awk -v n="$2" -v shortest="$3" -v longest="$4" -v plain="^[${5:-ACGT}]+$" '{ line[NR] = $0 } END {
		srand(1)
		for (i = 1; i <= n; i += pattern ~ plain) {
			length_ = shortest + int((longest - shortest + 1) * rand())
			pattern = substr(line[1 + int((NR - 1) * rand())], 1 + int((1001 - length_) * rand()), length_)
			if (pattern ~ plain) printf ">g%d\n%s\n", i, pattern
		}
	}'
}

# rare prints the patterns that have at most two hits, given locate's arguments.
rare() { entromatch locate --count "$@" | awk 'NR > 1 && $3 <= 2 { print ">" $1 "\n" $2 }'; }

# scrambled prints a panel with random bases in place of its own.
scrambled() {
	awk 'BEGIN { srand(1) } !/^>/ { n = length(); $0 = ""; while (n--) $0 = $0 substr("ACGT", 1 + int(4 * rand()), 1) } 1' "$1"
}

# measure prints the seconds and the peak kilobytes of one run, whose output is dropped.
measure() {
	local start=$EPOCHREALTIME
	eval "/usr/bin/time -f %M -o memory $1" >/dev/null 2>errors || { cat errors >&2 && return 1; }
	awk -v start="$start" -v end="$EPOCHREALTIME" '{ print end - start, $1 }' memory
}

# job prints a row for a title, a number of turns, the peer's command and our arguments.
# If pinned is set, that starts our command.
job() {
	rm -f ours theirs
	for _ in $(seq "$2"); do
		measure "$3" >>theirs
		for _ in 1 2; do measure "${pinned:-} entromatch $4" >>ours; done
	done
	paste -d' ' <(sort -g theirs | sed -n 1p) <(sort -g ours | sed -n 1p) <(sort -g -k2 ours | tail -1) |
		awk -v title="$1" '{ printf "| %s | %.3g s | %.0f MB | %.3g s | %.0f MB | %.3g |\n", title, $1, $2 / 1000, $3, $6 / 1000, $1 / $3 }'
}

heading() { printf '\n| %s | Peer | Its memory | entromatch | Our memory | × |\n| --- | --- | --- | --- | --- | --- |\n' "$1"; }

made x.fa gzip -dc "$corpora/humanx.fa.gz"
one=$(dd if="$corpora/humanx.txt" iflag=skip_bytes skip=30000000 bs=20 count=1 status=none)
for n in 100 1000 10000 100000; do made "g$n.fa" guides $n 20; done

exact() {
	heading 'Human X, against `seqkit locate`'
	same() { job "$1" "$2" "seqkit locate $3" "locate $3"; }
	same 'One 20-mer' 3 "-p $one x.fa"
	same 'The same, gzipped' 3 "-p $one $corpora/humanx.fa.gz"
	same 'A primer with IUPAC codes' 3 '-d -p GTGYCAGCMGCCGCGGTAA x.fa'
	same '100 20-mers' 1 '-f g100.fa x.fa'
}

mismatches() {
	[ -e x.rev.2.ebwt ] || bowtie-build -q --threads 2 x.fa x >/dev/null
	heading 'Human X, with mismatches'
	job 'One 20-mer, K = 2, against fuzznuc' 2 "fuzznuc -auto -stdout -complement -pmismatch 2 -pattern $one -sequence x.fa" "locate -m 2 -p $one x.fa"
	for size in '1000 3' '10000 3' '100000 2'; do
		read -r n k <<<"$size"
		job "$n 20-mers, K = $k, against bowtie" 1 "bowtie -p 2 -a -v $k -f -x x g$n.fa" "locate -m $k -f g$n.fa x.fa"
	done
}

panels() {
	heading 'Human X, against ourselves without the codes'
	for n in 10000 100000; do
		made "ngg$n.fa" guides $n 20 NGG
		made "codes$n.fa" guides $n 20 '' 2
		job "$n guides with NGG" 4 "entromatch locate -f g$n.fa x.fa" "locate -d -f ngg$n.fa x.fa"
		job "$n guides with two codes" 4 "entromatch locate -f g$n.fa x.fa" "locate -d -f codes$n.fa x.fa"
	done
	made million.fa guides 1000000 31
	job 'A million exact 31-mers, against one' 2 "entromatch locate -p $one x.fa" 'locate -f million.fa x.fa'
}

real() {
	local pinned='taskset -c 0' genome size n shortest longest name
	made plasmodium.fa awk '!/^>/ { $0 = toupper($0) } 1' <(gzip -dc "$corpora/plasmodium.fa.gz")
	ln -sf x.fa humanx.fa
	against_random() {
		made "random-$2" scrambled "$2"
		job "$1" 4 "$pinned entromatch locate -j 1 ${3:-} -f random-$2 $genome.fa" "locate -j 1 ${3:-} -f $2 $genome.fa"
	}
	for genome in plasmodium humanx; do
		heading "Panels from $genome on one core, against random ones"
		for size in '30000 20 20' '100000 20 20' '100000 31 31' '30000 60 60' '100000 60 60' '100000 20 60' '10000 31 31' '20000 31 31'; do
			read -r n shortest longest <<<"$size"
			name=$genome-$n-$shortest-$longest.fa
			made "$name" drawn $genome "$n" "$shortest" "$longest"
			made "rare-$name" rare -f "$name" $genome.fa
			if [ "$n" -ge 30000 ]; then
				against_random "$n of $shortest to $longest, less those with over two hits" "rare-$name"
			else
				made "rarer-$name" rare -m 2 -f "$name" $genome.fa
				against_random "$n 31-mers at K = 2, less those with over two hits" "rarer-$name" '-m 2'
				against_random "The same, less those with over two exact hits" "rare-$name" '-m 2'
			fi
		done
		against_random '100000 31-mers, all of them, `--count`' $genome-100000-31-31.fa --count
	done
}

indels() {
	heading 'Human X with `-m 3`, against ourselves without indels'
	made from-x.fa drawn humanx 1000 20 20
	job 'One guide, `--indels 3`' 4 "entromatch locate -m 3 -p $one x.fa" "locate -m 3 --indels 3 -p $one x.fa"
	for g in 1 3; do
		job "1,000 random guides, \`--indels $g\`" 2 'entromatch locate -m 3 -f g1000.fa x.fa' "locate -m 3 --indels $g -f g1000.fa x.fa"
		job "1,000 from human X, \`--indels $g\`" 2 'entromatch locate -m 3 -f from-x.fa x.fa' "locate -m 3 --indels $g -f from-x.fa x.fa"
	done
	made from-x-ngg.fa sed '/^>/!s/$/NGG/' from-x.fa
	job '1,000 from human X, `--bulges 1 --pam NGG`, against `-m 4 --indels 1`' 1 \
		'entromatch locate -d -m 4 --indels 1 --exact-3prime 3 -f from-x-ngg.fa x.fa' 'locate -m 3 --bulges 1 --pam NGG -f from-x.fa x.fa'
}

simulate() {
	made ecoli.fa gzip -dc "$corpora/ecoli.fa.gz"
	[ -e reads_2.fq ] || art_illumina -ss HS25 -p -l 150 -m 300 -s 30 -f 60 -rs 1 -na -i ecoli.fa -o reads_ >/dev/null 2>&1
}

reference() {
	simulate
	start_of() { echo '>start' && head -c "$2" "$corpora/$1.txt"; }
	made 5kb.fa start_of ecoli 5000
	made vibrio.fa gzip -dc "$corpora/vibrio.fa.gz"
	made tenth.fa start_of humanx 7000000
	heading 'A million reads, against BBDuk'
	bbduk() { echo "bbduk.sh -Xmx4g t=2 in=reads_1.fq outm=stdout.fq k=31 mm=f forbidn=t ref=$*"; }
	job '5 kb' 3 "$(bbduk 5kb.fa)" 'filter -j 2 --reference 5kb.fa reads_1.fq'
	job '5 kb, `-m 1`' 3 "$(bbduk 5kb.fa hdist=1)" 'filter -j 2 -m 1 --reference 5kb.fa reads_1.fq'
	job "Another species' genome" 3 "$(bbduk vibrio.fa)" 'filter -j 2 --reference vibrio.fa reads_1.fq'
	job "The reads' own genome" 3 "$(bbduk ecoli.fa)" 'filter -j 2 --reference ecoli.fa reads_1.fq'
	job 'Human X, against ourselves with a tenth of it' 2 'entromatch filter --reference tenth.fa reads_1.fq' 'filter --reference x.fa reads_1.fq'
}

# entropy-host counts the reads that a host's index selects. It times nothing.
entropy-host() {
	# row takes a title, the host, the genome that the reads are from, and their coverage.
	row() {
		local reads=art-$3-$4 f selected all
		made "$3-plain.fa" gzip -dc "$corpora/$3.fa.gz"
		[ -e "$reads.fq" ] || { art_illumina -ss HS25 -l 150 -f "$4" -rs 1 -na -i "$3-plain.fa" -o part >/dev/null 2>&1 && mv part.fq "$reads.fq"; }
		all=$(($(wc -l <"$reads.fq") / 4))
		printf '| %s | %d |' "$1" $all
		for f in 0 0.5 0.6 0.7; do
			selected=$(entromatch filter -C --min-entropy $f --reference "host-$2.idx" "$reads.fq")
			if [ "$2" = "$3" ]; then printf ' %d |' $((all - selected)); else printf ' %d |' "$selected"; fi
		done
		echo
	}
	for genome in humanx fly; do entromatch index -o host-$genome.idx "$corpora/$genome.fa.gz"; done
	printf '\n| Host | Reads from | Error | Reads | F = 0 | 0.5 | 0.6 | 0.7 |\n| --- | --- | --- | --- | --- | --- | --- | --- |\n'
	row 'Human X | Plasmodium | False' humanx plasmodium 0.3
	row 'Human X | Human X | Lost' humanx humanx 0.09
	row 'Fly 2R | Plasmodium | False' fly plasmodium 0.3
	row 'Fly 2R | E. coli | False' fly ecoli 1.5
	row 'Fly 2R | Fly 2R | Lost' fly fly 0.3
}

# host times indexes, up to a human genome's size. It takes 8 GB of memory and 15 GB of disk, so it runs only if it is named.
host() {
	local f k
	# alone prints a row for a title, a number of turns and our arguments.
	alone() {
		for _ in $(seq "$2"); do measure "entromatch $3"; done >ours
		sort -g ours | awk -v title="$1" 'NR == 1 { printf "| %s | %.3g s | %.0f MB |\n", title, $1, $2 / 1000 }'
	}
	# indexed takes a title, the FASTA file, the index and further flags.
	indexed() {
		alone "$1: \`index\`" 1 "index -j 2 ${4:-} -o $3 $2"
		awk -v bytes="$(stat -c %s "$3")" '!/^>/ { n += length() } END { printf "| Its file, %.2f bytes a base | | %.0f MB |\n", bytes / n, bytes / 1e6 }' "$2"
		alone 'Opening it' 3 "filter -j 2 -C --reference $3 one.fq"
	}
	standin() { (cd "$source" && go run ./internal/dev/standin) <"$corpora/humanx.txt"; }
	simulate
	made one.fq head -n 4 reads_1.fq
	made standin.fa standin
	made vibrio.fa gzip -dc "$corpora/vibrio.fa.gz"
	# The last copy lies beyond 2^31 bases.
	made last-copy.fa sed -n '/^>copy45$/,$p' standin.fa
	[ -e from-host.fq ] || { art_illumina -ss HS25 -l 150 -c 1000000 -rs 1 -na -i last-copy.fa -o part >/dev/null 2>&1 && mv part.fq from-host.fq; }
	printf '\n| Job, with opening | Time | Memory or size |\n| --- | --- | --- |\n'
	indexed 'The stand-in' standin.fa standin.idx
	for f in 0 0.6; do
		alone "A million reads from a bacterium, F = $f" 3 "filter -j 2 -C --min-entropy $f --reference standin.idx reads_1.fq"
		alone "A million reads from the host, F = $f" 3 "filter -j 2 -C --min-entropy $f --reference standin.idx from-host.fq"
	done
	indexed 'Human X' x.fa x.idx
	indexed 'Human X with `-m 1`' x.fa x1.idx '-m 1'
	for k in 31 23 21 19; do
		alone "A million E. coli reads against Vibrio, \`-m 1 -k $k\`" 2 "filter -j 2 -C -m 1 -k $k --reference vibrio.fa reads_1.fq"
	done
}

reads() {
	simulate
	made mates.fq.gz gzip -c reads_2.fq
	# Twelve times over, since they are few. gzip cannot see that far back.
	made nanopore.fq.gz gzip < <(for _ in $(seq 12); do gzip -dc "$corpora"/nanopore{,-plain}.fq.gz; done)
	made reads.fq.gz gzip -c reads_1.fq
	made reads.fq.bgz bgzip -c reads_1.fq
	made tenfold.fq.gz cat reads.fq.gz{,,,,,,,,,}
	local adapter=AGATCGGAAGAGC
	heading 'A million reads, one adapter'
	job '`locate`, against `cat`' 5 'cat reads_1.fq' "locate -p $adapter reads_1.fq"
	job '`locate`, gzip, against `igzip -dc`' 5 'igzip -dc reads.fq.gz' "locate -p $adapter reads.fq.gz"
	job 'The same on Nanopore reads' 5 'igzip -dc nanopore.fq.gz' "locate -p $adapter nanopore.fq.gz"
	job 'The same on human X' 9 "igzip -dc $corpora/humanx.fa.gz" "locate -p $adapter $corpora/humanx.fa.gz"
	job '`filter --paired -C`, against two igzips' 5 "sh -c 'igzip -dc reads.fq.gz & igzip -dc mates.fq.gz; wait'" "filter --paired -C -p $adapter reads.fq.gz mates.fq.gz"
	job '`locate`, BGZF, against `bgzip -@2 -dc`' 5 'bgzip -@2 -dc reads.fq.bgz' "locate -p $adapter reads.fq.bgz"
	job '`filter`, against `seqkit grep -s`' 2 "seqkit grep -s -p $adapter reads_1.fq" "filter -p $adapter reads_1.fq"
	job '`filter -m 1`, against `cutadapt -j 2`' 2 \
		"cutadapt -j 2 --no-indels -e 1 -O 13 --revcomp --action=none --discard-untrimmed -a $adapter reads_1.fq" "filter -m 1 -p $adapter reads_1.fq"
	job '`filter`, gzip, against ourselves on ten times the reads' 1 "entromatch filter -p $adapter tenfold.fq.gz" "filter -p $adapter reads.fq.gz"
}

pairs() {
	local adapter=AGATCGGAAGAGC ending level
	simulate
	made reads.fq.gz gzip -c reads_1.fq
	made mates.fq.gz gzip -c reads_2.fq
	heading 'A million pairs from gzip, without those that have an adapter'
	ours() { echo "filter -v --paired -p $adapter -o 1.fq.$1 -O 2.fq.$1 ${2:+--compress-level $2} reads.fq.gz mates.fq.gz"; }
	job 'To gzip, against `cutadapt -j 2`' 1 \
		"cutadapt -j 2 --no-indels -e 0 -O 13 --discard-trimmed -a $adapter -A $adapter -o 1.fq.gz -p 2.fq.gz reads.fq.gz mates.fq.gz" "$(ours gz)"
	job 'To gzip, against `fastp -w 2`' 1 \
		"fastp -w 2 -Q -G -l 150 -a $adapter --adapter_sequence_r2 $adapter -j /dev/null -h /dev/null -i reads.fq.gz -I mates.fq.gz -o 1.fq.gz -O 2.fq.gz" "$(ours gz)"
	job 'To gzip, against two pipes of igzip' 3 \
		"sh -c 'igzip -dc reads.fq.gz | igzip -1 >1.fq.gz & igzip -dc mates.fq.gz | igzip -1 >2.fq.gz; wait'" "$(ours gz)"
	for format in gz 'gz 5' bgz zst 'zst 1' lz4; do
		read -r ending level <<<"$format"
		job "To .$ending${level:+ at level $level}, against ourselves to gzip" 1 "entromatch $(ours gz)" "$(ours "$ending" "$level")"
		du -cm --apparent-size {1,2}.fq."$ending" | awk 'END { print "| Its size, " $1 " MiB |" }'
	done
	rm -f {1,2}.fq.*
}

# packing takes about 100 MB of each kind of reads. ENTROMATCH_READS may name a folder with more .fq.gz files.
packing() {
	local file name
	simulate
	# filled repeats a file of reads. gzip cannot see that far back.
	filled() { for _ in $(seq $((1 + 100000000 / $(gzip -dcf "$1" | wc -c)))); do gzip -dcf "$1"; done; }
	made simulated.fq head -n 1200000 reads_1.fq
	heading '`filter -v` from gzip to gzip, against `igzip -1` only compressing'
	for file in simulated.fq "$corpora/nanopore.fq.gz" ${ENTROMATCH_READS:+"$ENTROMATCH_READS"/*.fq.gz}; do
		name=filled-$(basename "$file" .gz)
		made "$name" filled "$file"
		made "$name.gz" gzip -c "$name"
		job "$name" 3 "igzip -1 -f -o theirs.gz $name" "filter -v -p $one -o ours.fq.gz $name.gz"
		stat -c %s ours.fq.gz theirs.gz | awk 'NR == 1 { ours = $1 } END { printf "| Its size, %.2f of igzip'\''s |\n", ours / $1 }'
	done
	rm ours.fq.gz theirs.gz
}

# reads_of prints N reads, each from the awk expression given, in which i counts them.
reads_of() { awk -v n="$1" "BEGIN { for (i = 0; i < n; i++) { s = $2; q = s; gsub(/./, \"I\", q); printf \"@r%d\\n%s\\n+\\n%s\\n\", i, s, q } }"; }

cliffs() {
	local n longest telomere=TTAGGGTTAGGGTTAGGGTTAGGG
	simulate
	heading 'Against a job that looks the same'
	made barcodes.fa guides 737000 16
	for n in 1000 30000; do
		made "first$n.fq" head -n $((4 * n)) reads_1.fq
		job "737,000 barcodes with an indel, $n reads from a pipe, against a file" 1 \
			"entromatch locate --count --indels 1 -f barcodes.fa first$n.fq" "locate --count --indels 1 -f barcodes.fa <(cat first$n.fq)"
	done
	made telomeres.fq reads_of 1000000 "substr(\"$(printf 'TTAGGG%.0s' {1..27})\", 1 + i % 6, 150)"
	job '`filter --indels 2` on reads full of the repeat, against others' 3 \
		"entromatch filter -C --indels 2 -p $telomere reads_1.fq" "filter -C --indels 2 -p $telomere telomeres.fq"
	[ -d small ] || { mkdir small && head -n 200000 reads_1.fq | split -d -a 4 -l 40 --filter='gzip >$FILE.fq.gz' - small/; }
	job '5,000 small gzip files, against `zcat`' 3 'zcat small/*' 'locate -p AGATCGGAAGAGC small/*'
	made protein.fa gzip -dc "$corpora/protein.fa.gz"
	for longest in 9 20; do
		for n in 10000 100000; do made "peptides$n-$longest.fa" drawn protein $n 9 $longest ACDEFGHIKLMNPQRSTVWY; done
		job "100,000 peptides of 9 to $longest with \`-m 1\`, against 10,000" 3 \
			"entromatch locate --count -m 1 -f peptides10000-$longest.fa protein.fa" "locate --count -m 1 -f peptides100000-$longest.fa protein.fa"
	done
}

# screen prints a library of N guides, a tenth of them shifts of others, as a table.
screen() {
	drawn humanx "$1" 21 21 | awk -v OFS=, 'BEGIN { print "name,sequence,gene" } !/^>/ && !seen[substr($0, 1, 20)]++ {
		print "g" ++n, substr($0, 1, 20), "gene" int(n / 4)
		if (n % 10 == 9 && !seen[substr($0, 2)]++) print "g" ++n, substr($0, 2), "gene" int(n / 4)
	}' | sed -n "1,$(($1 + 1))p"
}

# screened prints N reads of a library's guides in a vector, one in seven with an error, and writes their true counts to a file.
screened() {
	awk -F, -v n="$2" -v truth="$3" 'NR > 1 { name[m] = $1; guide[m++] = $2 } END {
		srand(1)
		for (i = 0; i < 97; i++) for (j = 0; j < 75; j++) quality[i] = quality[i] (rand() < 0.92 ? "F" : rand() < 0.6 ? ":" : ",")
		for (i = 0; i < n; i++) {
			count[g = int(m * rand())]++
			s = substr(substr("CGTAGCTA", 1, i % 8) "TCTTGTGGAAAGGACGAAACACCG" guide[g + 0] "GTTTTAGAGCTAGAAATAGCAAGTTAAAATAAGG", 1, 75)
			if ((at = int(525 * rand())) < 75) s = substr(s, 1, at) substr("ACGT", 1 + int(4 * rand()), 1) substr(s, at + 2)
			printf "@A00123:45:HXXXXDSXX:1:%d:%d:%d 1:N:0:ACGTACGT\n%s\n+\n%s\n", 1101 + i / 1e5, 1000 + 30000 * rand(), 1000 + i % 1e5 / 3, s, quality[int(97 * rand())]
		}
		for (g = 0; g < m; g++) print name[g] "\t" count[g] + 0 >truth
	}' m=0 "$1"
}

# barcoded puts a random one of the barcodes in a FASTA file at the start of each read.
barcoded() {
	awk 'NR == FNR { if (!/^>/) code[n++] = $0; next } FNR % 4 == 2 { c = code[int(n * rand())]; $0 = c substr($0, length(c) + 1) } 1' "$1" "$2"
}

assign() {
	local n flanks='--before GGACGAAACACCG --after GTTTTAGAGC'
	simulate
	heading '`assign`'
	made library.csv screen 80000
	made screen.fq.gz gzip -1 < <([ -e screen.fq.gz ] || screened library.csv 5000000 truth.tsv)
	job '80,000 guides, five million reads, against `igzip -dc`' 2 'igzip -dc screen.fq.gz' "assign -f library.csv $flanks -m 1 screen.fq.gz"
	# shellcheck disable=SC2086
	entromatch assign -f library.csv $flanks -m 1 screen.fq.gz | tail -n +2 | paste - truth.tsv |
		awk '{ all += $4; wrong += $2 > $4 ? $2 - $4 : $4 - $2 } END { printf "| The error of those counts, %.2f%% |\n", 100 * wrong / all }'
	made mates.fq.gz gzip -c reads_2.fq
	for n in 96 1536; do
		made "barcodes$n.fa" guides $n 12
		made "barcoded$n.fq.gz" igzip -c < <([ -e "barcoded$n.fq.gz" ] || barcoded "barcodes$n.fa" reads_1.fq)
	done
	sorting() { echo "assign --paired --mate 1 -P -R 1:12 -m 1 --trim -f barcodes$1.fa -o 'sorted/{name}_1.fq.gz' -O 'sorted/{name}_2.fq.gz' barcoded$1.fq.gz mates.fq.gz"; }
	job '96 barcodes, a million pairs, against `filter`' 1 'entromatch filter -v --paired -p AGATCGGAAGAGC -o 1.fq.gz -O 2.fq.gz barcoded96.fq.gz mates.fq.gz' "$(sorting 96)"
	job 'The same, against `cutadapt -j 2`' 1 \
		"cutadapt -j 2 --no-indels -e 1 -g ^file:barcodes96.fa -o 'sorted/{name}_1.fq.gz' -p 'sorted/{name}_2.fq.gz' barcoded96.fq.gz mates.fq.gz" "$(sorting 96)"
	(ulimit -n 256 && job '1,536 barcodes with `ulimit -n 256`, against 96' 1 "entromatch $(sorting 96)" "$(sorting 1536)")
	rm -r sorted {1,2}.fq.gz
}

# sheet prints an Illumina sample sheet with every pairing of M first and N second indexes, of a length. With an N of 0, each first index has its own second.
sheet() {
	guides $(($1 + ($2 ? $2 : $1))) "$3" | awk -v m="$1" -v n="$2" -v OFS=, '!/^>/ { code[all++] = $0 } END {
		print "[Data]\nSample_ID,index,index2"
		for (i = 0; i < m; i++) for (j = n ? 0 : i; j < (n ? n : i + 1); j++) print "s" ++rows, code[i], code[m + j]
	}'
}

# indexed prints the reads of mate 1 or 2 under Illumina's headers, with the indexes of a sheet's samples. One index in twenty has an error.
indexed() {
	awk -F, -v mate="$2" 'BEGIN { srand(1) } NR == FNR { if (FNR > 2) both[n++] = $2 "+" $3; next } FNR % 4 == 1 {
		own = both[int(n * rand())]
		if ((at = 1 + int(10 * length(own) * rand())) <= length(own) && substr(own, at, 1) != "+") own = substr(own, 1, at - 1) "N" substr(own, at + 1)
		$0 = sprintf("@A00123:45:HXXXXDSXX:1:%d:%d:%d %d:N:0:%s", 1101 + FNR / 4e5, 1000 + 30000 * rand(), 1000 + FNR % 4e5 / 12, mate, own)
	} 1' "$1" "reads_$2.fq"
}

demultiplex() {
	local mate ours flank=TCTTGTGGAAAGGACGAAACACCG
	simulate
	heading 'Demultiplexing'
	made sheet384.csv sheet 384 0 10
	for mate in 1 2; do made "indexed_$mate.fq.gz" igzip -c < <([ -e "indexed_$mate.fq.gz" ] || indexed sheet384.csv $mate); done
	ours='assign --paired -m 1 -f sheet384.csv indexed_1.fq.gz indexed_2.fq.gz'
	job '384 dual indexes in the headers, a million pairs, against `filter`' 2 'entromatch filter -v --paired -p AGATCGGAAGAGC -o 1.fq.gz -O 2.fq.gz indexed_1.fq.gz indexed_2.fq.gz' \
		"$ours --header-index -o 'sorted/{name}_1.fq.gz' -O 'sorted/{name}_2.fq.gz'"
	rm -r sorted {1,2}.fq.gz
	job 'Only counting them, against no check' 3 "entromatch $ours --header-index --quiet" "$ours --header-index"
	job 'The same without `--header-index`, so that the check tries other settings' 2 "entromatch $ours --quiet" "$ours"

	made library.csv screen 80000
	made lengths.csv awk -F, -v OFS=, 'NR > 1 { $2 = substr($2 "GTTTTA", 1, 17 + NR % 10) } 1' library.csv
	made million.fq screened library.csv 1000000 /dev/null
	ours="assign --before $flank -m 1 million.fq"
	job '80,000 guides behind 24 bases with `--exact-3prime 2`, against `-m 1` alone' 2 "entromatch $ours -f library.csv" "$ours -f library.csv --exact-3prime 2"
	job 'Of ten lengths' 2 "entromatch $ours -f library.csv" "$ours -f lengths.csv"
	job 'With `--indels 1`' 2 "entromatch $ours -f library.csv" "$ours -f library.csv --indels 1"
	job 'With a wrong flank, against no check' 3 "entromatch ${ours/ACCG/TTTT} -f library.csv --quiet" "${ours/ACCG/TTTT} -f library.csv"

	for mate in 1 2; do made "tenth_$mate.fq" head -n 400000 reads_$mate.fq; done
	made sheet960.csv sheet 960 0 8
	made sheet9600.csv sheet 9600 0 8
	ours='assign --paired -m 1 tenth_1.fq tenth_2.fq --quiet -f'
	job '9,600 dual barcodes without a region, against 960' 1 "entromatch $ours sheet960.csv" "$ours sheet9600.csv"

	made barcodes8.fa guides 96 8
	made barcoded150.fq barcoded barcodes8.fa reads_1.fq
	made barcoded8.fq awk 'NR % 2 == 0 { $0 = substr($0, 1, 8) } 1' barcoded150.fq
	for ours in '-P' '-P -m 1' '-m 1'; do
		job "\`$ours -R 1:8\` on reads of 150 bases, against reads of 8" 3 "entromatch assign $ours -R 1:8 -f barcodes8.fa barcoded8.fq" "assign $ours -R 1:8 -f barcodes8.fa barcoded150.fq"
	done
}

# mutated prints 1,000 copies of a genome of 30 kb. In each, ten of the forward primers at every 300 bases fail: by N, a last base, a deletion or other bases.
mutated() {
	awk 'BEGIN { srand(1) } { for (n = 1; n <= 1000; n++) {
		s = $0
		for (i = 9; i >= 0; i--) {
			at = 300 * (10 * i + int(10 * rand()))
			kind = int(4 * rand())
			with = kind == 0 ? "NNNNNNNNNNNNNNNNNNNNNNNN" : kind == 1 ? substr(s, at + 1, 23) (substr(s, at + 24, 1) == "A" ? "C" : "A") : kind == 2 ? substr(s, at + 1, 10) substr(s, at + 14, 11) : "ACGTACGTACGTACGTACGTACGT"
			s = substr(s, 1, at) with substr(s, at + 25)
		}
		print ">genome" n "\n" s
	} }' "$1"
}

report() {
	local ours
	made viral.txt head -c 30100 "$corpora/ecoli.txt"
	made viral.fa mutated viral.txt
	made tiles.bed awk -v OFS='\t' '{ for (i = 0; i < 100; i++) {
		for (right = ""; length(right) < 24;) right = right substr("TGCA", index("ACGT", substr($0, 300 * i + 400 - length(right), 1)), 1)
		print "ref", 300 * i, 300 * i + 24, "tile_" i "_LEFT", 1, "+", substr($0, 300 * i + 1, 24) "\nref", 300 * i + 376, 300 * i + 400, "tile_" i "_RIGHT", 1, "-", right
	} }' viral.txt
	made tiles.tsv cut -f 4,7 tiles.bed
	heading '`amplicon --report` on 1,000 genomes, against the products alone'
	for ours in 'tiles.bed -m 2 --exact-3prime 3' 'tiles.tsv -m 2 --exact-3prime 3' tiles.bed tiles.tsv; do
		job "\`-p $ours\`" 3 "entromatch amplicon -p $ours viral.fa" "amplicon -p $ours --report viral.fa"
	done
}

suites='assign report demultiplex cliffs exact mismatches indels panels real reads pairs packing reference entropy-host'
for suite in ${*:-$suites}; do
	[[ " $suites host " == *" $suite "* ]] || { echo "there is no suite $suite" >&2 && exit 2; }
	$suite
done
