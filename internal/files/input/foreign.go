package input

import "bytes"

// signatures lists the magic numbers of formats that people mistake for sequences or for a pattern list. Each
// name is worded to follow "this is". The offset is where the magic number starts, in bytes.
var signatures = []struct {
	name   string
	offset int
	magics []string
}{
	{"an entromatch index, which is a reference only as it was written", 0, []string{"\x89entromatch"}},
	{"a BAM file", 0, []string{"BAM\x01"}},
	{"a CRAM file", 0, []string{"CRAM\x01", "CRAM\x02", "CRAM\x03", "CRAM\x04"}},
	{"a SAM file", 0, []string{"@HD\tVN:", "@HD\tSO:", "@SQ\tSN:", "@RG\tID:", "@PG\tID:"}},
	{"a VCF file", 0, []string{"##fileformat=VCF"}},
	{"a BCF file", 0, []string{"BCF\x02"}},
	{"a GFF file", 0, []string{"##gff-version"}},
	{"a GenBank file", 0, []string{"LOCUS   "}},
	{"an EMBL file", 0, []string{"ID   "}},
	{"a 2bit file", 0, []string{"\x43\x27\x41\x1a", "\x1a\x41\x27\x43"}},
	{"an SRA archive", 0, []string{"NCBI.sra"}},
	{"an SFF file of 454 or Ion Torrent reads", 0, []string{".sff\x00"}},
	{"a Sanger trace (ABIF, SCF or ZTR)", 0, []string{"ABIF\x00", ".scf\x00", "\xaeZTR"}},
	{"an HDF5 file, such as FAST5", 0, []string{"\x89HDF"}},
	{"a POD5 file", 0, []string{"\x8bPOD"}},
	{"a SLOW5 or BLOW5 file", 0, []string{"#slow5_version", "BLOW5\x01"}},
	{"a SnapGene file", 5, []string{"SnapGene\x00"}},
	{"a Clustal alignment", 0, []string{
		"CLUSTAL W", "CLUSTAL O", "CLUSTAL X", "CLUSTAL 2", "CLUSTAL format", "CLUSTAL multiple",
	}},
	{"a Stockholm alignment", 0, []string{"# STOCKHOLM 1"}},
	{"a NEXUS file", 0, []string{"#NEXUS"}},
	{"a MAF alignment", 0, []string{"##maf version"}},
	{"a GFA graph", 0, []string{"H\tVN:Z:"}},
	{"a zip archive or an Office document", 0, []string{"PK\x03\x04"}},
	{"an Office document", 0, []string{"\xd0\xcf\x11\xe0"}},
	{"an RTF document", 0, []string{`{\rtf`}},
	{"a PDF document", 0, []string{"%PDF-"}},
	{"a web page", 0, []string{"<!DOCTYPE", "<!doctype", "<html"}},
	{"an XML document", 0, []string{"<?xml"}},
	{"a tar archive", 257, []string{"ustar\x00", "ustar  \x00"}},
	{"a 7z archive", 0, []string{"7z\xbc\xaf"}},
	{"a RAR archive", 0, []string{"Rar!\x1a"}},
	{"compressed with compress (.Z)", 0, []string{"\x1f\x9d"}},
	{"compressed with lzip", 0, []string{"LZIP\x01"}},
	{"compressed with lzma", 0, []string{"\x5d\x00\x00"}},
	{"compressed with lzop", 0, []string{"\x89LZO"}},
	{"compressed with lz4 in its legacy format", 0, []string{"\x02\x21\x4c\x18"}},
	{"compressed with Snappy or S2", 0, []string{"\xff\x06\x00\x00"}},
	{"a pointer of Git LFS, without the file's content", 0, []string{"version https://git-lfs"}},
}

// ForeignFormat describes the format of a file that starts with head, as in "a BAM file". It returns "" if
// head has none of the known signatures.
func ForeignFormat(head []byte) string {
	for _, format := range signatures {
		for _, magic := range format.magics {
			if bytes.HasPrefix(head[min(format.offset, len(head)):], []byte(magic)) {
				return format.name
			}
		}
	}
	return ""
}

// IsCompressed reports whether head starts a format that Decompress reads.
func IsCompressed(head []byte) bool { return codecOf(head) != nil }
