package inspect

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Part is what a value shows of an error, or what a check asks of one.
type Part uint8

// The parts. A check of the Whole error is one that may include its code, as a comparison with another error does.
const (
	Nothing Part = iota
	Whole
	Text
	Code
	Details
	Identity // only of a check: a comparison with a package-level variable
)

// View is a part of an error.
type View struct {
	Subject ir.Site
	Part    Part
	// OfStatus marks a text that is read from a status, as opposed to any error's.
	OfStatus bool
}

// View returns what a register shows of an error:
//
//	status.Convert(err)             the whole of err
//	status.Code(err).String()       its code
//	strings.ToLower(err.Error())    its text
func (in *Inspector) View(site ir.Site) View {
	view, ok := in.views[site]
	if !ok {
		in.views[site] = View{} // a value that a loop makes from itself adds nothing
		view = in.findView(in.Resolve(site))
		in.views[site] = view
	}
	return view
}

func (in *Inspector) findView(site ir.Site) View {
	producer, index := site.Producer()
	instr, sort := producer.Instr(), site.Instr().Sort
	part := map[ir.Sort]Part{ir.Error: Whole, ir.Fault: Whole, ir.Status: Whole, ir.Code: Code, ir.Number: Code, ir.Text: Text, ir.Data: Text}[sort]
	if instr.Op == ir.Const || part == Nothing {
		return View{}
	}
	for _, operand := range in.shown(producer, index) {
		switch view := in.View(operand); {
		case view.Part == Whole && (sort != ir.Data || instr.Op == ir.Call && rpc.FuncOf(instr.Name).Role != rpc.NoRole):
			view.Part, view.OfStatus = part, rpc.FuncOf(instr.Name).Role == rpc.GivesText || operand.Instr().Sort == ir.Status
			return view
		case view.Part > Whole && part != Whole:
			return view
		}
	}
	if part == Whole || sort == ir.Code {
		return View{Subject: site, Part: part}
	}
	return View{}
}

// shown returns the operands that a result of an instruction can be a view of.
func (in *Inspector) shown(site ir.Site, index int) []ir.Site {
	instr, sort := site.Instr(), site.Result(index).Instr().Sort
	role, home := rpc.FuncOf(instr.Callee()).Role, rpc.PackageOf(instr.Callee())
	switch {
	case instr.Op == ir.Assert && site.Arg(0).Instr().Sort == ir.Error:
		return Operands(site)
	case instr.Op == ir.Compute && instr.Name == "", instr.Op == ir.Compute && sort == ir.Text, instr.Op == ir.Phi && sort == ir.Text:
		return Operands(site)
	case instr.Op == ir.Load && site.Arg(0).Instr().Op == ir.FieldAddr && sort.Scalar() && site.Arg(0).Arg(0).Instr().Sort == ir.Status:
		return Operands(site.Arg(0))
	case !instr.Calls() || len(instr.Args) == 0 || index > 0 || sort == ir.Data:
		return nil
	case role == rpc.Converts, role == rpc.Keeps, role == rpc.GivesText, role == rpc.TestsAs, role == rpc.Unwraps, role == rpc.FindsCause:
		return Operands(site)[:1]
	case sort == ir.Text && (home == "fmt" || home == "strings"):
		return Operands(site)
	case len(instr.Args) == 1 && instr.Has(ir.OnReceiver) && (sort == ir.Status || sort == ir.Code || slices.Contains([]string{"Error", "String"}, rpc.LastName(instr.Name))):
		return Operands(site)
	case sort == ir.Code, sort == ir.Status: // a helper that is given an error can only take these from it
		return Operands(site)
	case instr.Op == ir.Call && sort != ir.Error && sort != ir.Fault:
		return in.shownByHelper(site)
	}
	return nil
}

// shownByHelper returns the argument whose text or code a function returns.
func (in *Inspector) shownByHelper(call ir.Site) []ir.Site {
	fn := in.Func(call.Instr().Name)
	if fn == nil || fn.Params != len(call.Instr().Args) || !TakesError(call) {
		return nil
	}
	for ret := range fn.Ends(ir.Return) {
		view := in.View(ret.Returned(0))
		if (view.Part == Text) == (fn.Results[0] == ir.Text) && view.Subject.Func == fn && int(view.Subject.Reg) < fn.Params {
			return []ir.Site{call.Arg(int(view.Subject.Reg))}
		}
	}
	return nil
}

// TakesError reports whether a call is given an error, a status or a code.
func TakesError(call ir.Site) bool { return slices.ContainsFunc(Operands(call), isError) }

func isError(site ir.Site) bool {
	sort := site.Plain().Instr().Sort
	return sort >= ir.Code && sort <= ir.Fault
}

// Operands returns those of an instruction, with the variadic ones spread out.
func Operands(site ir.Site) (all []ir.Site) {
	for i := range site.Instr().Args {
		if arg := site.Arg(i); arg.Root().Instr().Has(ir.Variadic) {
			all = append(all, arg.Elements()...)
		} else {
			all = append(all, arg)
		}
	}
	return all
}

// Pattern is what a text is matched against.
type Pattern struct {
	// Words are its constant parts. Variable says that it has others, and Quoted are the errors whose text is in it.
	Words    string
	Variable bool
	Quoted   []ir.Site
}

// Pattern takes a string apart, through concatenation, formatting and the constructors of matchers.
func (in *Inspector) Pattern(site ir.Site) (pattern Pattern) {
	for todo := []ir.Site{site}; len(todo) > 0; todo = todo[1:] {
		part := in.Resolve(todo[0])
		instr, home := part.Instr(), rpc.PackageOf(part.Instr().Callee())
		words, isConstant := part.Text()
		switch view := in.View(part); {
		case isConstant:
			pattern.Words = strings.TrimPrefix(pattern.Words+" "+words, " ")
		case instr.Op == ir.Compute && len(instr.Args) > 0, instr.Op == ir.Call && (rpc.IsTestLibrary(home) || home == "fmt" || home == "regexp"):
			todo = append(todo, Operands(part)...)
		case view.Part != Nothing:
			pattern.Quoted = append(pattern.Quoted, view.Subject)
		case instr.Op != ir.Const:
			pattern.Variable = true
		}
	}
	return pattern
}
