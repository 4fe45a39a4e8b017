package lsp

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

func FuzzEditsMakeTheLaterText(f *testing.F) {
	f.Add("a\r\nb\n😀 é\n", "a\r\n\n😀 è")
	f.Add("", "one\n")
	f.Add("no end", "")
	f.Add("\r", "0")
	f.Fuzz(func(t *testing.T, before, after string) {
		if !utf8.ValidString(before) || !utf8.ValidString(after) { // JSON carries no other
			return
		}
		from, to, got := newText(before), newText(after), before
		for _, edit := range slices.Backward(from.editsTo(after)) {
			got = got[:from.offset(edit.Range.Start)] + edit.NewText + got[from.offset(edit.Range.End):]
		}
		if got != after {
			t.Errorf("the edits turn %q into %q, not %q", before, got, after)
		}
		moves, last := newShift(from, to), 0
		for line := 1; line <= countLines(before); line++ {
			if at, ok := moves.move(source.Pos{Line: line}); ok {
				if at.Line <= last || at.Line > countLines(after) {
					t.Errorf("from %q to %q, line %d moves to %d", before, after, line, at.Line)
				}
				last = at.Line
			}
		}
	})
}

func FuzzStreamFindsTheNextMessage(f *testing.F) {
	f.Add("", "{}")
	f.Add("Content-Type: x\r\nthe rest of a body}", "a\r\n\r\nContent-Length: 1\r\n\r\n")
	f.Fuzz(func(t *testing.T, noise, body string) {
		s := newStream(strings.NewReader(fmt.Sprintf("%sContent-Length: %d\r\n\r\n%s", noise, len(body), body)), io.Discard)
		got, err := s.nextBody()
		if !strings.Contains(strings.ToLower(noise), "content-length") && (err != nil || string(got) != body) {
			t.Errorf("after %q, got %q, %v; want %q", noise, got, err, body)
		}
	})
}
