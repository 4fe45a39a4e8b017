package ir_test

import (
	"slices"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest/snippet"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
)

const shapes = `
var ErrGone = errors.New("gone")

func load() (int, error)
func first()
func second()
func third()
func take(...any)

func branches() {
	first()
	if _, err := load(); !(err == nil) {
		if status.Code(err) == codes.NotFound {
			second()
		}
	}
	third()
}

func arguments() { take("a\tb", ErrGone, 0) }

func deferring() error {
	defer first()
	return ErrGone
}

func waiting(a, b chan int) {
	select {
	case <-a:
		first()
	case <-b:
		second()
	}
}
`

func TestTestsAreAboutTheErrorThatTheyRead(t *testing.T) {
	fn := snippet.Func(t, snippet.Package(t, shapes), "branches")
	load := snippet.Call(t, fn, "load")
	if producer, index := load.Result(1).Producer(); producer != load || index != 1 {
		t.Errorf("the error is result %d of instruction %d, want 1 of %d", index, producer.Reg, load.Reg)
	}
	tests := snippet.Call(t, fn, "second").Tests()
	if len(tests) != 2 {
		t.Fatalf("got the tests %v, want two, in %s", tests, fn)
	}
	for i, want := range []bool{false, true} { // the nearest is the test of the code
		if got := (ir.Site{Func: fn, Reg: tests[i].Cond}).ProvesFailure(tests[i].Holds); got != want || tests[i].Subject != load.Result(1).Reg {
			t.Errorf("test %d is about register %d and proves a failure: %t; in %s", i, tests[i].Subject, got, fn)
		}
	}
	if tests := snippet.Call(t, fn, "third").Tests(); len(tests) > 0 {
		t.Errorf("the tests %v still hold after their branches have joined", tests)
	}
}

func TestDominates(t *testing.T) {
	fn := snippet.Func(t, snippet.Package(t, shapes), "branches")
	for _, test := range []struct {
		a, b string
		want bool
	}{{"first", "load", true}, {"load", "first", false}, {"first", "second", true}, {"first", "third", true}, {"second", "third", false}} {
		if got := snippet.Call(t, fn, test.a).Dominates(snippet.Call(t, fn, test.b)); got != test.want {
			t.Errorf("%s dominates %s: %t", test.a, test.b, got)
		}
	}
}

func TestVariadicArguments(t *testing.T) {
	elements := snippet.Call(t, snippet.Func(t, snippet.Package(t, shapes), "arguments"), "take").Arg(0).Elements()
	if len(elements) != 3 {
		t.Fatalf("got %d elements, want 3", len(elements))
	}
	if text, _ := elements[0].Text(); text != "a\tb" {
		t.Errorf("the first is the text %q", text)
	}
	if got := elements[1].Global(); got != "example.com/p.ErrGone" {
		t.Errorf("the second is the variable %q", got)
	}
	if elements[0].Plain().IsBlank() || !elements[2].Plain().IsBlank() {
		t.Error("only the third should be blank")
	}
}

func TestReturnedLooksPastDeferredCalls(t *testing.T) {
	fn := snippet.Func(t, snippet.Package(t, shapes), "deferring")
	ret := ir.Site{Func: fn, Reg: fn.Blocks[slices.IndexFunc(fn.Blocks, func(b ir.Block) bool { return b.End > snippet.Call(t, fn, "first").Reg })].End - 1}
	if direct, given := ret.Arg(0).Global(), ret.Returned(0).Global(); direct != "" || given != "example.com/p.ErrGone" {
		t.Errorf("the operand is %q and the statement gives %q, in %s", direct, given, fn)
	}
}

func TestSelectedChannel(t *testing.T) {
	fn := snippet.Func(t, snippet.Package(t, shapes), "waiting")
	for param, name := range []string{"first", "second"} {
		cond := ir.Site{Func: fn, Reg: snippet.Call(t, fn, name).Tests()[0].Cond}
		if channel, ok := cond.SelectedChannel(); !ok || channel.Reg != ir.Reg(param) {
			t.Errorf("%s follows a receive from register %d, in %s", name, channel.Reg, fn)
		}
	}
}
