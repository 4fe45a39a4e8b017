package lsp

import (
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/aymanbagabas/go-udiff"
	"go.lsp.dev/protocol"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// text is one version of a file. It converts between the protocol's positions, which count lines from 0 and UTF-16
// units, and ours, which count lines from 1 and bytes. A position outside the text becomes the nearest one inside.
type text struct {
	content string
	starts  []int // of each line
}

func newText(content string) *text {
	t := &text{content: content, starts: []int{0}}
	for line := range strings.Lines(content) {
		if strings.HasSuffix(line, "\n") {
			t.starts = append(t.starts, t.starts[len(t.starts)-1]+len(line))
		}
	}
	return t
}

// line returns a line, counted from 0, without its ending.
func (t *text) line(index int) (start int, content string) {
	if index >= len(t.starts) {
		return len(t.content), ""
	}
	start = t.starts[max(index, 0)]
	content, _, ended := strings.Cut(t.content[start:], "\n")
	if ended {
		content = strings.TrimSuffix(content, "\r")
	}
	return start, content
}

func (t *text) lineAt(offset int) int {
	index, _ := slices.BinarySearch(t.starts, offset+1)
	return index - 1
}

func (t *text) offsetOf(at source.Pos) int {
	start, line := t.line(at.Line - 1)
	return start + min(max(at.Column-1, 0), len(line))
}

func (t *text) offset(at protocol.Position) int {
	start, line := t.line(int(min(at.Line, uint32(len(t.starts)))))
	units := uint32(0)
	for i, r := range line {
		if units >= at.Character {
			return start + i
		}
		units += uint32(utf16.RuneLen(r))
	}
	return start + len(line)
}

func (t *text) position(offset int) protocol.Position {
	line := t.lineAt(offset)
	at := protocol.Position{Line: uint32(line)}
	for _, r := range t.content[t.starts[line]:offset] {
		at.Character += uint32(utf16.RuneLen(r))
	}
	return at
}

func (t *text) between(start, end int) protocol.Range {
	return protocol.Range{Start: t.position(start), End: t.position(end)}
}

// editsTo returns the edits, of whole lines, that turn the text into after.
func (t *text) editsTo(after string) []protocol.TextEdit {
	var edits []protocol.TextEdit
	for _, edit := range udiff.Lines(t.content, after) {
		edits = append(edits, protocol.TextEdit{Range: t.between(edit.Start, edit.End), NewText: edit.New})
	}
	return edits
}

// shift says where the lines of one version of a file are in a later one.
type shift struct {
	from, to *text
	edits    []udiff.Edit
}

func newShift(from, to *text) shift {
	if from.content == to.content {
		return shift{from: from, to: to}
	}
	return shift{from, to, udiff.Lines(from.content, to.content)}
}

// move returns the place in the later text, or false if its line is gone. A line that was rewritten keeps its places.
func (s shift) move(at source.Pos) (source.Pos, bool) {
	moved := at
	for _, edit := range s.edits {
		first, removed, added := s.from.lineAt(edit.Start)+1, countLines(s.from.content[edit.Start:edit.End]), countLines(edit.New)
		switch {
		case at.Line < first:
			return moved, true
		case at.Line < first+removed:
			return moved, at.Line-first < added
		}
		moved.Line += added - removed
	}
	return moved, true
}

func countLines(content string) (count int) {
	for range strings.Lines(content) {
		count++
	}
	return count
}
