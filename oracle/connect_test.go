package oracle_test

import (
	"context"
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"testing"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"
	"connectrpc.com/connect/v2/connecthttp"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/internal/wire"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/served/connectv1"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/served/connectv2"
)

// serveHTTP serves over HTTP/2, which the gRPC protocol needs, until the test ends.
func serveHTTP(t *testing.T, handler http.Handler) *httptest.Server {
	t.Helper()
	server := httptest.NewUnstartedServer(handler)
	server.EnableHTTP2 = true
	server.Config.ErrorLog = log.New(io.Discard, "", 0) // one kind panics
	server.StartTLS()
	t.Cleanup(server.Close)
	return server
}

// clientsV1 returns a client for the Connect protocol and one for gRPC.
func clientsV1(t *testing.T, kind shopv1connect.ShopHandler) []shopv1connect.ShopClient {
	t.Helper()
	server := serveHTTP(t, connectv1.NewHandler(kind))
	return []shopv1connect.ShopClient{
		shopv1connect.NewShopClient(server.Client(), server.URL),
		shopv1connect.NewShopClient(server.Client(), server.URL, connect.WithGRPC()),
	}
}

func codeV1(err error) catalog.Code {
	if err == nil {
		return catalog.OK
	}
	return catalog.Code(connect.CodeOf(err))
}

func watchV1(ctx context.Context, client shopv1connect.ShopClient, filter string) error {
	stream, err := client.WatchOrders(ctx, connect.NewRequest(&shopv1.ListOrdersRequest{Filter: filter}))
	if err != nil {
		return err
	}
	stream.Receive() // no kind sends a message
	return errors.Join(stream.Err(), stream.Close())
}

func testConnectV1(t *testing.T, linked linttest.Linked) {
	inexact := exceptions{"forwarded": passedThrough, "codeZero": byProtocol, "httpNumber": byProtocol}
	for _, kind := range connectv1.Kinds(clientsV1(t, connectv1.Upstream())[0]) {
		name := nameOf(kind)
		t.Run(name, func(t *testing.T) {
			var unary, stream wire.Received
			for _, client := range clientsV1(t, kind) {
				for _, input := range inputs {
					_, err := client.GetOrder(t.Context(), connect.NewRequest(&shopv1.GetOrderRequest{Id: input}))
					unary.Add(codeV1(err))
					stream.Add(codeV1(watchV1(t.Context(), client, input)))
				}
			}
			inexact.of(name)(t, linked.Contract(t, name+".GetOrder"), unary)
			inexact.of(name)(t, linked.Contract(t, name+".WatchOrders"), stream)
		})
	}
}

// clientsV2 returns a client for the Connect protocol and one for gRPC.
func clientsV2(t *testing.T, kind shopv1connect2.ShopHandler) []shopv1connect2.ShopClient {
	t.Helper()
	server := serveHTTP(t, connectv2.NewHandler(kind))
	return []shopv1connect2.ShopClient{
		shopv1connect2.NewShopClient(connect2.NewClient(connecthttp.NewTransport(server.Client(), server.URL))),
		shopv1connect2.NewShopClient(connect2.NewClient(connecthttp.NewTransport(server.Client(), server.URL, connecthttp.WithGRPC()))),
	}
}

func codeV2(err error) catalog.Code {
	if err == nil {
		return catalog.OK
	}
	return catalog.Code(connect2.CodeOf(err))
}

func watchV2(ctx context.Context, client shopv1connect2.ShopClient, filter string) error {
	stream, err := client.WatchOrders(ctx, &shopv1.ListOrdersRequest{Filter: filter})
	if err != nil {
		return err
	}
	if _, err = stream.Receive(); errors.Is(err, io.EOF) {
		err = nil // no kind sends a message
	}
	return errors.Join(err, stream.Close())
}

func testConnectV2(t *testing.T, linked linttest.Linked) {
	inexact := exceptions{"httpNumber": byProtocol}
	for _, kind := range connectv2.Kinds(clientsV2(t, connectv2.Upstream())[0]) {
		name := nameOf(kind)
		t.Run(name, func(t *testing.T) {
			var unary, stream wire.Received
			for _, client := range clientsV2(t, kind) {
				for _, input := range inputs {
					_, err := client.GetOrder(t.Context(), &shopv1.GetOrderRequest{Id: input})
					unary.Add(codeV2(err))
					stream.Add(codeV2(watchV2(t.Context(), client, input)))
				}
			}
			inexact.of(name)(t, linked.Contract(t, name+".GetOrder"), unary)
			inexact.of(name)(t, linked.Contract(t, name+".WatchOrders"), stream)
		})
	}
}
