package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

// This file says what the result of a call reads.

// callReads takes an index of -1 for what the call writes through a pointer.
func (f *Finder) callReads(call ir.Site, index int, field path) (reads local) {
	instr := call.Instr()
	key := instr.Callee()
	name, role, result := rpc.LastName(key), rpc.FuncOf(key).Role, ir.Data
	if index >= 0 && index < int(instr.Results) {
		result = call.Result(index).Instr().Sort
	}
	if len(instr.Args) > 1 {
		header, _ := call.Arg(len(instr.Args) - 1).Text()
		reads.Reads = placesNamed(header)
	}
	side, identity := rpc.NoSide, Reads(0)
	if instr.Has(ir.OnReceiver) {
		side = call.Arg(0).Instr().Side
	}
	switch callee := f.bodyOf(call); {
	case side == rpc.ServerSide && name == "Context":
		return local{Reads: Call}
	case side == rpc.ServerSide && rpc.Receives(name):
		return local{Reads: Request}
	case key == rpc.TypeOf: // the program picks the type, whatever the value holds
		return local{}
	case role == rpc.DescribesCall:
		return local{Reads: Other}
	case key == contextValue:
		return local{Reads: Other | Untraced | Identity}
	case role == rpc.ReadsStack:
		return local{Reads: Stack | Other}
	case role == rpc.ReadsMetadata:
		return local{Reads: reads.Reads | Metadata}
	case role == rpc.ReadsCredentials:
		return local{Reads: Metadata | Secret | Credential}
	case callee == nil && result == ir.Context && rpc.KeepsContext(name) && contextOf(call).Valid():
		return f.reads(part{Site: contextOf(call)})
	case callee == nil && getsFromContext(call):
		return local{Reads: Other | Untraced | Identity}
	case instr.Has(ir.OnReceiver) && role == rpc.NoRole && contextOf(call).Valid() && result != ir.Bool && result != ir.Error:
		// A method with a context goes somewhere for its answer, whatever its body looks like.
		if callee != nil && index >= 0 && takesOnlyContext(call) {
			identity = f.resultReads(callee, index, field).Reads & Identity
		}
	case callee != nil && index >= 0:
		inner := f.applied(call, callee, f.resultReads(callee, index, field))
		if inner.Has(Metadata) { // a helper is given the header's name
			inner.Reads |= reads.Reads
		}
		return inner
	case isPure(call):
		for i := range instr.Args {
			isBody := rpc.BuildsHTTPRequest(key) && i == len(instr.Args)-1 // the call fails in the same ways whatever it carries
			if arg := call.Arg(i); !isBody && (index >= 0 || arg.Plain().Root().Instr().Op != ir.Alloc) {
				reads.add(f.reads(part{Site: arg}))
			}
		}
		if role == rpc.Parses && index < 0 {
			reads.Reads |= Decoded
		}
		if role == rpc.Encodes { // the bytes are the server's own work
			reads.Reads |= Other
		}
		if role == rpc.NoRole && !rpc.IsPure(rpc.PackageOf(key)) && !instr.Has(ir.OnReceiver) {
			return reads.without(Secret) // what another function makes of a secret is no longer one
		}
		return reads
	}
	reads = f.inputsOf(call).lookedUp()
	if reads.Reads |= identity; contextOf(call).Valid() {
		if rpc.Fetches(name) && instr.Has(ir.OnReceiver) {
			reads.Reads |= Stored
		} else {
			reads.Reads |= Untraced // a context carries the caller's values
		}
	}
	if instr.Has(ir.OnReceiver) { // a row or a reply keeps the key of its query
		held := f.reads(part{Site: call.Arg(0)})
		if !rpc.IsDatabase(rpc.PackageOf(key)) { // any other parameter may be a record, which is no reply
			held.inputs = slices.DeleteFunc(slices.Clone(held.inputs), func(in input) bool { return in.use == itself })
		}
		reads.add(held.replied())
	}
	return reads
}

// getsFromContext recognises a library's getter of a value in the context, by the form that package context recommends.
// What grpc keeps there describes the connection, and not a user.
//
//	func FromContext(ctx context.Context) (*User, bool)
func getsFromContext(call ir.Site) bool {
	instr := call.Instr()
	hasForm := instr.Op == ir.Call && len(instr.Args) == 1 && takesOnlyContext(call) && instr.Results == 2 && call.Result(1).Instr().Sort == ir.Bool
	return hasForm && strings.HasSuffix(instr.Name, "FromContext") && !rpc.IsModelled(rpc.PackageOf(instr.Name))
}

// bodyOf returns the user's function that a call names or makes on the spot, or nil. That includes the one implementation
// of an interface of the user's that converts a message.
func (f *Finder) bodyOf(call ir.Site) *ir.Func {
	isMessage := func(arg ir.Reg) bool { return call.Func.Instrs[arg].Has(ir.Message) }
	if call.Instr().Op == ir.Invoke && !contextOf(call).Valid() && slices.ContainsFunc(call.Instr().Args, isMessage) && f.IsOwn(rpc.PackageOf(call.Instr().Type)) {
		if callees, _ := f.Callees(call); len(callees) == 1 && len(callees[0].Blocks) > 0 && f.IsOwn(callees[0].Package) {
			return callees[0]
		}
	}
	named := call
	if call.Instr().Op == ir.CallValue {
		named = call.Arg(0).Plain()
	}
	if op := named.Instr().Op; op == ir.Call || op == ir.Closure {
		if fn := f.Func(named.Instr().Name); fn != nil && len(fn.Blocks) > 0 && f.IsOwn(fn.Package) {
			return fn
		}
	}
	return nil
}

// applied puts a call's arguments in place of its callee's parameters.
func (f *Finder) applied(call ir.Site, callee *ir.Func, inner local) local {
	reads := local{Reads: inner.Reads}
	for _, in := range inner.inputs {
		arg, ok := flow.Argument(call, callee, in.param)
		if !ok {
			arg = call.Arg(0).Plain().Arg(in.param)
		}
		reads.add(in.of(f.argument(call, part{arg, in.field})))
	}
	return reads
}

type resultKey struct {
	fn    *ir.Func
	index int
	field path
}

// resultReads returns what a result is computed from. A flag or an error also depends on the function's conditions.
func (f *Finder) resultReads(fn *ir.Func, index int, field path) (reads local) {
	key := resultKey{fn, index, field}
	if known, ok := f.results[key]; ok || index >= len(fn.Results) {
		return known
	}
	f.results[key] = local{}
	constant := true
	for ret := range fn.Ends(ir.Return) {
		reads.add(f.argument(ret, part{ret.Arg(index), field}))
		if constant = constant && ret.Arg(index).Instr().Op == ir.Const; fn.Results[index].Scalar() && !ret.Arg(index).IsBlank() {
			reads.Reads |= endsReplaced(ret, ret.Arg(index))
		}
	}
	if constant || fn.Results[index] == ir.Bool || fn.Results[index] == ir.Error {
		for branch := range fn.Ends(ir.If) {
			reads.add(f.reads(part{Site: branch.Arg(0)}).without(Secret))
		}
	}
	f.results[key] = reads
	return reads
}

func contextOf(call ir.Site) ir.Site {
	for i := range call.Instr().Args {
		if call.Arg(i).Instr().Sort == ir.Context {
			return call.Arg(i)
		}
	}
	return ir.Site{}
}

// isPure guesses, for a function whose body is out of sight, whether its results depend on its arguments alone.
func isPure(call ir.Site) bool {
	instr := call.Instr()
	key := instr.Callee()
	home, role := rpc.PackageOf(key), rpc.FuncOf(key).Role
	switch {
	case instr.Op == ir.CallValue: // an iterator over what it was made from
		return call.Arg(0).Instr().Op == ir.Call && isPure(call.Arg(0))
	case role == rpc.ReadsFiles:
		return false
	case role == rpc.Parses || role == rpc.Validates || role == rpc.Computes || rpc.BuildsQuery(key) || rpc.IsPure(home) || rpc.Decodes(key) || rpc.ReadsAll(key):
		return true
	case len(instr.Args) == 0 || rpc.IsInternals(home) || contextOf(call).Valid():
		return false
	case rpc.IsStandard(home):
		return instr.Has(ir.OnReceiver) && (home == "time" || home == "net") || home == "math" || key == "net.ParseIP" || key == "time.Unix"
	}
	// What can fail for any reason but its input has looked at something else.
	return (instr.Op != ir.Invoke || len(instr.Args) == 1) && (!call.CanFail() || rpc.JudgesInput(rpc.LastName(key)))
}

// inputsOf returns what a call's inputs read. Its context and the variables that it fills in are none.
func (f *Finder) inputsOf(call ir.Site) (reads local) {
	instr := call.Instr()
	name, role := rpc.LastName(instr.Callee()), rpc.FuncOf(instr.Callee()).Role
	if keys, isUpdate := f.keysOf(call); isUpdate {
		reads.Reads = Other
		for _, key := range keys {
			reads.add(f.argument(call, part{Site: key}))
		}
		return reads
	}
	for i := range instr.Args {
		arg := call.Arg(i)
		root := arg.Plain().Root().Instr()
		isReceiver, isOutput := i == 0 && instr.Has(ir.OnReceiver), root.Op == ir.Alloc && root.Name != ir.Array
		unmarshals := strings.HasPrefix(name, "Unmarshal")
		checksArgument := role == rpc.Validates || role == rpc.Parses && name == "Unmarshal" || name == "Validate" && !contextOf(call).Valid() ||
			role == rpc.NoRole && strings.HasPrefix(name, "Parse") && !contextOf(call).Valid() && !rpc.IsStandard(rpc.PackageOf(instr.Callee()))
		switch {
		case arg.Instr().Sort == ir.Context, i > 0 && role == rpc.Writes, i == 0 && isOutput && instr.Name == rpc.Copy, i == 0 && instr.Op == ir.CallValue:
		case isReceiver && len(instr.Args) > 1 && checksArgument:
		case role == rpc.Validates && i > 0 && !instr.Has(ir.OnReceiver): // the rules to hold the first against
		case role == rpc.Parses && !isReceiver && (isOutput || i > 0 && i == len(instr.Args)-1 && unmarshals), isReceiver && isOutput && (unmarshals || role == rpc.Parses && name == "Scan"):
		case name == "Scan" && !isReceiver && role != rpc.Parses:
		default:
			reads.add(f.argument(call, part{Site: arg}))
		}
	}
	return reads
}
