package load_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
)

func TestProgramKey(t *testing.T) {
	key := func(program string) [32]byte {
		digest, err := load.ProgramKey(strings.NewReader(program))
		must(t, err)
		return digest
	}
	parts, code := strings.Repeat("aaaaaaaaaabbbbbbbb-_/", 3), strings.Repeat("code", 1<<14)
	for _, mark := range []string{"Go\x00\x00", "\xff Go build ID: \""} {
		if key(mark+parts+"cccccccccccccccccccc"+code) == key(mark+parts+"cccccccccccccccccccd"+code) {
			t.Errorf("%q: two build IDs have one key", mark)
		}
		if key(mark+"redacted"+code+"1") == key(mark+"redacted"+code+"2") {
			t.Errorf("%q: two programs with no true build ID have one key", mark)
		}
	}
}

func TestProgramKeyReadsLittleOfAGoProgram(t *testing.T) {
	name, err := os.Executable()
	must(t, err)
	data, err := os.ReadFile(name)
	must(t, err)
	program := bytes.NewReader(data)
	_, err = load.ProgramKey(program)
	if must(t, err); program.Len() == 0 {
		t.Error("found no build ID")
	}
}
