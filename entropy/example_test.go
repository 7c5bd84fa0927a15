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

func ExampleClasses() {
	classes := entropy.Classes{Count: 4, Width: 0.5} // DNA has 0 to 2 bits a base
	for _, pattern := range []string{"AAAAAAAA", "ATATATAT", "GATTACAG"} {
		h := entropy.Shannon([]byte(pattern))
		fmt.Printf("%s: %.2f bits, class %d\n", pattern, h, classes.Of(h))
	}
	// Output:
	// AAAAAAAA: 0.00 bits, class 1
	// ATATATAT: 1.00 bits, class 3
	// GATTACAG: 1.91 bits, class 4
}
