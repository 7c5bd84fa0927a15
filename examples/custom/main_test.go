package main

func Example() {
	main()
	// Output:
	// for 2 bases: qs
	// for 32 bases: triple finds [500]
}
