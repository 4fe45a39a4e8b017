package contract_test

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/contract"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/contractfile"
)

// handler returns a contract with a condition for each "CODE message", each on a line of its own.
// A message that starts with @ is an interceptor's.
func handler(t *testing.T, method, name string, conditions ...string) lint.Contract {
	t.Helper()
	c := api.Contract{Method: method, Handler: "example.com/" + name + ".M", At: source.Pos{File: "h.go", Line: 9}}
	for i, condition := range conditions {
		spelt, message, _ := strings.Cut(condition, " ")
		code, ok := catalog.Parse(spelt)
		if !ok {
			t.Fatalf("%s is no code", spelt)
		}
		at := slices.IndexFunc(c.Codes, func(sent api.Sent) bool { return sent.Code == code })
		if at < 0 {
			at, c.Codes = len(c.Codes), append(c.Codes, api.Sent{Code: code})
		}
		made := api.Condition{At: source.Pos{File: "a.go", Line: i + 1}, Message: message}
		if rest, ok := strings.CutPrefix(message, "@"); ok {
			made.Message, made.Interceptor = rest, "p.Auth"
		}
		c.Codes[at].Conditions = append(c.Codes[at].Conditions, made)
	}
	return lint.Contract{Contract: c, Package: name}
}

func take(contracts ...lint.Contract) contract.Snapshot { return contract.Take(".", contracts) }

func written(t *testing.T, snapshot contract.Snapshot, format string) string {
	t.Helper()
	var text strings.Builder
	if err := snapshot.Write(&text, format); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestWhen(t *testing.T) {
	type c = api.Condition
	for _, test := range []struct {
		code      catalog.Code
		condition c
		want      string
	}{
		{catalog.InvalidArgument, c{Message: "id is required", Guard: "a request with no id"}, "id is required"},
		{catalog.InvalidArgument, c{Message: "invalid name: %v"}, "invalid name"},
		{catalog.InvalidArgument, c{Message: "%w: name '%s' is over %[2]d%% (%v)."}, "name … is over …%"},
		{catalog.InvalidArgument, c{Message: "bad\n\tsize, err: %+v"}, "bad size"},
		{catalog.InvalidArgument, c{Message: "%v", Guard: "a request that uuid.Parse rejects"}, "a request that is not valid"},
		{catalog.InvalidArgument, c{Guard: "a request for which checkName fails"}, "the request is not valid"},
		{catalog.NotFound, c{SentinelText: "the order does not exist", Guard: "a missing entity"}, "the order does not exist"},
		{catalog.NotFound, c{Message: "failed to load: %v", SentinelText: "no such order"}, "no such order"},
		{catalog.NotFound, c{SentinelText: "sql: no rows in result set", Guard: "a missing entity (sql.ErrNoRows)"}, "a missing entity"},
		{catalog.Aborted, c{Sentinel: "type example.com/store.OrderLockedError"}, "order locked"},
		{catalog.Internal, c{Message: "id is required", Guard: "a request with no id"}, "id is required"},
		{catalog.Internal, c{Message: "failed to query orders_v2: %v", Guard: "a missing entity"}, "a missing entity"},
		{catalog.Internal, c{Message: "table orders_v2 is locked"}, "the server failed"},
		{catalog.Unavailable, c{Message: "dial db-3.internal", ServerFault: true}, "the server failed"},
		{catalog.Canceled, c{Message: "query orders_v2: %w"}, "the call was cancelled"},
		{catalog.DeadlineExceeded, c{Message: "the search took too long"}, "the search took too long"},
	} {
		rpcs := contract.Join([]api.Contract{{Codes: []api.Sent{{Code: test.code, Conditions: []c{test.condition}}}}})
		if got := rpcs[0].Answers[0].When(); !slices.Equal(got, []string{test.want}) {
			t.Errorf("%s %+v: got %q, want %q", test.code, test.condition, got, test.want)
		}
	}
}

func TestTextJoinsAdaptersAndInterceptors(t *testing.T) {
	relay := handler(t, "/s.S/Relay", "p.Native", "Unauthenticated @no token")
	relay.PassesOn = []string{"/t.T/Get"}
	got := written(t, take(
		handler(t, "/s.S/Get", "p.Native", "NotFound no order", "Internal disk", "Internal db", "Unauthenticated @no token"),
		handler(t, "/s.S/Get", "p.Connect", "NotFound no order", "NotFound no shop", "Internal db", "Unauthenticated @no token"),
		handler(t, "/s.S/Login", "p.Native", "Unauthenticated no token"),
		handler(t, "/s.S/Ping", "p.Native", "Unauthenticated @no token"),
		relay,
	), "text")
	const want = `/s.S/*  every method, from the interceptors
  UNAUTHENTICATED  401  do not retry  no token (except in Login)

/s.S/Get  p.Native.M (h.go:9), p.Connect.M (h.go:9)
  NOT_FOUND  404  do not retry  no order (a.go:1)
                                no shop (only from p.Connect) (a.go:2)
  INTERNAL   500  do not retry  the server failed (a.go:2 and 1 more)

/s.S/Login  p.Native.M (h.go:9)
  UNAUTHENTICATED  401  do not retry  no token (a.go:1)

/s.S/Ping  p.Native.M (h.go:9)
  no other errors

/s.S/Relay  p.Native.M (h.go:9)
  incomplete: passes on the codes of /t.T/Get
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestMarkdownEscapesSourceText(t *testing.T) {
	got := written(t, take(handler(t, "/S/M", "p.S", "NotFound x|y\x1b<b> [a](b) `c` *d* _e_")), "markdown")
	if want := "| x\\|y\\\\x1b&lt;b&gt; \\[a\\](b) \\`c\\` \\*d\\* \\_e\\_ |\n"; !strings.Contains(got, want) {
		t.Errorf("got\n%swant the cell\n%s", got, want)
	}
}

func TestNothingOfTheSourceIsPublished(t *testing.T) {
	c := handler(t, "/s.S/Get", "secretpkg.Server", "Internal secret table is locked", "NotFound no order")
	c.Gaps, c.PassesOn = []api.Gap{{Reason: "calls secretHelper"}}, []string{"secretpkg.Client.Get"}
	file, err := json.Marshal(contract.File(take(c).RPCs))
	if published := string(file) + written(t, take(c), "markdown"); err != nil || strings.Contains(published, "secret") || strings.Contains(published, "a.go") {
		t.Errorf("got %v and\n%s", err, published)
	}
}

func TestFileIgnoresOrderAndNames(t *testing.T) {
	before := take(handler(t, "/s.S/Get", "p.Server", "NotFound b", "NotFound a", "Internal x", "Internal y"))
	after := take(handler(t, "/s.S/Get", "q.Renamed", "Internal y", "Internal x", "NotFound a", "NotFound b"))
	if a, b := contract.File(before.RPCs), contract.File(after.RPCs); !reflect.DeepEqual(a, b) {
		t.Errorf("%+v became %+v", a, b)
	}
}

// changes returns each change without its method and places, with ! before those that break.
func changes(found []contract.Change) string {
	var lines []string
	for _, change := range found {
		change.From = nil
		line := strings.TrimPrefix(change.String(), "/s.S/M: ")
		if change.Breaks() {
			line = "!" + line
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

func TestSince(t *testing.T) {
	base := []string{
		"NotFound no memo", "NotFound no user", "PermissionDenied denied", "Internal failed to load", "Internal failed to save",
		"Aborted", "Aborted", "NotFound no tag", "NotFound no tag",
	}
	saved := contract.File(take(handler(t, "/s.S/M", "p.S", base...)).RPCs)
	for _, test := range []struct {
		at         int
		with, want string
	}{
		{0, "NotFound no memo: %v", ""},
		{0, "PermissionDenied no memo", `!"no memo" changed from NOT_FOUND to PERMISSION_DENIED`},
		{0, "PermissionDenied denied", `!"no memo" changed from NOT_FOUND to PERMISSION_DENIED`},
		{0, "PermissionDenied not yours", `!"no memo" changed from NOT_FOUND to PERMISSION_DENIED`},
		{0, "Internal no memo", `!"no memo" changed from NOT_FOUND to INTERNAL`},
		{3, "NotFound failed to load", `!"failed to load" changed from INTERNAL to NOT_FOUND`},
		{5, "NotFound", "!a condition changed from ABORTED to NOT_FOUND"},
		{7, "Aborted no tag", `!"no tag" changed from NOT_FOUND to ABORTED`},
		{0, "DataLoss no memo", `!"no memo" changed from NOT_FOUND to DATA_LOSS; !gained DATA_LOSS`},
		{2, "", "!lost PERMISSION_DENIED"},
		{0, "NotFound no such memo", `note: "no memo" of NOT_FOUND is now worded "no such memo"`},
		{0, "NotFound denied", `note: "no memo" of NOT_FOUND is now worded "denied"`},
		{0, "NotFound no user", `note: NOT_FOUND no longer has the condition "no memo"`},
		{3, "Internal failed to read", "note: an unpublished message of INTERNAL is reworded"},
		{0, "", `note: NOT_FOUND no longer has the condition "no memo"`},
		{7, "", ""},
		{len(base), "NotFound no shop", `note: NOT_FOUND has the new condition "no shop"`},
		{len(base), "Internal failed to log", ""},
	} {
		now := append(slices.Clone(base), "")
		now[test.at] = test.with
		now = slices.DeleteFunc(now, func(condition string) bool { return condition == "" })
		if got := changes(take(handler(t, "/s.S/M", "p.S", now...)).Since(saved)); got != test.want {
			t.Errorf("with %q as condition %d: got %q, want %q", test.with, test.at, got, test.want)
		}
	}
}

func TestSinceMethodsAndGaps(t *testing.T) {
	plain := handler(t, "/s.S/M", "p.S", "NotFound a", "Aborted b")
	gap, relay := plain, plain
	gap.Gaps, relay.PassesOn = []api.Gap{{Reason: "a computed code"}}, []string{"/t.T/Get"}
	for _, test := range []struct {
		before, now lint.Contract
		want        string
	}{
		{plain, gap, "!is no longer followed, which may hide a change: a computed code"},
		{gap, gap, ""},
		{gap, plain, ""},
		{plain, relay, "!gained the codes of /t.T/Get"},
		{relay, plain, "!lost the codes of /t.T/Get"},
		{plain, handler(t, "/s.S/N", "p.S"), "!removed; /s.S/N: added"},
		{plain, handler(t, "/s.S/M", "p.S", "NotFound b", "Aborted a"), `!"b" changed from ABORTED to NOT_FOUND; !"a" changed from NOT_FOUND to ABORTED`},
	} {
		if got := changes(take(test.now).Since(contract.File(take(test.before).RPCs))); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

func TestSinceSnapshot(t *testing.T) {
	saved, err := contractfile.Parse([]byte(written(t, take(
		handler(t, "/Changed", "here", "ABORTED", "INTERNAL"), handler(t, "/Gone", "here", "INTERNAL"), handler(t, "/Moved", "elsewhere", "INTERNAL"),
		handler(t, "/Shared", "here", "INTERNAL"), handler(t, "/Shared", "elsewhere", "ABORTED"), handler(t, "/Unseen", "elsewhere", "INTERNAL"),
	), "json")))
	if err != nil {
		t.Fatal(err)
	}
	now := take(
		handler(t, "/Changed", "here", "INTERNAL", "NOT_FOUND"), handler(t, "/Moved", "here", "INTERNAL"),
		handler(t, "/New", "here", "INTERNAL"), handler(t, "/Shared", "here", "INTERNAL"),
	)
	const want = "!/Changed: gained NOT_FOUND; !/Changed: lost ABORTED; !/Gone: removed; !/Gone: lost INTERNAL; /New: added"
	if got := changes(now.SinceSnapshot(saved, func(pkg string) bool { return pkg == "here" })); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}
