package cause

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file names what a condition asks of an error.

// Test is one question about an error, and its answer.
type Test struct {
	// Key is a sentinel, a type, a predicate or a text. It is empty for a test of Code, and for one for any status.
	Key    string
	Code   catalog.Code
	OfCode bool
	// InText marks a search for some words in the error's text.
	InText bool
	Holds  bool
}

// textKey starts the key of a test that matches an error's text.
const textKey = "text "

// subjectOf returns the error that a test is about. That includes one on a field or a method of what errors.As has found:
//
//	errors.As(err, &refusal) && refusal.Code == "23505"
func (f *Finder) subjectOf(fn *ir.Func, test ir.Test) ir.Reg {
	if test.Subject != ir.None {
		return test.Subject
	}
	target := ir.Site{Func: fn, Reg: test.Cond}
	for isAskedOfFirstOperand(target.Instr()) {
		target = target.Arg(0).Root()
	}
	if target.Instr().Op != ir.Alloc {
		return ir.None
	}
	for call := range fn.Sites {
		if args := call.Instr().Args; len(args) == 2 && call.Arg(1).Plain() == target && rpc.FuncOf(call.Instr().Callee()).Role == rpc.TestsAs {
			return call.Arg(0).Subject()
		}
	}
	return ir.None
}

func isAskedOfFirstOperand(instr *ir.Instr) bool {
	isGetter := instr.Has(ir.OnReceiver) && len(instr.Args) == 1
	return isGetter || instr.Op == ir.Compare || instr.Op == ir.Load || instr.Op == ir.Field || instr.Op == ir.Compute && len(instr.Args) > 0
}

// question names what a condition asks of an error. It fails for a test for nil.
func (f *Finder) question(cond ir.Site, holds bool) (Test, bool) {
	asked, _ := cond.Producer()
	switch instr := asked.Instr(); {
	case cond.ComparesNil():
		return Test{}, false
	case instr.Op == ir.Compare:
		return comparison(asked, holds == (instr.Name != "!="))
	case instr.Op == ir.Assert:
		return Test{Key: rpc.TypePrefix + strings.TrimPrefix(instr.Name, "*"), Holds: holds}, !f.fitsEveryError(instr.Name)
	case !instr.Calls():
		return Test{Holds: holds}, true
	}
	switch described := rpc.FuncOf(asked.Instr().Callee()); described.Role {
	case rpc.TestsIs:
		return Test{Key: sentinelOf(asked.Arg(1)), Holds: holds}, true
	case rpc.TestsAs:
		typeKey := asked.Instr().Type
		isConnects := typeKey == rpc.ErrorType(rpc.ConnectV1) || typeKey == rpc.ErrorType(rpc.ConnectV2)
		if !isConnects && f.Method(typeKey, rpc.StatusMethod) == nil {
			return Test{Key: rpc.TypePrefix + strings.TrimPrefix(typeKey, "*"), Holds: holds}, !f.fitsEveryError(typeKey)
		}
		return Test{Holds: holds}, true
	case rpc.TestsSentinel:
		return Test{Key: described.Sentinel, Holds: holds}, true
	case rpc.Converts:
		return Test{Holds: holds}, true
	case rpc.MatchesText:
		text, _ := asked.Arg(1).Text()
		return Test{Key: textKey + text, InText: true, Holds: holds}, true
	default:
		if len(asked.Instr().Args) > 1 && sentinelOf(asked.Arg(len(asked.Instr().Args)-1)) != "" {
			return Test{Key: sentinelOf(asked.Arg(len(asked.Instr().Args) - 1)), Holds: holds}, true
		}
		return Test{Key: asked.Instr().Callee(), Holds: holds}, true
	}
}

// fitsEveryError reports whether a type is an interface with no method but Error.
func (f *Finder) fitsEveryError(typeKey string) bool {
	t := f.Type(typeKey)
	return t != nil && t.Interface && len(t.Methods) == 1 && t.Methods[0].Name == "Error"
}

func comparison(compare ir.Site, holds bool) (Test, bool) {
	for _, operand := range []ir.Site{compare.Arg(1), compare.Arg(0)} {
		instr := operand.Plain().Instr()
		text, isText := operand.Text()
		switch {
		case sentinelOf(operand) != "":
			return Test{Key: sentinelOf(operand), Holds: holds}, true
		case instr.Op == ir.Invoke && instr.Name == "Error" && sentinelOf(operand.Arg(0)) != "": // err.Error() == ErrGone.Error()
			return Test{Key: sentinelOf(operand.Arg(0)), Holds: holds}, true
		case instr.Op != ir.Const:
		case instr.Sort == ir.Code:
			code, _ := strconv.Atoi(instr.Name)
			return Test{Code: catalog.Code(code), OfCode: true, Holds: holds}, code != 0
		case rpc.DriverCode(instr.Name) != "":
			return Test{Key: rpc.DriverCode(instr.Name), Holds: holds}, true
		case isText:
			return Test{Key: textKey + text, Holds: holds}, true
		default:
			return Test{Key: textKey + instr.Name, Holds: holds}, true
		}
	}
	return Test{Holds: holds}, true
}

func sentinelOf(site ir.Site) string {
	if constant := site.Plain().Instr(); constant.Op == ir.Const && constant.Sort == ir.Fault && site.Instr().Op == ir.Box {
		return rpc.Sentinel(site.Instr().Name + "(" + constant.Name + ")")
	}
	if site.Instr().Op == ir.Box && site.Arg(0).Instr().Sort == ir.Fault && site.Global() == "" { // errors.Is(err, NotFound{})
		return rpc.TypePrefix + strings.TrimPrefix(site.Instr().Name, "*")
	}
	if sort := site.Plain().Instr().Sort; sort == ir.Error || sort == ir.Fault {
		return site.Global()
	}
	return ""
}

// askedBy returns the cause that a predicate over an error is true for, if all its questions stand for the same one:
//
//	func isUnique(err error) bool { return errors.As(err, &refusal) && refusal.Code == "23505" }
func (f *Finder) askedBy(predicate *ir.Func) (kind Kind) {
	if !predicate.IsPredicate() || predicate.Params != 1 || predicate.Instrs[0].Sort != ir.Error {
		return None
	}
	asksType, asksField := false, false
	for site := range predicate.Sites {
		if instr := site.Instr(); site.Result(0).Instr().Sort != ir.Bool && instr.Op != ir.Assert || instr.Op != ir.Compare && instr.Op != ir.Assert && !instr.Calls() {
			continue
		}
		asked, ok := f.question(site, true)
		switch here := meaningOf(asked.Key); {
		case !ok:
		case here == None && strings.HasPrefix(asked.Key, rpc.TypePrefix):
			asksType = true
		case here == None || kind != None && here != kind:
			return None
		default:
			kind, asksField = here, asksField || site.Instr().Op == ir.Compare && site.Arg(0).Instr().Sort.Scalar()
		}
	}
	mayHold := func(results []*value.Value) bool { return results[0] != f.Pool.False }
	if kind == None || asksType && !asksField || slices.ContainsFunc(f.Apply(predicate, f.Pool.Of(value.Value{Kind: value.Plain})), mayHold) {
		return None // it is true for others too
	}
	return kind
}
