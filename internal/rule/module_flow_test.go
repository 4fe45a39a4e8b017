package rule_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// testRoundabout follows errors and interceptors that go through hooks, libraries, loops and tables.
func (f fixtures) testRoundabout(t *testing.T) {
	type sends = []catalog.Code
	for _, test := range []struct {
		name, tree, handler string
		complete            bool
		codes               sends
	}{
		{"unused option", "unusedhooks", "server.GetOrder", true, nil},
		{"unused setter", "unusedhooks", "server.Pay", true, nil},
		{"used option", "usedhooks", "server.GetOrder", true, sends{catalog.Aborted}},
		{"used setter", "usedhooks", "server.Pay", true, sends{catalog.Aborted}},
		{"option that a plugin may use", "pluginhooks", "server.GetOrder", false, nil},
		{"setter that a plugin may use", "pluginhooks", "server.Pay", false, nil},

		{"copy from an own reader", "relayed", "copies.GetOrder", true, sends{catalog.Aborted, catalog.Internal}},
		{"copy from a library's reader", "relayed", "copies.ListOrders", true, sends{catalog.Internal}},
		{"pipe closed with an error", "relayed", "copies.Pay", true, sends{catalog.Internal, catalog.Unavailable}},
		{"another pipe", "relayed", "copies.Login", true, sends{catalog.Internal}},
		{"tasks started in a loop", "relayed", "groups.CreateOrder", true, sends{catalog.Aborted}},
		{"group in a field", "relayed", "groups.Pay", true, sends{catalog.Unavailable}},
		{"group in another field", "relayed", "groups.Login", true, nil},
		{"interface from a generic function", "relayed", "generic.GetOrder", true, sends{catalog.Aborted}},

		{"request that validates itself", "selfvalidating", "server.ListOrders", true, sends{catalog.InvalidArgument}},
		{"loop that counts down", "assembled", "mapperInside.GetOrder", true, sends{catalog.Aborted}},
		{"the same in the other order", "assembled", "mapperOutside.GetOrder", true, sends{catalog.NotFound}},
		{"sure mapper among optional links", "assembled", "sureMapper.GetOrder", true, sends{catalog.NotFound}},
		{"optional mapper among them", "assembled", "optionalMapper.GetOrder", true, sends{catalog.Unknown, catalog.NotFound}},
		{"handed on by a registry", "assembled", "collected.GetOrder", true, sends{catalog.NotFound}},
		{"beside the registry", "assembled", "beside.GetOrder", true, sends{catalog.Unknown}},
		{"table by procedure", "assembled", "tabled.GetOrder", true, sends{catalog.Aborted}},
		{"another row of it", "assembled", "tabled.Pay", true, sends{catalog.Unavailable}},
		{"no row of it", "assembled", "tabled.Login", true, nil},

		{"recovered error passed on", "panicking", "passed.Pay", true, sends{catalog.Aborted}},
		{"recovered error replaced", "panicking", "replaced.Pay", true, sends{catalog.Internal}},
		{"both dials recode", "redialled", "both.Pay", true, sends{catalog.Aborted}},
		{"one dial recodes", "redialled", "one.Pay", false, sends{catalog.Aborted}},
		{"mapper among default options", "defaultoptions", "mapped.GetOrder", true, sends{catalog.NotFound}},
		{"default options without it", "defaultoptions", "bare.GetOrder", true, sends{catalog.Unknown}},
		{"map of services behind a mapper", "servicemap", "mapped.GetOrder", true, sends{catalog.NotFound}},
		{"map of services without it", "servicemap", "bare.GetOrder", true, sends{catalog.Unknown}},
		{"not modified", "notmodified", "cached.GetOrder", true, nil},
		{"refusal in its place", "notmodified", "refused.GetOrder", true, sends{catalog.Aborted}},
		{"error of decoding a detail", "detailvalue", "decoded.GetOrder", true, sends{catalog.Unknown, catalog.Aborted}},
		{"error of an unseen function in its place", "detailvalue", "inspected.GetOrder", false, sends{catalog.Aborted}},
	} {
		t.Run(test.name, func(t *testing.T) {
			checkContract(t, f.link(t, test.tree).Contract(t, test.handler), test.complete, test.codes...)
		})
	}
}
