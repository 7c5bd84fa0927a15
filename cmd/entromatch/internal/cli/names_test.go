package cli

import (
	"fmt"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/entromatch/entromatch/internal/scan"
)

func TestBothTablesNameEveryOptionInTheSameForms(t *testing.T) {
	for option := scan.NoOption + 1; option <= scan.IndexWith; option++ {
		flag, field := FlagNames[option], scan.LibraryNames[option]
		assert.NotZero(t, flag, option)
		assert.Equal(t, [2]bool{field.Subject == "", field.Remedy == ""},
			[2]bool{flag.Subject == "", flag.Remedy == ""}, option)
	}
}

func TestAWrappedErrorIsWordedInFlags(t *testing.T) {
	err := fmt.Errorf("Options.PAM.fa: %w", scan.Errorf("%v is %q: %w", scan.PAM, "Options.PAM", io.EOF))
	assert.Equal(t, `Options.PAM.fa: --pam is "Options.PAM": EOF`, FlagNames.OfError(err))
	assert.ErrorIs(t, err, io.EOF)
}
