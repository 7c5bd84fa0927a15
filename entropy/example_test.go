package entropy_test

import (
	"fmt"

	"github.com/entromatch/entromatch/entropy"
)

func Example() {
	h := entropy.Shannon([]byte("CAAG"))
	fmt.Println(h, "bits, class", entropy.Classes{Count: 9, Width: 2.0 / 9}.Of(h))
	// Output: 1.5 bits, class 7
}
