package flow_test

import (
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

func plain(ids ...string) flow.Origin { return flow.Origin{Kind: flow.Plain, IDs: ids} }

func status(code catalog.Code) flow.Origin {
	return flow.Origin{Kind: flow.Status, Family: rpc.GRPC, Code: code}
}

func TestRefine(t *testing.T) {
	t.Parallel()
	set := flow.Set{{}, plain("A"), plain("B").With(flow.Wrapped), status(catalog.NotFound)}
	for _, c := range []struct {
		test flow.Test
		want string
	}{
		{isNil(), "{nil}"},
		{isNil().Not(), "{plain A, plain B, NotFound}"},
		{is("B"), "{plain B}"},
		{is("B").Not(), "{nil, plain A, NotFound}"},
		{flow.Test{Op: flow.Equal, Holds: true, Key: "A"}, "{plain A}"},
		{flow.Test{Op: flow.Equal, Holds: true, Key: "B"}, "{}"},
		{flow.Test{Op: flow.HasStatus, Holds: true, Family: rpc.GRPC}, "{NotFound}"},
		{flow.Test{Op: flow.CodeIs, Holds: true, Family: rpc.GRPC, Code: catalog.Unknown}, "{plain A, plain B}"},
	} {
		check(t, flow.Path{c.test}.String(), set.Refine(flow.Only(c.test)), c.want)
	}
	check(t, "no path", set.Refine(nil), "{}")

	tested := flow.Unknown("a callback").Refine(flow.Only(is("A")))
	check(t, "an opaque origin remembers its answer", tested, "{opaque[is A]}")
	check(t, "and cannot give the other", tested.Refine(flow.Only(is("A").Not())), "{}")
}

func TestBind(t *testing.T) {
	t.Parallel()
	mapped := status(catalog.NotFound).With(flow.Conditional)
	mapped.From = flow.Set{{Kind: flow.Param, Tests: flow.Path{is("A")}}}
	mapper := flow.Set{mapped, {Kind: flow.Param, Tests: flow.Path{is("A").Not()}}}
	call := func(arg ...flow.Origin) flow.Set { return mapper.Bind(flow.BindArgs([]flow.Arg{{Errors: arg}})) }

	check(t, "a listed error", call(plain("A")), "{NotFound from {plain A}}")
	check(t, "another error", call(plain("B")), "{plain B}")
	check(t, "either", call(plain("A"), plain("B")), "{NotFound from {plain A}, plain B}")
	check(t, "no argument", mapper[1:].Bind(flow.BindArgs(nil)), "{opaque[!is A]}")
	check(t, "the mapper afterwards", mapper, "{NotFound from {param0[is A]}, param0[!is A]}")
}

func TestBindTellsAGuardWhatItRead(t *testing.T) {
	t.Parallel()
	helper := flow.Set{{Kind: flow.Plain, Guard: &flow.Guard{Form: flow.Check, Reads: flow.Reads{Params: 1 << 1}}}}
	own, request := flow.Arg{Reads: flow.Reads{Sources: flow.Other}}, flow.Arg{Reads: flow.Reads{Sources: flow.Request}}
	if reads := helper.Bind(flow.BindArgs([]flow.Arg{own, request}))[0].Why().Reads; reads != request.Reads {
		t.Errorf("given the request, it reads %+v", reads)
	}
	if reads := helper.Bind(flow.BindArgs([]flow.Arg{request, own}))[0].Why().Reads; reads != own.Reads {
		t.Errorf("given the server's value, it reads %+v", reads)
	}
}

func TestCompactMerges(t *testing.T) {
	t.Parallel()
	check(t, "repeats", flow.Set{plain("B"), plain("A"), plain("B")}.Compact(), "{plain B, plain A}")

	var calls flow.Set
	for i := range 100 {
		calls = append(calls, flow.Origin{Kind: flow.Plain, Name: "call" + strconv.Itoa(i)})
	}
	check(t, "a few calls stay apart", slices.Clone(calls[:2]).Compact(), "{plain, plain}")
	if got := calls.Compact(); len(got) != 1 || got[0].Kind != flow.Plain || !got[0].Has(flow.Merged) {
		t.Errorf("many calls give %s, want one merged plain origin", got)
	}
}

func TestCompactWidensPastItsCap(t *testing.T) {
	t.Parallel()
	const limit = 64
	var sentinels flow.Set
	for i := range 2 * limit {
		sentinels = append(sentinels, plain("Err"+strconv.Itoa(i)))
	}
	if got := slices.Clone(sentinels[:limit]).Compact(); !reflect.DeepEqual(got, sentinels[:limit]) {
		t.Errorf("a set at the cap became %s", got)
	}
	got := slices.Clone(sentinels).Compact()
	if len(got) != limit || !reflect.DeepEqual(got[:limit-1], sentinels[:limit-1]) || got[limit-1].Kind != flow.Opaque {
		t.Errorf("got %s, want the first origins in their order, then an opaque one", got)
	}
	if again := slices.Clone(got).Compact(); !reflect.DeepEqual(again, got) {
		t.Errorf("compacting again gives %s, want %s", again, got)
	}
}

func TestJoin(t *testing.T) {
	t.Parallel()
	missing, aborted := status(catalog.NotFound), status(catalog.Aborted)
	for _, c := range []struct {
		name  string
		parts []flow.Set
		want  string
	}{
		{"a status wins", []flow.Set{{plain()}, {missing}}, "{NotFound}"},
		{"a sentinel lends its identity", []flow.Set{{plain("A")}, {missing}}, "{NotFound A}"},
		{"the first status wins", []flow.Set{{missing}, {aborted}}, "{NotFound}"},
		{"unless it may be nil", []flow.Set{{{}, missing}, {aborted}}, "{NotFound, Aborted}"},
		{"a plain error is left without it", []flow.Set{{{}, missing}, {plain()}}, "{NotFound, plain}"},
		{"an opaque part may have a status", []flow.Set{{plain()}, flow.Unknown("a callback").Failures()}, "{opaque[!nil]}"},
	} {
		got := flow.Join(c.parts)
		check(t, c.name, got, c.want)
		if !got.All(func(o flow.Origin) bool { return o.Has(flow.Wrapped) }) {
			t.Errorf("%s: not all of %s is wrapped", c.name, got)
		}
	}
}
