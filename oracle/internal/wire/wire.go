// Package wire serves grpc in memory, and compares the codes that arrive with a contract.
package wire

import (
	"context"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/test/bufconn"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// Dial serves s until the test ends, and returns a client of it.
func Dial(t *testing.T, s *grpc.Server) shopv1.ShopClient {
	t.Helper()
	return shopv1.NewShopClient(Connect(t, s))
}

// Connect is Dial for any service.
func Connect(t *testing.T, s *grpc.Server) *grpc.ClientConn {
	t.Helper()
	listener := bufconn.Listen(1 << 16)
	go func() { _ = s.Serve(listener) }() // it ends with Stop
	t.Cleanup(s.Stop)
	conn, err := grpc.NewClient("passthrough:///bufconn",
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return listener.DialContext(ctx) }),
	)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// Watch reads a server stream to its end, and returns its error, if any.
func Watch(ctx context.Context, client shopv1.ShopClient, filter string) error {
	stream, err := client.WatchOrders(ctx, &shopv1.ListOrdersRequest{Filter: filter})
	for err == nil {
		_, err = stream.Recv()
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// Received is a set of failure codes, in numeric order.
type Received []catalog.Code

// Add records the outcome of a call. Success adds nothing.
func (r *Received) Add(code catalog.Code) {
	if i, found := slices.BinarySearch(*r, code); !found && code != catalog.OK {
		*r = slices.Insert(*r, i, code)
	}
}

// AddGRPC records the outcome of a grpc call.
func (r *Received) AddGRPC(err error) { r.Add(catalog.Code(status.Code(err))) }

// Exactly fails the test unless the contract is complete and has just the codes received.
func Exactly(t *testing.T, contract api.Contract, received Received) {
	t.Helper()
	if predicted := linttest.Codes(contract); !slices.Equal(predicted, received) || !contract.Complete() {
		t.Errorf("%s: received %v, predicted %v with the gaps %q", contract.Handler, received, predicted, contract.Reason())
	}
}

// Open returns the comparison for a kind that the analysis is known not to follow. The contract must give that reason
// and no other, and list just the codes given, each of which was received.
func Open(reason string, listed ...catalog.Code) func(*testing.T, api.Contract, Received) {
	return func(t *testing.T, contract api.Contract, received Received) {
		t.Helper()
		predicted := linttest.Codes(contract)
		if contract.Followed() || slices.ContainsFunc(contract.Gaps, func(gap api.Gap) bool { return !strings.Contains(gap.Reason, reason) }) {
			t.Errorf("%s has the gaps %q, want only %q", contract.Handler, contract.Reason(), reason)
		}
		if !slices.Equal(predicted, listed) || slices.ContainsFunc(predicted, func(code catalog.Code) bool { return !slices.Contains(received, code) }) {
			t.Errorf("%s: received %v, predicted %v, want %v", contract.Handler, received, predicted, listed)
		}
	}
}
