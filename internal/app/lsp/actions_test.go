package lsp_test

import (
	"strings"
	"testing"
)

func (e *editor) actionsAtFirst(name string, only ...string) []action {
	e.Helper()
	start := e.shown[e.uri(name)].Diagnostics[0].Range.Start
	return e.actions(name, span{start, start}, only...)
}

func TestFix(t *testing.T) {
	e := started(t)
	e.open(handlers)
	e.replace(handlers, "type Server", "// Unsaved lines\n// move the rest.\ntype Server")
	actions := e.actionsAtFirst(handlers)
	if len(actions) != 2 || !actions[0].IsPreferred || actions[0].Kind != "quickfix" {
		t.Fatalf("got %+v", actions)
	}
	e.apply(handlers, actions[0].Edit.Changes[e.uri(handlers)])
	e.want(handlers, "lostcode")
	if text := e.text(handlers); !strings.Contains(text, "é😀 */ return nil, status.Error(codes.InvalidArgument, ") || !strings.Contains(text, "// Unsaved") {
		t.Errorf("the buffer is now\n%s", text)
	}

	if actions := e.actions(handlers, span{}); len(actions) > 0 {
		t.Errorf("away from any finding, got %+v", actions)
	}
	if actions := e.actionsAtFirst(handlers, "source.organizeImports"); len(actions) > 0 {
		t.Errorf("asked for another kind, and got %+v", actions)
	}
}

func TestFixAllDoesWhatTheCommandDoes(t *testing.T) {
	e := newEditor(t)
	e.write(handlers, strings.ReplaceAll(e.text(handlers), "\n", "\r\n"))
	e.initialize(object{"workspace": object{"workspaceEdit": object{"documentChanges": true}}})
	e.open(handlers)
	actions := e.actions(handlers, span{}, "source.fixAll")
	if len(actions) != 1 || len(actions[0].Edit.DocumentChanges) != 1 {
		t.Fatalf("got %+v", actions)
	}
	change := actions[0].Edit.DocumentChanges[0]
	if change.TextDocument.URI != e.uri(handlers) || change.TextDocument.Version != e.versions[handlers] {
		t.Errorf("the edit is for %+v", change.TextDocument)
	}
	e.apply(handlers, change.Edits)
	inEditor := e.text(handlers)
	e.close(handlers)
	e.command("-fix")
	if onDisk := e.text(handlers); inEditor != onDisk || !strings.Contains(onDisk, "InvalidArgument") {
		t.Errorf("the action made\n%s\nand -fix\n%s", inEditor, onDisk)
	}
}

func TestNoFixForTextThatWasNotAnalysed(t *testing.T) {
	e := started(t)
	e.open(handlers)
	e.replace(handlers, "type Server", "var _ = missing\n\ntype Server")
	if actions := e.actionsAtFirst(handlers); len(actions) != 1 || !strings.HasPrefix(actions[0].Title, "Ignore") {
		t.Errorf("got %+v", actions)
	}
}

func TestIgnore(t *testing.T) {
	const config = "package client\r\n\r\nimport \"google.golang.org/grpc\"\r\n\r\nfunc option() grpc.DialOption {\r\n" +
		"\treturn grpc.WithDefaultServiceConfig(`{\"methodConfig\": [{\"name\": [{}], \"retryPolicy\": {\r\n" +
		"\t\t\"maxAttempts\": 3, \"initialBackoff\": \"1s\", \"maxBackoff\": \"5s\", \"backoffMultiplier\": 2,\r\n" +
		"\t\t\"retryableStatusCodes\": [\"UNAVAILABLE\", \"INTERNAL\"]}}]}`)\r\n}\r\n"
	e := started(t)
	for _, test := range []struct{ name, text, left, start, end string }{
		{handlers, e.text(handlers), "lostcode", "\n\t\t//grpcstatuslint:ignore internaluse/", "reason\n\t\t/* é"},
		{"client/config.go", config, "", "\r\n\t//grpcstatuslint:ignore retryable/", "reason\r\n\treturn"},
	} {
		e.openWith(test.name, test.text)
		actions := e.actionsAtFirst(test.name, "quickfix")
		e.apply(test.name, actions[len(actions)-1].Edit.Changes[e.uri(test.name)])
		e.want(test.name, test.left)
		if text := e.text(test.name); !strings.Contains(text, test.start) || !strings.Contains(text, test.end) {
			t.Errorf("the buffer is now %q", text)
		}
	}
}
