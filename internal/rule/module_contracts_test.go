package rule_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

func checkContract(t *testing.T, contract api.Contract, complete bool, want ...catalog.Code) {
	t.Helper()
	if got := linttest.Codes(contract); !slices.Equal(got, want) {
		t.Errorf("%s sends %v, want %v", contract.Handler, got, want)
	}
	if complete != contract.Complete() {
		t.Errorf("%s has the gaps %q, want complete = %t", contract.Handler, contract.Reason(), complete)
	}
}

// testWiring follows one sentinel through each way of installing interceptors.
func (f fixtures) testWiring(t *testing.T) {
	linked := f.link(t, "wiring")
	for _, test := range []struct {
		server        string
		unary, stream catalog.Code
	}{
		{"Bare", catalog.Unknown, catalog.Unknown},
		{"Logged", catalog.Unknown, catalog.Unknown},
		{"Direct", catalog.NotFound, catalog.Unknown},
		{"StreamOnly", catalog.Unknown, catalog.NotFound},
		{"MapInside", catalog.NotFound, catalog.Unknown},
		{"MapOutside", catalog.Internal, catalog.Unknown},
		{"TwoChains", catalog.NotFound, catalog.Unknown},
		{"SingleOutermost", catalog.Internal, catalog.Unknown},
		{"OptionSlice", catalog.NotFound, catalog.NotFound},
		{"InterceptorSlice", catalog.NotFound, catalog.Unknown},
		{"OptionsHelper", catalog.NotFound, catalog.NotFound},
		{"ServerHelper", catalog.NotFound, catalog.Unknown},
		{"Constructed", catalog.NotFound, catalog.Unknown},
		{"MethodValue", catalog.NotFound, catalog.Unknown},
		{"MiddlewareChain", catalog.NotFound, catalog.Unknown},
		{"SelfRegistered", catalog.NotFound, catalog.Unknown},
	} {
		t.Run(test.server, func(t *testing.T) {
			checkContract(t, linked.Contract(t, test.server+".GetOrder"), true, test.unary)
			checkContract(t, linked.Contract(t, test.server+".WatchOrders"), true, test.stream)
		})
	}
}

func (f fixtures) testContracts(t *testing.T) {
	type sends = []catalog.Code
	for _, test := range []struct {
		name, tree, handler string
		complete            bool
		codes               sends
	}{
		{"handler and interceptor", "contracts", "Server.GetOrder", true, sends{catalog.InvalidArgument, catalog.NotFound, catalog.Unauthenticated}},
		{"interceptor alone", "contracts", "Server.ListOrders", true, sends{catalog.Unauthenticated}},
		{"opaque but replaced", "contracts", "Server.Login", true, sends{catalog.Unavailable, catalog.Unauthenticated}},
		{"downstream", "contracts", "Server.Pay", false, sends{catalog.InvalidArgument, catalog.Unauthenticated}},
		{"no implementation", "contracts", "Server.DeleteOrder", false, sends{catalog.Unauthenticated}},
		{"computed code", "contracts", "Server.CreateOrder", false, sends{catalog.Unauthenticated}},
		{"doubles do not count", "interfaces", "Server.ListOrders", true, sends{catalog.Unavailable}},
		{"two implementations", "interfaces", "Server.CreateOrder", true, sends{catalog.Unknown}},
		{"never converted", "interfaces", "Server.Pay", false, nil},
		{"doubles alone", "interfaces", "Server.Login", false, nil},
		{"outside interface", "interfaces", "Server.WatchOrders", true, sends{catalog.Unknown}},
		{"decorated", "decorator", "Mapped.GetOrder", true, sends{catalog.NotFound}},
		{"decorator's catch-all", "decorator", "Mapped.Pay", true, sends{catalog.Internal}},
		{"promoted past the decorator", "decorator", "Service.ListOrders", true, sends{catalog.Unknown}},
		{"connect v1", "connect", "MappedV1.GetOrder", true, sends{catalog.NotFound}},
		{"connect v1 stream", "connect", "MappedV1.WatchOrders", true, sends{catalog.Unknown}},
		{"connect v2", "connect", "MappedV2.GetOrder", true, sends{catalog.NotFound}},
		{"connect v2 stream", "connect", "MappedV2.WatchOrders", true, sends{catalog.NotFound}},
		{"connect v2 bare", "connect", "BareV2.GetOrder", true, sends{catalog.Unknown}},
	} {
		t.Run(test.name, func(t *testing.T) {
			checkContract(t, f.link(t, test.tree).Contract(t, test.handler), test.complete, test.codes...)
		})
	}
	for _, tree := range []string{"unknownwiring", "notranslator"} {
		t.Run(tree, func(t *testing.T) {
			if len(f.link(t, tree).Contract(t, "Server.GetOrder").Gaps) == 0 {
				t.Error("the contract is complete, though what is installed is a guess")
			}
		})
	}
}

func (f fixtures) testContractDetails(t *testing.T) {
	linked := f.link(t, "contracts")
	if got, want := linked.Contract(t, "Depot.GetParcel").Method, "/depot.golangpb.parcel_depot/get_parcel"; got != want {
		t.Errorf("the method is %q, want %q", got, want)
	}
	if pay := linked.Contract(t, "Server.Pay"); pay.Exits != 2 || pay.Resolved != 1 {
		t.Errorf("Pay has %d of %d exits resolved, want 1 of 2", pay.Resolved, pay.Exits)
	}

	get := linked.Contract(t, "Server.GetOrder")
	if want := "/shop.v1.Shop/GetOrder"; get.Method != want {
		t.Errorf("the method is %q, want %q", get.Method, want)
	}
	if want := "example.com/fixtures/src/link/contracts/api.Server.GetOrder"; get.Handler != want {
		t.Errorf("the handler is %q, want %q", get.Handler, want)
	}
	if get.Exits != 3 || get.Resolved != 3 {
		t.Errorf("GetOrder has %d of %d exits resolved, want 3 of 3", get.Resolved, get.Exits)
	}
	for _, sent := range get.Codes {
		built := false
		for _, step := range sent.Conditions {
			built = built || step.At.Valid() && strings.Contains(linttest.Lines(t, step.At.File)[step.At.Line-1], "codes."+sent.Code.String())
		}
		if !built {
			t.Errorf("%v is said to come from %v, where it is not built", sent.Code, sent.Conditions)
		}
	}
}
