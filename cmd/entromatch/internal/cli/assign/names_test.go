package assign

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNamesThatWindowsMisreadsAreEscapedThere(t *testing.T) {
	for _, c := range []struct{ template, name, onWindows, elsewhere string }{
		{"{name}.fq", "CON", "%43O%4E.fq", "CON.fq"},
		{"out/{name}", "nul", "out/%6Eu%6C", "out/nul"},
		{"out/{name}/reads.fq", "Com1", "out/%43om%31/reads.fq", "out/Com1/reads.fq"},
		{"{name}.fq", "aux.2", "%61ux.%32.fq", "aux.2.fq"},
		{"COM{name}.fq", "1", "COM%31.fq", "COM1.fq"},
		{"{name}/reads.fq", "s1.", "%731%2E/reads.fq", "s1./reads.fq"},
		{"../{name}_1.fq", "CON", "../CON_1.fq", "../CON_1.fq"},
		{"./{name}.fq", "CONTROL", "./CONTROL.fq", "./CONTROL.fq"},
	} {
		assert.Equal(t, c.onWindows, pathOn("windows", c.template, []byte(c.name)))
		assert.Equal(t, c.elsewhere, pathOn("linux", c.template, []byte(c.name)))
	}
}
