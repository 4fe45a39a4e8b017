package lsp_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lsp"
)

// The error codes of JSON-RPC and of the protocol.
const (
	parseError     = -32700
	invalidRequest = -32600
	methodNotFound = -32601
	invalidParams  = -32602
	notInitialized = -32002
)

func TestLifecycle(t *testing.T) {
	e := newEditor(t)
	e.notify("textDocument/didSave", object{})
	e.ask("textDocument/hover", object{})
	e.wantRefusal("a request before initialize", notInitialized)
	e.initialize(object{})
	e.notify("initialized", object{})
	e.ask("initialize", object{"capabilities": object{}})
	e.wantRefusal("a second initialize", invalidRequest)
	e.call("shutdown", nil, new(any))
	e.ask("textDocument/hover", object{})
	e.wantRefusal("a request after shutdown", invalidRequest)
	e.notify("exit", nil)
	e.must(<-e.ended)
}

func TestEndsWithoutShutdown(t *testing.T) {
	e := started(t)
	e.notify("exit", nil)
	if err := <-e.ended; !errors.Is(err, lsp.ErrNoShutdown) {
		t.Errorf("after exit, got %v", err)
	}
	e = started(t)
	e.must(e.out.Close())
	e.must(<-e.ended)
}

func TestSurvivesBadMessages(t *testing.T) {
	e := started(t)
	e.open(handlers)
	for body, code := range map[string]int{
		"":                         parseError,
		`{"jsonrpc": `:             parseError,
		"\xff\x00":                 parseError,
		strings.Repeat("[", 1<<20): parseError,
		`42`:                       invalidRequest,
		`[]`:                       invalidRequest,
		`{"jsonrpc": "2.0"}`:       invalidRequest,
		`{"jsonrpc": "2.0", "id": {}, "method": 1}`:                                              invalidRequest,
		`{"jsonrpc": "2.0", "id": "x", "method": "textDocument/rename"}`:                         methodNotFound,
		`{"jsonrpc": "2.0", "id": "x", "method": "textDocument/hover"}`:                          invalidParams,
		`{"jsonrpc": "2.0", "id": 0, "method": "textDocument/hover", "params": {"position": 1}}`: invalidParams,
	} {
		e.sendBody(body)
		e.wantRefusal(body, code)
	}

	for _, garbage := range []string{"hello\r\n\r\n", "Content-Length: many\r\n\r\n{}", "Content-Length: 99999999999999999999\r\n\r\n{}"} {
		_, err := io.WriteString(e.out, garbage)
		e.must(err)
		e.hover(handlers, "package")
	}
	_, err := io.WriteString(e.out, "Content-Length: 2\r\n\r\n{\"longer\": true}")
	e.must(err)
	e.wantRefusal("a body that is longer than its header says", parseError)

	far := position{1 << 30, 1 << 30}
	e.send(object{"id": 12345, "result": "to no request"})
	e.notify("no/such/method", nil)
	e.notify("$/cancelRequest", object{"id": true})
	e.notify("textDocument/didOpen", object{})
	e.notify("textDocument/didOpen", object{"textDocument": 7})
	e.notify("textDocument/didOpen", object{"textDocument": object{"uri": "untitled:one", "languageId": "go", "version": 1, "text": "package x"}})
	e.notify("textDocument/didChange", object{"textDocument": e.document(storeFile), "contentChanges": []object{{"text": ""}}})
	e.notify("textDocument/didChange", object{"textDocument": e.document(handlers), "contentChanges": []object{{"text": "", "range": span{Start: far}}}})
	e.notify("textDocument/didClose", object{"textDocument": e.document("never/opened.go")})
	e.call("textDocument/hover", object{"textDocument": e.document(handlers), "position": far}, new(any))
	e.actions("never/opened.go", span{far, far})
	for _, want := range []string{"is not open", "ends before it starts"} {
		if !strings.Contains(e.said("window/logMessage"), want) {
			t.Errorf("the log lacks %q:\n%s", want, e.said(""))
		}
	}

	original := e.text(handlers)
	e.replace(handlers, original, "")
	e.call("textDocument/hover", object{"textDocument": e.document(handlers), "position": position{}}, new(any))
	e.replace(handlers, "", original, "%v", "%w")
	e.want(handlers, "internaluse")
}

func TestChangesToRanges(t *testing.T) {
	e := started(t)
	e.open(handlers)
	code := span{e.after(handlers, "status.Error(codes."), e.after(handlers, "codes.Internal")}
	e.versions[handlers]++
	e.notify("textDocument/didChange", object{"textDocument": e.document(handlers), "contentChanges": []object{{"range": code, "text": "InvalidArgument"}}})
	e.await(handlers)
	e.want(handlers, "lostcode")
}
