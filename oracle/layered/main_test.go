package main

import (
	"context"
	"path/filepath"
	"testing"

	"google.golang.org/grpc/metadata"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/internal/wire"
)

// TestContractsAreExact drives each method into each of its failures, and into success.
func TestContractsAreExact(t *testing.T) {
	t.Parallel()
	client := wire.Dial(t, newServer())
	received := map[string]*wire.Received{"CreateOrder": {}, "GetOrder": {}, "ListOrders": {}, "DeleteOrder": {}, "WatchOrders": {}}
	anonymous, signedIn := t.Context(), metadata.AppendToOutgoingContext(t.Context(), "user", "tester")
	for _, ctx := range []context.Context{anonymous, signedIn} {
		for _, order := range []*shopv1.Order{{Id: "sound"}, {Id: "sound"}, {Id: "damaged", State: shopv1.State_STATE_FAILED}, {Id: "third"}} {
			_, err := client.CreateOrder(ctx, &shopv1.CreateOrderRequest{Order: order})
			received["CreateOrder"].AddGRPC(err)
		}
		for _, id := range []string{"", "absent", "damaged", "sound"} {
			_, err := client.GetOrder(ctx, &shopv1.GetOrderRequest{Id: id})
			received["GetOrder"].AddGRPC(err)
			received["WatchOrders"].AddGRPC(wire.Watch(ctx, client, id))
		}
		for _, token := range []string{"first", "1"} {
			_, err := client.ListOrders(ctx, &shopv1.ListOrdersRequest{PageToken: token})
			received["ListOrders"].AddGRPC(err)
		}
		for _, req := range []*shopv1.DeleteOrderRequest{{Id: "absent"}, {Id: "sound", Etag: "stale"}, {Id: "sound"}} {
			_, err := client.DeleteOrder(ctx, req)
			received["DeleteOrder"].AddGRPC(err)
		}
	}

	dir, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	linked := linttest.Load(t, dir, "./...").Link(t, dir, analyzers.Settings{})
	for method, sent := range received {
		t.Run(method, func(t *testing.T) { wire.Exactly(t, linked.Contract(t, "Server."+method), *sent) })
	}
}
