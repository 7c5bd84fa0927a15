package train_test

import (
	"context"
	"fmt"
	"log"

	"github.com/entromatch/entromatch/internal/lambda"
	"github.com/entromatch/entromatch/model/train"
)

func Example() {
	genome := lambda.Genome()
	opts := train.Paper()
	opts.Patterns = 200
	m, err := train.Train(context.Background(), []train.Text{{Name: "first 5 kb", Bytes: genome[:5000]}}, opts)
	if err != nil {
		log.Fatal(err)
	}
	v, err := train.Validate(context.Background(), m, []train.Text{{Name: "next 5 kb", Bytes: genome[5000:10_000]}}, opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the pick compares %.1f times as often as the best\n", v.Pick.Ratio)
	// Output: the pick compares 1.0 times as often as the best
}
