package cause_test

import (
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest/snippet"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

const declarations = `
type request struct{ Id, Password, StagingTargetPath string; Size int }
type server struct{ rows map[string]int; open bool }
var errNotFound, errFrozen = errors.New("gone"), errors.New("frozen")
func fail(message string) error { return status.Error(codes.Internal, message) }
func need(id string) error { if id == "" { return errors.New("blank") }; return nil }
func (s *server) find(id string) error { if _, ok := s.rows[id]; !ok { return errNotFound }; return nil }
func (s *server) thaw(id string) error { if s.rows[id] < 0 { return errFrozen }; return nil }
func (s *server) handle(ctx context.Context, req *request) error {
`

// failures returns those of a handler with this body, which serves an RPC such as shop.v1.Shop/GetOrder.
func failures(t *testing.T, method, body string) (found []*cause.Failure) {
	t.Helper()
	pkg := snippet.Package(t, declarations+body+"\nreturn nil }")
	handler := snippet.Func(t, pkg, "server.handle")
	service, name, _ := strings.Cut(method, "/")
	handler.Serves = []ir.Served{{Service: service, Family: rpc.GRPC, Method: rpc.Method{Name: name, GoName: name}}}
	finder := cause.NewFinder(solve.New(snippet.View(pkg)))
	for _, failure := range finder.Returns(handler) {
		found = append(found, finder.All(failure.Origins())...)
	}
	if len(found) == 0 {
		t.Fatalf("nothing fails in %s", body)
	}
	return found
}

func TestWhy(t *testing.T) {
	for name, test := range map[string]struct{ serves, body, want string }{
		"a guard on the request":      {"Pay", `if req.Id == "" { return fail("no") }`, "a request with no id"},
		"the same in a helper":        {"Pay", `if err := need(req.Id); err != nil { return fail("no") }`, "a request that need rejects"},
		"a guard on the server":       {"Pay", `if !s.open { return fail("invalid state") }`, "a failure"},
		"a missed lookup":             {"GetOrder", `if _, ok := s.rows[req.Id]; !ok { return fail("no") }`, "a missing entity"},
		"one by the server's own key": {"GetOrder", `if _, ok := s.rows["seed"]; !ok { return fail("seed not found") }`, "a failure"},
		"one by a secret":             {"Join", `if err := s.find(req.Password); err != nil { return err }`, "missing or bad credentials (p.errNotFound)"},
		"a lookup that hits":          {"CreateOrder", `if _, ok := s.rows[req.Id]; ok { return fail("no") }`, "a duplicate"},
		"a sentinel":                  {"Pay", `if errors.Is(s.find(req.Id), errNotFound) { return fail("no") }`, "a missing entity (p.errNotFound)"},
		"the call's context":          {"Pay", `if err := ctx.Err(); err != nil { return fail("no") }`, "the end of the call's context"},
		"the server's own file":       {"Pay", `if _, err := os.ReadFile("/etc/prices"); err != nil { return fail("no") }`, "the server's own failure (os.ReadFile)"},
		"a switched-off feature":      {"Pay", `if !s.open { return fail("refunds are disabled") }`, "a feature that is switched off"},
		"another's entity":            {"Pay", `if s.rows[req.Id] != ctx.Value(0) { return fail("you are not the owner") }`, "a caller who lacks the right (not the owner)"},
		"a message that admits a bug": {"GetOrder", `if _, ok := s.rows[req.Id]; !ok { return fail("bug: not found") }`, "a failure"},
	} {
		if got := failures(t, "shop.v1.Shop/"+test.serves, test.body)[0].Why(test.serves).String(); got != test.want {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestCSI(t *testing.T) {
	for _, test := range []struct {
		method, condition, message string
		want                       catalog.Code
	}{
		{"NodeStageVolume", `s.rows[req.Id] > 0`, "an operation on the volume already exists", catalog.Aborted},
		{"ListSnapshots", `len(req.Id) > 9`, "bad token", catalog.Aborted},
		{"CreateVolume", `req.Size > 9`, "the size is too large", catalog.OutOfRange},
		{"NodePublishVolume", `req.StagingTargetPath == ""`, "no", catalog.FailedPrecondition},
		{"NodePublishVolume", `req.Id == ""`, "no", catalog.InvalidArgument},
		{"NodeStageVolume", `s.rows[req.Id] == 0`, "ControllerPublishVolume must be called on it", catalog.FailedPrecondition},
		{"ControllerPublishVolume", `len(s.rows) > 9`, "cannot attach any more volumes", catalog.ResourceExhausted},
		{"ControllerPublishVolume", `s.rows[req.Id] > 0`, "it is attached to another node", catalog.FailedPrecondition},
		{"DeleteVolume", `s.rows[req.Id] > 0`, "it is still staged", catalog.FailedPrecondition},
		{"CreateSnapshot", `!s.open`, "not enough space", catalog.ResourceExhausted},
	} {
		failure := failures(t, "csi.v1.Controller/"+test.method, "if "+test.condition+` { return fail("`+test.message+`") }`)[0]
		if got := failure.Why(test.method).Best(); got != test.want {
			t.Errorf("%s, %q: got %s, want %s", test.method, test.message, got, test.want)
		}
	}
	const absent = `if _, ok := s.rows[req.Id]; !ok { return fail("not found") }`
	if why := failures(t, "csi.v1.Controller/DeleteVolume", absent)[0].Why("DeleteVolume"); why.Kind != cause.None {
		t.Errorf("deleting an absent volume is %q, although it should succeed", why)
	}
}

func TestPrecedent(t *testing.T) {
	found := failures(t, "shop.v1.Shop/Pay", `
		if errors.Is(s.thaw(req.Id), errFrozen) { return fail("no") }
		if err := s.thaw(req.Password); err != nil { return err }`)
	mapped, unmapped := found[0], found[1]
	if why := unmapped.Why("Pay"); why.Kind != cause.None {
		t.Errorf("with no precedent the cause is %q", why)
	}
	mapped.Learn(catalog.FailedPrecondition)
	if why := unmapped.Why("Pay"); why.Best() != catalog.FailedPrecondition || why.Precedent != mapped.At.Site.Span().Start || why.Certain() {
		t.Errorf("with one the cause is %q%s", why, why.Grounds())
	}
	mapped.Learn(catalog.Aborted)
	if why := unmapped.Why("Pay"); why.Kind != cause.None {
		t.Errorf("with two that differ the cause is %q", why)
	}
}

func TestAlike(t *testing.T) {
	found := failures(t, "shop.v1.Shop/GetOrder", `
		if len(req.Id) < 9 { return fail("order not found") }
		if _, ok := s.rows[req.Id]; !ok { return fail("order not found") }
		if req.Size < 0 { return fail("other words") }`)
	cause.AdviseAlike(found, catalog.NotFound, "GetOrder")
	for _, failure := range found {
		if got, want := failure.Why("GetOrder").Accepts(catalog.NotFound), failure.Message() != "other words"; got != want {
			t.Errorf("%s accepts NotFound: %t", failure.At.Site.Span().Start.Short(), got)
		}
	}
}

func TestRuledOut(t *testing.T) {
	for check, want := range map[string]bool{`req.Id == ""`: true, `req.Password == ""`: false, `req.Id == "root"`: false} {
		for _, failure := range failures(t, "shop.v1.Shop/Pay", "if "+check+" { return nil }; if err := need(req.Id); err != nil { return err }") {
			if got := failure.IsRuledOut(); got != want {
				t.Errorf("after %s: ruled out is %t", check, got)
			}
		}
	}
}

func TestLibrarysGetterOfTheUser(t *testing.T) {
	all := snippet.Packages(t, `
-- dep/auth/auth.go --
package auth
import "context"
type User struct{ Role string }
func FromContext(ctx context.Context) (*User, bool) { user, ok := ctx.Value(User{}).(*User); return user, ok }
func Load(ctx context.Context) (*User, bool) { return &User{}, ctx != nil }
-- p/p.go --
package p
import ("context"; "errors"; "example.com/dep/auth")
func signedIn(ctx context.Context) error {
	if user, _ := auth.FromContext(ctx); user.Role != "clerk" { return errors.New("no") }
	return nil
}
func anyone(ctx context.Context) error {
	if user, _ := auth.Load(ctx); user.Role != "clerk" { return errors.New("no") }
	return nil
}`)
	finder := cause.NewFinder(solve.New(snippet.View(all...)))
	for name, want := range map[string]cause.Kind{"signedIn": cause.Denied, "anyone": cause.None} {
		failure := finder.All(finder.Returns(snippet.Func(t, all[1], name))[0].Origins())[0]
		if got := failure.Why("Pay"); got.Kind != want {
			t.Errorf("%s fails for %s", name, got)
		}
	}
}
