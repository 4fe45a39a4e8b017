package lsp_test

import (
	"strings"
	"testing"
)

func TestHoverOverAHandler(t *testing.T) {
	e := started(t)
	e.open(handlers)
	got := e.hover(handlers, ") GetOr")
	for _, want := range []string{"/shop.v1.Shop/GetOrder", "- `NotFound`", "store.go:14", "- `Internal`"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
	e.replace(handlers, "codes.Internal", "codes.InvalidArgument")
	if got := e.hover(handlers, ") GetOr"); !strings.Contains(got, "- `InvalidArgument`") || strings.Contains(got, "- `Internal`") || strings.Contains(got, "perhaps") {
		t.Errorf("after an edit, got\n%s", got)
	}
	e.replace(handlers, "codes.InvalidArgument", "codes.Code(len(req.String()))")
	if got := e.hover(handlers, ") GetOr"); !strings.Contains(got, "perhaps others") {
		t.Errorf("a computed code is not owned up to in\n%s", got)
	}
	for _, elsewhere := range []string{"type Ser", "store.Fi", "req.GetI", "package"} {
		if got := e.hover(handlers, elsewhere); got != "" {
			t.Errorf("at %q, got\n%s", elsewhere, got)
		}
	}
}

func TestHoverOverAClientsCall(t *testing.T) {
	const calls = "client/client.go"
	e := started(t)
	e.open(handlers)
	e.open(calls)
	want := e.hover(handlers, ") GetOr")
	for _, receiver := range []string{"param", "local", "(conn)", "a.remote", " e", " n", "all.Shop", "all.ShopClient()"} {
		if got := e.hover(calls, receiver+".GetOr"); got != want || got == "" {
			t.Errorf("over the call on %q, got\n%s\nwant\n%s", receiver, got, want)
		}
	}
	for _, receiver := range []string{"a.shop", "all.Archive", "relay{}.shop"} {
		if got := e.hover(calls, receiver+".GetOr"); got != "" {
			t.Errorf("%s is no client, but got\n%s", receiver, got)
		}
	}
}
