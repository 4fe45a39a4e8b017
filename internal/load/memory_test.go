package load_test

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

func TestMemoryChangesNoOutcome(t *testing.T) {
	p := newSmall(t)
	hours := 0
	// save makes a change that is old enough to be remembered, and that only its time gives away.
	save := func(name, before, after string) func(*project) {
		return func(p *project) {
			p.write(name, strings.Replace(p.read(name), before, after, 1))
			hours++
			must(t, os.Chtimes(p.path(name), time.Time{}, time.Now().Add(-time.Duration(hours)*time.Hour)))
		}
	}
	must(t, filepath.WalkDir(p.config.Dir, func(name string, _ fs.DirEntry, _ error) error {
		return os.Chtimes(name, time.Time{}, time.Now().Add(-time.Minute))
	}))
	p.config.Memory = load.NewMemory()
	last, _ := p.run()
	for _, edit := range []edit{
		{"a body", save("high/high.go", "func Code", "func Mode")},
		{"the body again, with its imports remembered", save("high/high.go", "func Mode", "func Node")},
		{"an import's API", save("low/low.go", "codes.Code { return codes.NotFound }", "uint32 { return uint32(codes.OK) }  ")},
		{"an import", save("high/high.go", "fixtures/low", "fixtures/row")},
		{"the import back", save("high/high.go", "fixtures/row", "fixtures/low")},
		{"a buffer", func(p *project) {
			p.config.Unsaved = textfile.Unsaved{p.path("high/high.go"): []byte("package high\n\nfunc None() {}\n")}
		}},
		{"the buffer, by discarding it", func(p *project) { p.config.Unsaved = nil }},
	} {
		edit.make(p)
		p.config.Memory.Age()
		got, _ := p.run()
		assertSame(t, "after changing "+edit.name, got, p.uncached())
		if bytes.Equal(render(t, got), render(t, last)) {
			t.Errorf("changing %s changed no outcome, so it tests nothing", edit.name)
		}
		last = got
	}

	p.emptyCache()
	if _, analysed := p.run(); len(analysed) > 0 {
		t.Errorf("%q were not remembered", analysed)
	}
	p.config.Memory.Age()
	p.config.Memory.Age()
	if _, analysed := p.run(); len(analysed) != 2 {
		t.Errorf("analysed only %q, though no run had used the memory for a generation", analysed)
	}
}
