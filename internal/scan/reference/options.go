package reference

import (
	"cmp"

	"github.com/entromatch/entromatch/internal/scan"
	"github.com/entromatch/entromatch/internal/search/kmers"
)

// UsualK is the default length of a k-mer.
const UsualK = 31

// Options says which records a reference selects. Package seq documents the fields.
type Options struct {
	// A K of 0 means the k of a saved index if there is one, and otherwise UsualK.
	K, Mismatches, MinHits  int
	MinFraction, MinEntropy float64
	// Region is counted along the record as it is written, since a shared k-mer has no strand.
	Region scan.Region
}

// Check returns an error for options that are invalid whatever the reference.
func (o *Options) Check() error {
	switch {
	case o.K != 0 && (o.K < kmers.MinK || o.K > kmers.MaxK):
		return scan.Errorf("%v is %d, want %d to %d", scan.KmerLength, o.K, kmers.MinK, kmers.MaxK)
	case o.Mismatches < 0 || o.Mismatches > 1:
		return scan.Errorf("%v is %d, but a k-mer of a reference can have 0 or 1", scan.KmerMismatches, o.Mismatches)
	case o.Region.Width() < int64(o.K):
		return scan.Errorf("the region has %d residues, too few for a k-mer, as %v is %d",
			o.Region.Width(), scan.KmerLength, o.K)
	case o.MinHits < 1:
		return scan.Errorf("%v is %d, want 1 or more", scan.MinHits, o.MinHits)
	case !(o.MinFraction >= 0 && o.MinFraction <= 1):
		return scan.Errorf("%v is %v, want 0 to 1", scan.MinFraction, o.MinFraction)
	case !(o.MinEntropy >= 0 && o.MinEntropy <= 1):
		return scan.Errorf("%v is %v, want 0 to 1", scan.MinEntropy, o.MinEntropy)
	}
	return nil
}

// adopt sets o.K to the k of the saved index x. It returns an error if o asks for another k, or for more
// mismatches than x was built for.
func (o *Options) adopt(x *kmers.Index) error {
	k := cmp.Or(o.K, x.K())
	remedy := scan.IndexWith.With(k, o.Mismatches)
	switch {
	case k != x.K():
		return scan.Errorf("the index has k-mers of %d, but %v or an earlier index asks for %d: build one with %v",
			x.K(), scan.KmerLength, k, remedy)
	case o.Mismatches > x.Mismatches():
		return scan.Errorf("the index is for exact k-mers, but %v is %d: build one with %v",
			scan.KmerMismatches, o.Mismatches, remedy)
	}
	o.K = k
	return nil
}
