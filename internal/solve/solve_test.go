package solve_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest/snippet"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// declarations take one line, so that a test's own lines keep their numbers.
const declarations = `; var errGone, errTaken = errors.New("gone"), errors.New("taken")` +
	`; func aborted() error { return status.Error(codes.Aborted, "") }` +
	`; func gone(err error) error { if errors.Is(err, errGone) { return status.Error(codes.NotFound, "") }; return err }` +
	`; func unread() error;`

// sent names the codes that a grpc server would send for the errors of f. A question mark stands for doubt.
func sent(t *testing.T, s *solve.Solver, pkg *ir.Package) string {
	t.Helper()
	var names []string
	for _, failure := range s.Returns(snippet.Func(t, pkg, "f")) {
		for _, answer := range s.Wire(failure.Value, rpc.GRPC) {
			switch {
			case answer.Form == solve.Success:
			case answer.Form == solve.Untold:
				names = append(names, "untold")
			case answer.Doubt:
				names = append(names, answer.Code.String()+"?")
			default:
				names = append(names, answer.Code.String())
			}
		}
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " ")
}

func TestWhatIsSent(t *testing.T) {
	for name, test := range map[string]struct{ source, want string }{
		"%w keeps a status":                             {`func f() error { return fmt.Errorf("x: %w", aborted()) }`, "Aborted"},
		"%v loses it":                                   {`func f() error { return fmt.Errorf("x: %v", aborted()) }`, "Unknown"},
		"a join sends its first status":                 {`func f() error { return errors.Join(errTaken, aborted(), gone(errGone)) }`, "Aborted"},
		"a context's error has a code":                  {`func f(ctx context.Context) error { return ctx.Err() }`, "Canceled DeadlineExceeded"},
		"a mapper sees what arrives":                    {`func f() error { return gone(fmt.Errorf("%w", errGone)) }`, "NotFound"},
		"and not what another passes":                   {`func f() error { _ = gone(errGone); return gone(errTaken) }`, "Unknown"},
		"a constant rules out a branch":                 {`func g(strict bool) error { if strict { return errGone }; return aborted() }; func f() error { return g(false) }`, "Aborted"},
		"a test rules out an error":                     {`func g(n int) error { if n > 0 { return errGone }; return aborted() }; func f(n int) error { if err := g(n); err != errGone { return err }; return nil }`, "Aborted"},
		"a deferred call has the last say":              {`func f() (err error) { defer func() { err = gone(err) }(); return errGone }`, "NotFound"},
		"a recovered panic":                             {`func f() (err error) { defer func() { if recover() != nil { err = aborted() } }(); panic("") }`, "Aborted"},
		"a table":                                       {`var table = map[error]codes.Code{errGone: codes.NotFound, errTaken: codes.AlreadyExists}; func f() error { return status.Error(table[errTaken], "") }`, "AlreadyExists"},
		"a channel":                                     {`func f() error { c := make(chan error); go func() { c <- aborted() }(); return <-c }`, "Aborted"},
		"a flight that another call has started":        {`var g singleflight.Group; func h() { g.Do("", func() (any, error) { return nil, errGone }) }; func f() error { _, err, _ := g.Do("", func() (any, error) { return nil, aborted() }); return err }`, "Aborted Unknown?"},
		"a flight whose task may not run":               {`var g singleflight.Group; func f() error { ran := false; g.Do("", func() (any, error) { ran = true; return nil, nil }); if !ran { return aborted() }; return nil }`, "Aborted"},
		"a deferred flight":                             {`var g singleflight.Group; func f() (err error) { defer g.Do("", func() (any, error) { err = aborted(); return nil, err }); return nil }`, "Aborted"},
		"a GRPCStatus method":                           {`type e struct{ c codes.Code }; func (e) Error() string { return "" }; func (x e) GRPCStatus() *status.Status { return status.New(x.c, "") }; func f() error { _ = e{codes.Aborted}; return e{codes.DataLoss} }`, "DataLoss"},
		"a nil pointer in an interface":                 {`type e struct{}; func (*e) Error() string { return "" }; func (x *e) Unwrap() error { if x == nil { return aborted() }; return nil }; func f() error { var err error = (*e)(nil); if err.(*e) == nil { return err }; return nil }`, "Aborted"},
		"recursion that wraps":                          {`func f(n int) error { if n == 0 { return aborted() }; return fmt.Errorf("%w", g(n-1)) }; func g(n int) error { if n == 7 { return gone(errGone) }; return f(n) }`, "Aborted NotFound"},
		"a statusless library":                          {`func f(name string) error { _, err := os.Stat(name); return err }`, "Unknown"},
		"a body that can't be read":                     {`func f() error { return unread() }`, "untold"},
		"a code that is computed":                       {`func f(n uint32) error { return status.Error(codes.Code(n*2), "") }`, "untold"},
		"a branch on an error's text":                   {`func f() error { if strings.Contains(errGone.Error(), "g") { return aborted() }; return errGone }`, "Aborted? Unknown?"},
		"a search for words that an error lacks":        {`func f() error { if strings.Contains(errGone.Error(), "taken") { return status.Error(codes.Aborted, "") }; return errGone }`, "Aborted? Unknown"},
		"words that a wrapper and its error share":      {`func f() error { err := fmt.Errorf("all %w", errGone); if err.Error() == "all gone" { return status.Error(codes.Aborted, "") }; return err }`, "Aborted? Unknown?"},
		"the text of another sentinel":                  {`var errLong = errors.New("long gone"); func f() error { if strings.Contains(errLong.Error(), errGone.Error()) { return status.Error(codes.Aborted, "") }; return errLong }`, "Aborted? Unknown?"},
		"a method of a sentinel that is a struct":       {`type e struct{ kind string }; var errA, errB = e{"a"}, e{"b"}; func (*e) Error() string { return "" }; func (x *e) With() *e { return &e{x.kind} }; func f() error { if errA.With().kind == errB.kind { return errGone }; return aborted() }`, "Aborted"},
		"a sentinel that is changed":                    {`type e struct{ c codes.Code }; var errE = e{codes.NotFound}; func (*e) Error() string { return "" }; func (x *e) Err() error { return status.Error(x.c, "") }; func f() error { errE.c = codes.Aborted; return errE.Err() }`, "Aborted? NotFound?"},
		"a parser that throws":                          {`func a(n int) { if n > 0 { b(n) }; panic(aborted()) }; func b(n int) { a(n - 1) }; func f(n int) (err error) { defer func() { err, _ = recover().(error) }(); b(n); return nil }`, "Aborted"},
		"a type parameter that is converted":            {`type a struct{ err error }; type b a; func g[T ~struct{ err error }](t T) a { return a(t) }; func f() error { return g(b{aborted()}).err }`, "Aborted"},
		"words that only an error's data can have":      {`func f(id string) error { err := fmt.Errorf("%s: %w", id, errGone); if strings.Contains(err.Error(), "taken") { return status.Error(codes.Aborted, "") }; return err }`, "Aborted? Unknown"},
		"a branch on words that were not kept":          {`func g(k string) error { if k == "not found" { return aborted() }; return errGone }; func f() error { return g("not found") }`, "Aborted? Unknown?"},
		"a code that may never be set":                  {`type s struct{ c codes.Code }; func (x *s) Set() { x.c = codes.NotFound }; func f(x *s) error { c := x.c; if c == codes.OK { c = codes.Aborted }; return status.Error(c, "") }`, "Aborted? NotFound?"},
		"the cause of a context":                        {`func f(ctx context.Context) error { <-ctx.Done(); return context.Cause(ctx) }`, "Canceled DeadlineExceeded untold"},
		"a GRPCStatus that panics":                      {`type e struct{}; func (e) Error() string { return "" }; func (e) GRPCStatus() *status.Status { panic("") }; func f() error { return e{} }`, "untold"},
		"an error lent to an unknown function":          {`func hook() func(*error); func f() error { var err error; hook()(&err); return err }`, "untold"},
		"a sentinel's own fields":                       {`type e struct{ c codes.Code }; func (*e) Error() string { return "" }; func (x *e) GRPCStatus() *status.Status { return status.New(x.c, "") }; var errE = &e{c: codes.Aborted}; func f() error { return errE }`, "Aborted"},
		"sentinels that are structs, with an Is method": {`type e struct{ kind, text string }; var errA, errB = e{kind: "a"}, e{kind: "b"}; func (e) Error() string { return "" }; func (x e) Is(other error) bool { o, ok := other.(e); return ok && o.kind == x.kind || x.kind == errB.kind }; func f() error { c := errA; c.text = "x"; if errors.Is(c, errB) { return gone(errGone) }; return aborted() }`, "Aborted"},
		"a receive that finds the channel open":         {`func f() error { c := make(chan error); go func() { c <- aborted(); close(c) }(); if err, ok := <-c; ok { return fmt.Errorf("%w", err) }; return nil }`, "Aborted"},
		"a copy of an empty list":                       {`func g(from []error) []error { to := make([]error, len(from)); copy(to, from); return to }; func f() error { return errors.Join(append(g(nil), aborted())...) }`, "Aborted"},
		"a table that is deleted from":                  {`var open = map[string]bool{"a": true}; func init() { delete(open, "a") }; func f() error { if !open["a"] { return aborted() }; return nil }`, "Aborted"},
		"a local map that is cleared":                   {`func f() error { m := map[int]error{1: errGone}; clear(m); if m[1] == nil { return aborted() }; return nil }`, "Aborted"},
		"a list that is cleared":                        {`func f() error { l := []error{errGone}; clear(l); if l[0] == nil { return aborted() }; return nil }`, "Aborted"},
		"a list that unwraps to itself":                 {`type l []error; func (l) Error() string { return "" }; func (x l) Unwrap() []error { return x }; func f() error { return l{errGone, aborted()} }`, "Aborted"},
		"an As method":                                  {`type e struct{ in error }; func (e) Error() string { return "" }; func (x e) As(to any) bool { return errors.As(x.in, to) }; func f() error { return e{aborted()} }`, "Aborted? Unknown?"},
		"an error that a helper throws":                 {`func must(err error) { if err != nil { panic(err) } }; func f() (err error) { defer func() { if r := recover(); r != nil { err = r.(error) } }(); must(aborted()); return nil }`, "Aborted"},
		"a struct that is converted":                    {`type a struct{ err error }; type b a; func f() error { return b(a{aborted()}).err }`, "Aborted"},
		"a map that is copied":                          {`func f(k int) error { m := map[int]error{}; maps.Copy(m, map[int]error{1: aborted()}); return m[k] }`, "Aborted"},
		"an iterator over errors":                       {`func f() error { for err := range slices.Values([]error{aborted()}) { return err }; return nil }`, "untold"},
		"an address in a context":                       {`func g(ctx context.Context) { *ctx.Value(1).(*error) = aborted() }; func f(ctx context.Context) error { var err error; g(context.WithValue(ctx, 1, &err)); return err }`, "untold"},
		"a variable that init replaces":                 {`var check = func() error { return errGone }; func init() { check = aborted }; func f() error { return check() }`, "Aborted"},
		"a switch on the type of a number":              {`func g(v any) error { switch v.(type) { case int: return aborted() }; return errGone }; func f(n int) error { return g(n) }`, "Aborted"},
		"a goroutine that writes last":                  {`func f() error { var err error; c := make(chan int); go func() { <-c; err = aborted(); close(c) }(); err = nil; c <- 1; <-c; return err }`, "Aborted"},
		"a format that grows in a loop":                 {`func g(more ...error) error { format, args := "%w", []any{errGone}; for _, e := range more { format += ": %w"; args = append(args, e) }; return fmt.Errorf(format, args...) }; func f() error { return g(aborted()) }`, "Aborted"},
		"a loop that looks one ahead":                   {`type e struct{ m map[string]string }; func (*e) Error() string { return "" }; func (*e) GRPCStatus() *status.Status { return status.New(codes.Aborted, "") }; func (x *e) with(all ...string) error { for i := 0; i < len(all); i += 2 { if i+1 < len(all) { x.m[all[i]] = all[i+1] } }; return x }; func f(x *e) error { return x.with("a", "b") }`, "Aborted"},
		"an error that init sets":                       {`var errLate error; func init() { errLate = aborted() }; func f() error { if errLate == nil { return errGone }; return errLate }`, "Aborted"},
		"and one that it may not":                       {`var errLate error; func init() { if len(os.Args) > 1 { errLate = aborted() } }; func f() error { if errLate == nil { return errGone }; return errLate }`, "Aborted Unknown"},
		"a pointer that is set later":                   {`type e struct{}; func (*e) Error() string { return "" }; func (x *e) GRPCStatus() *status.Status { if x == nil { return nil }; return status.New(codes.Aborted, "") }; var errLate *e; func Setup() { errLate = &e{} }; func f() error { return errLate }`, "Aborted Unknown?"},
		"a mapper with a shared list":                   {`type m struct{ all []func(error) error }; var _ = m{[]func(error) error{gone}}; func (x *m) apply(err error) error { for _, g := range x.all { return g(err) }; return aborted() }; func f(x *m) error { return x.apply(errGone) }`, "Aborted? NotFound?"},
	} {
		pkg := snippet.Package(t, declarations+test.source)
		if got := sent(t, solve.New(snippet.View(pkg)), pkg); got != test.want {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestADependencyIsReadOrIsAGap(t *testing.T) {
	packages := snippet.Packages(t, `
-- dep/lock/lock.go --
package lock
import "google.golang.org/grpc/status"
func Take() error { return status.Error(10, "") }
-- p/p.go --
package p
import "example.com/dep/lock"
func f() error { return lock.Take() }
`)
	view := snippet.View(packages...)
	if got := sent(t, solve.New(view), packages[1]); got != "Aborted" {
		t.Errorf("with its source: got %q", got)
	}
	view.Read = func(string) *ir.Package { return nil }
	if got := sent(t, solve.New(view), packages[1]); got != "untold" {
		t.Errorf("without its source: got %q", got)
	}
}

func TestADependencysInterfaceInAContext(t *testing.T) {
	for name, test := range map[string]struct{ declares, want string }{
		"statusless":         {``, "Aborted Unknown"},
		"one that has codes": {`import _ "google.golang.org/grpc/status"`, "untold"},
	} {
		packages := snippet.Packages(t, `
-- dep/txn/txn.go --
package txn
`+test.declares+`
type Tx interface{ Commit() error }
-- p/p.go --
package p
import ("context"; "example.com/dep/txn"; "google.golang.org/grpc/status")
type key struct{}
type own struct{}
func (own) Commit() error { return status.Error(10, "") }
func with(ctx context.Context, tx txn.Tx) context.Context { return context.WithValue(ctx, key{}, tx) }
func Begin(ctx context.Context) context.Context { return with(ctx, own{}) }
func f(ctx context.Context) error { return ctx.Value(key{}).(txn.Tx).Commit() }
`)
		if got := sent(t, solve.New(snippet.View(packages...)), packages[1]); got != test.want {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

// Two errors that are one value still have an origin each, and a gap has a place and a reason.
func TestOrigins(t *testing.T) {
	pkg := snippet.Package(t, declarations+`
		func g(n int) error {
			switch n {
			case 1: return errors.New("one")
			case 2: return errors.New("two")
			case 3: return unread()
			}
			return nil
		}
		func f(n int) error {
			if err := g(n); err != nil { return fmt.Errorf("g: %w", err) }
			return nil
		}`)
	var got []string
	for _, failure := range solve.New(snippet.View(pkg)).Returns(snippet.Func(t, pkg, "f")) {
		for _, origin := range failure.Origins() {
			if outer, ok := origin.Outer(); !ok || outer.Site.Span().Start.Line != 11 || len(origin.Wraps) != 1 {
				t.Errorf("%s should be called for and wrapped on line 11", origin.Note)
			}
			got = append(got, fmt.Sprint(origin.Site.Span().Start.Line, " ", origin.Note))
		}
	}
	slices.Sort(got)
	if want := []string{"4 errors.New", "5 errors.New", "6 the result of p.unread"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestValuesAtKnowsWhatTestsHaveShown(t *testing.T) {
	pkg := snippet.Package(t, declarations+`
		func g(n int) error { if n == 0 { return errGone }; if n == 1 { return aborted() }; return nil }
		func report(error)
		func f(n int) {
			if err := g(n); err != nil && !errors.Is(err, errGone) { report(err) }
		}`)
	call := snippet.Call(t, snippet.Func(t, pkg, "f"), "report")
	values := solve.New(snippet.View(pkg)).ValuesAt(call, call.Arg(0).Reg)
	if len(values) != 1 || values[0].Value.String() != "status Aborted" {
		t.Errorf("got %d values, want the status alone: %v", len(values), values)
	}
}

func TestADecoderFailsWithTheErrorOfAHook(t *testing.T) {
	pkg := snippet.Packages(t, `
-- p/p.go --
package p
import ("encoding/json"; "google.golang.org/grpc/status")
type id struct{ text string }
func (*id) UnmarshalJSON([]byte) error { return status.Error(3, "") }
func f(b []byte) error { var x id; return json.Unmarshal(b, &x) }
`)[0]
	if got, want := sent(t, solve.New(snippet.View(pkg)), pkg), "InvalidArgument? Unknown"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestALibraryMayReturnTheErrorOfAFunctionThatItKeeps(t *testing.T) {
	for body, want := range map[string]string{
		`p := &pool.Pool{}; p.Go(aborted); return p.Wait()`: "Aborted? Unknown?",
		`return pool.Schedule(aborted)`:                     "Aborted? Unknown?",
	} {
		packages := snippet.Packages(t, `
-- dep/pool/pool.go --
package pool
type Pool struct{}
func (*Pool) Go(func() error)
func (*Pool) Wait() error
func Schedule(job any) error
-- p/p.go --
package p
import ("example.com/dep/pool"; "google.golang.org/grpc/status")
func aborted() error { return status.Error(10, "") }
func f() error { `+body+` }
`)
		view := snippet.View(packages...)
		view.Read = func(string) *ir.Package { return nil }
		if got := sent(t, solve.New(view), packages[1]); got != want {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}
