package wordcmp_test

import (
	"fmt"

	"github.com/entromatch/entromatch/wordcmp"
)

func Example() {
	a, b := []byte("GATTACAGATTACA"), []byte("GATTACCGATTACA")
	fmt.Println(wordcmp.Equal32(a, b), wordcmp.Equal64(a, b), wordcmp.CommonPrefix(a, b))
	// Output: true false 6
}
