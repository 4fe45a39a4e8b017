package load_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

func TestUnsavedFilesCountAsSaved(t *testing.T) {
	p := newSmall(t)
	onDisk, _ := p.run()
	unsaved := textfile.Unsaved{
		p.path("low/low.go"):     []byte(strings.Replace(p.read("low/low.go"), "NotFound", "Aborted", 1)),
		p.path("high/more.go"):   []byte("package high\n\nimport \"example.com/fixtures/fresh\"\n\nvar More = fresh.One\n"),
		p.path("fresh/fresh.go"): []byte("package fresh\n\nconst One = 1\n"),
	}
	p.config.Unsaved = unsaved
	inEditor, _ := p.run()
	assertClean(t, inEditor)
	if bytes.Equal(render(t, inEditor), render(t, onDisk)) {
		t.Fatal("the unsaved files changed no outcome")
	}

	p.config.Unsaved = nil
	got, _ := p.run()
	assertSame(t, "with the buffers discarded", got, onDisk)

	for name, text := range unsaved {
		p.write(strings.TrimPrefix(name, p.config.Dir), string(text))
	}
	assertSame(t, "with the buffers saved", p.uncached(), inEditor)
}
