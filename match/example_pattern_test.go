package match_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/entromatch/entromatch/match"
)

func ExampleCompile() {
	p := match.Compile([]byte("error"))
	for _, line := range []string{"no error here", "all is well"} {
		fmt.Println(p.IndexString(line))
	}
	// Output:
	// 3
	// -1
}

func ExamplePattern() {
	adapter := match.CompileString("AGATCGG", match.IgnoreCase())
	for _, read := range []string{"TTGCagatcggAAG", "TTGCATTGCA"} {
		fmt.Println(adapter.IndexString(read))
	}
	// Output:
	// 4
	// -1
}

func ExamplePattern_Contains() {
	p := match.CompileString("ana")
	fmt.Println(p.Contains([]byte("banana")), p.Contains([]byte("cherry")))
	// Output: true false
}

func ExamplePattern_Index() {
	p := match.CompileString("ana")
	fmt.Println(p.Index([]byte("banana")), p.Index([]byte("cherry")))
	// Output: 1 -1
}

func ExamplePattern_LastIndex() {
	p := match.CompileString("ana")
	fmt.Println(p.LastIndex([]byte("banana")), p.LastIndex([]byte("cherry")))
	// Output: 3 -1
}

func ExamplePattern_FindAll() {
	p := match.CompileString("ana")
	fmt.Println(p.FindAll([]byte("banana")))
	// Output: [1 3]
}

func ExamplePattern_AppendAll() {
	p := match.CompileString("ana")
	var offsets []int
	for _, word := range []string{"banana", "ananas"} {
		offsets = p.AppendAll(offsets[:0], []byte(word)) // one slice serves for all
		fmt.Println(offsets)
	}
	// Output:
	// [1 3]
	// [0 2]
}

func ExamplePattern_All() {
	p := match.CompileString("ana")
	for at := range p.All([]byte("banana bandana")) {
		if at > 5 {
			break
		}
		fmt.Println(at)
	}
	// Output:
	// 1
	// 3
}

func ExamplePattern_Count() {
	p := match.CompileString("ana")
	fmt.Println(p.Count([]byte("banana")), strings.Count("banana", "ana"))
	// Output: 2 1
}

func ExamplePattern_Stream() {
	for offset, err := range match.CompileString("ana").Stream(strings.NewReader("banana")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(offset)
	}
	// Output:
	// 1
	// 3
}

func ExampleCompileString() {
	fmt.Println(match.CompileString("error", match.IgnoreCase()).ContainsString("ERROR: disk full"))
	// Output: true
}

func ExamplePattern_Disjoint() {
	for at := range match.CompileString("aa").Disjoint([]byte("aaaaa")) {
		fmt.Println(at)
	}
	// Output:
	// 0
	// 2
}

func ExampleIndex() {
	fmt.Println(match.Index([]byte("chicken"), []byte("ken")), match.IndexString("chicken", "dmr"))
	// Output: 4 -1
}

func ExamplePattern_Lines() {
	for line := range match.CompileString("error").Lines([]byte("ok\nerror: disk full\nok\n")) {
		fmt.Printf("%q\n", line)
	}
	// Output: "error: disk full\n"
}

func ExampleWordBoundaries() {
	p := match.CompileString("user=", match.WordBoundaries())
	fmt.Println(p.ContainsString("login user=root"), p.ContainsString("superuser=1"))
	// Output: true false
}
