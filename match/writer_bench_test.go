package match_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/match"
)

// secretsAndLog returns 20 secrets, and log lines of which one in 50 has one.
func secretsAndLog() (secrets, lines []string) {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	random := searchtest.NewRandom(34)
	for i := range 20 {
		prefix := []string{"", "ghp_", "sk-", "AKIA"}[i%4]
		secrets = append(secrets, prefix+string(random.Text(letters, 12+random.IntN(28))))
	}
	for i := range 10_000 {
		user := string(random.Text(letters[:26], 8))
		if i%50 == 0 {
			user = secrets[random.IntN(len(secrets))]
		}
		lines = append(lines, fmt.Sprintf(
			"2025-03-01T12:%02d:%02dZ INFO request served method=GET path=/api/items/%d user=%s status=200\n",
			i/60%60, i%60, random.IntN(1e6), user))
	}
	return secrets, lines
}

func BenchmarkWriters(b *testing.B) {
	secrets, lines := secretsAndLog()
	var pairs []string
	for _, secret := range secrets {
		pairs = append(pairs, secret, "***")
	}
	set, standard, whole := match.CompileStrings(secrets), strings.NewReplacer(pairs...), strings.Join(lines, "")
	for _, input := range []struct {
		name   string
		writes []string
	}{{"lines", lines}, {"large", []string{whole}}} {
		b.Run(input.name+"/strings.Replacer", func(b *testing.B) {
			b.SetBytes(int64(len(whole)))
			for b.Loop() {
				for _, text := range input.writes {
					if _, err := standard.WriteString(io.Discard, text); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
		b.Run(input.name+"/replacer", func(b *testing.B) {
			timeWrites(b, set.NewReplacer(io.Discard, slices.Repeat(asBytes("***"), len(secrets))),
				asBytes(input.writes...))
		})
		b.Run(input.name+"/redactor", func(b *testing.B) {
			timeWrites(b, set.NewRedactor(io.Discard, []byte("***")), asBytes(input.writes...))
		})
	}
}

// The time for a byte should not grow with the pattern.
func BenchmarkOneByteWrites(b *testing.B) {
	for _, length := range []int{10, 1000, 100_000} {
		for i, w := range bothWriters(io.Discard, 1, strings.Repeat("a", length)+"b", "aa") {
			b.Run(fmt.Sprintf("%d/%s", length, []string{"replacer", "redactor"}[i]), func(b *testing.B) {
				timeWrites(b, w, slices.Repeat(asBytes("a"), 200_000))
			})
		}
	}
}

func timeWrites(b *testing.B, w io.Writer, writes [][]byte) {
	b.SetBytes(int64(len(slices.Concat(writes...))))
	b.ReportAllocs()
	for b.Loop() {
		for _, p := range writes {
			if _, err := w.Write(p); err != nil {
				b.Fatal(err)
			}
		}
	}
}
