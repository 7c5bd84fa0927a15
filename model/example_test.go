package model_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/entromatch/entromatch/model"
)

func Example() {
	var file bytes.Buffer
	if err := model.PaperDNA().Save(&file); err != nil {
		log.Fatal(err)
	}
	m, err := model.Load(&file)
	if err != nil {
		log.Fatal(err)
	}
	for rank := range m.Ranking([]byte("TCGTAACT")) {
		fmt.Print(rank.Algorithm, " ")
	}
	// Output: bm qs hor ac kmp mp bf
}
