package oracle_test

import (
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/internal/wire"
)

// inputs drive each handler down every path: a context can end in three ways.
var inputs = []string{"cancel", "cause", "deadline"}

// TestReturns loads the served packages once. Each is then joined as a module of its own.
func TestReturns(t *testing.T) {
	t.Parallel()
	root, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	loaded := linttest.Load(t, root, "./served/...")
	for tree, test := range map[string]func(*testing.T, linttest.Linked){
		"grpcreturns": testGRPC,
		"intercepted": testInterceptors,
		"connectv1":   testConnectV1,
		"connectv2":   testConnectV2,
	} {
		t.Run(tree, func(t *testing.T) {
			test(t, loaded.Link(t, filepath.Join(root, "served", tree), analyzers.Settings{}))
		})
	}
}

// A comparison checks a contract against the codes that a client received.
type comparison func(*testing.T, api.Contract, wire.Received)

// exceptions lists the kinds whose contract need not be exact.
type exceptions map[string]comparison

func (e exceptions) of(kind string) comparison {
	if compare, ok := e[kind]; ok {
		return compare
	}
	return wire.Exactly
}

// passedThrough is for an upstream's code, which the contract must name and not guess.
func passedThrough(t *testing.T, contract api.Contract, received wire.Received) {
	t.Helper()
	if !slices.Equal(received, wire.Received{catalog.NotFound}) || len(contract.Codes) > 0 || !contract.Followed() ||
		!slices.Equal(contract.PassesOn, []string{shopv1.Shop_GetOrder_FullMethodName}) {
		t.Errorf("%s: received %v, predicted %v (%s), want the upstream's code alone", contract.Handler, received, linttest.Codes(contract), contract.Reason())
	}
}

// byProtocol is for a code that the Connect and gRPC protocols deliver differently: either answer is right.
func byProtocol(t *testing.T, contract api.Contract, received wire.Received) {
	t.Helper()
	predicted := linttest.Codes(contract)
	if len(predicted) == 0 || !contract.Complete() {
		t.Errorf("%s: received %v, predicted %v (%s)", contract.Handler, received, predicted, contract.Reason())
	}
	for _, code := range predicted {
		if !slices.Contains(received, code) {
			t.Errorf("%s: received %v, predicted %v", contract.Handler, received, code)
		}
	}
}

func nameOf[T any](kind T) string { return reflect.TypeOf(kind).Elem().Name() }
