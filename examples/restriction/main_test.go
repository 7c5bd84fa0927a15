package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheMapOfLambda(t *testing.T) {
	out, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	require.NoError(t, err)
	stdout := os.Stdout
	os.Stdout = out
	main()
	os.Stdout = stdout
	require.NoError(t, out.Close())

	const want = "EcoRI   GAATTC cuts after [21226 26104 31747 39168 44972], " +
		"into [21226 4878 5643 7421 5804 3530]\n" +
		"HindIII AAGCTT cuts after [23130 25157 27479 36895 37459 44141], " +
		"into [23130 2027 2322 9416 564 6682 4361]\n" +
		"BamHI   GGATCC cuts after [5505 22346 27972 34499 41732], " +
		"into [5505 16841 5626 6527 7233 6770]\n" +
		"AvaI    CYCGRG cuts after [4720 19397 20999 27887 31617 33498 38214 39888], " +
		"into [4720 14677 1602 6888 3730 1881 4716 1674 8614]\n"
	got, err := os.ReadFile(out.Name())
	require.NoError(t, err)
	require.Equal(t, want, string(got))
}
