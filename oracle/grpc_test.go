package oracle_test

import (
	"path/filepath"
	"testing"

	"google.golang.org/grpc"

	"example.com/fixtures/src/link/wiring"
	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/internal/wire"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/served/grpcreturns"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/served/intercepted"
)

// checkGRPC calls the unary and the streaming handler of a type.
func checkGRPC(t *testing.T, linked linttest.Linked, name string, server *grpc.Server, compare comparison) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		client := wire.Dial(t, server)
		var unary, stream wire.Received
		for _, input := range inputs {
			_, err := client.GetOrder(t.Context(), &shopv1.GetOrderRequest{Id: input})
			unary.AddGRPC(err)
			stream.AddGRPC(wire.Watch(t.Context(), client, input))
		}
		compare(t, linked.Contract(t, name+".GetOrder"), unary)
		compare(t, linked.Contract(t, name+".WatchOrders"), stream)
	})
}

func testGRPC(t *testing.T, linked linttest.Linked) {
	inexact := exceptions{
		"forwarded":    passedThrough,
		"contextCause": wire.Open("the cause of a context", catalog.Canceled, catalog.DeadlineExceeded),
		// What grpc makes of an error whose status is OK depends on its version, and on whether the call streams.
		"ownTypeOKStatus": wire.Open("could not tell the code of"),
	}
	upstream := wire.Dial(t, grpcreturns.NewServer(grpcreturns.Upstream()))
	for _, kind := range grpcreturns.Kinds(upstream) {
		checkGRPC(t, linked, nameOf(kind), grpcreturns.NewServer(kind), inexact.of(nameOf(kind)))
	}
	t.Run("returnedEOF", func(t *testing.T) {
		stream, err := wire.Dial(t, grpcreturns.NewServer(grpcreturns.ReturnsEOF())).ImportOrders(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var received wire.Received
		_, err = stream.CloseAndRecv()
		received.AddGRPC(err)
		wire.Exactly(t, linked.Contract(t, "returnedEOF.ImportOrders"), received)
	})
}

func testInterceptors(t *testing.T, linked linttest.Linked) {
	for name, server := range intercepted.Servers() {
		checkGRPC(t, linked, name, server, wire.Exactly)
	}
}

// TestWiring serves the link step's own fixture, so that grpc itself settles the order of interceptors.
func TestWiring(t *testing.T) {
	t.Parallel()
	module, err := filepath.Abs(filepath.Join("..", "testdata"))
	if err != nil {
		t.Fatal(err)
	}
	loaded := linttest.Load(t, module, "./src/link/wiring/...", "./src/shopv1", "./src/support/orderdb")
	linked := loaded.Link(t, filepath.Join(module, "src", "link", "wiring"), analyzers.Settings{})
	for name, newServer := range map[string]func() *grpc.Server{
		"Bare":             wiring.Bare,
		"Logged":           wiring.Logged,
		"Direct":           wiring.Direct,
		"StreamOnly":       wiring.StreamOnly,
		"MapInside":        wiring.MapInside,
		"MapOutside":       wiring.MapOutside,
		"TwoChains":        wiring.TwoChains,
		"SingleOutermost":  wiring.SingleOutermost,
		"OptionSlice":      wiring.OptionSlice,
		"InterceptorSlice": wiring.InterceptorSlice,
		"OptionsHelper":    wiring.OptionsHelper,
		"ServerHelper":     wiring.ServerHelper,
		"Constructed":      wiring.Constructed,
		"MethodValue":      wiring.MethodValue,
		"MiddlewareChain":  wiring.MiddlewareChain,
		"SelfRegistered":   wiring.SelfRegistered,
	} {
		checkGRPC(t, linked, name, newServer(), wire.Exactly)
	}
}
