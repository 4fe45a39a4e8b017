package okerror

import (
	"regexp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// What a field of a response is for is said only by its name.
var (
	errorField   = regexp.MustCompile(`^(Err|Error|Failure)(Msg|Message|Text|String|Reason|Detail|Details|Description)?$`)
	messageField = regexp.MustCompile(`^(Status)?(Msg|Message|Reason|Status|Result|Detail|Details)$|Error$`)
	successField = regexp.MustCompile(`^(Is)?(Success|Succeeded|Successful|Ok|OK)$`)
	// A query is answered, not failed, by bad news about its subject.
	query = regexp.MustCompile(`^(Validate|Verify|Check([A-Z]|$)|Test|Health|Ping|Probe|Lint|DryRun|Diagnose|(Is|Has|Can)[A-Z])`)
)

// checkResponse covers a failure that an entry puts in its response, beside a nil error:
//
//	return &pb.PayResponse{Error: err.Error()}, nil
func (c *checker) checkResponse(ret ir.Site) {
	fn := ret.Func
	if len(ret.Instr().Args) != 2 || !ret.Returned(0).Instr().Has(ir.Message) && !cause.IsEntry(fn) || !c.answersCall(fn) || !errorOf(ret).IsBlank() && !isTestedNil(errorOf(ret), ret) {
		return
	}
	for _, response := range assignments(responseOf(ret), map[ir.Site]bool{}) {
		for _, store := range slices.Concat(response.FieldStores(), c.storesOfHelper(response)) {
			at, field := store, rpc.LastName(store.Arg(0).Instr().Name)
			if store.Func != fn {
				at = response
			}
			always := at.Dominates(ret) || slices.Equal(at.Block().Succs, []int{fn.BlockOf(ret.Reg)})
			if response.Instr().Has(ir.Message) && always && c.tellsFailure(field, store.Arg(1), at) && (errorOf(ret).IsBlank() || c.isAlwaysNil(ret)) {
				c.report(ruleFailureInResponse, at, field, "reports a failure in the response's "+field+" field, so clients, retries and metrics see OK; "+remedy(c.why(at)))
				return
			}
		}
	}
}

// answersCall reports whether a function's results are those of an entry that is no query: it is one, or one returns them as they are.
func (c *checker) answersCall(fn *ir.Func) bool {
	if query.MatchString(fn.Name) {
		return false
	}
	if cause.IsEntry(fn) {
		return true
	}
	return slices.ContainsFunc(c.Callers(fn), func(call ir.Site) bool {
		isReturned := func(result ir.Site) bool {
			return len(result.Uses()) == 1 && result.Uses()[0].Instr().Op == ir.Return
		}
		return len(call.Func.Serves) > 0 && !query.MatchString(call.Func.Name) && call.Instr().Results == 2 && isReturned(call.Result(0)) && isReturned(call.Result(1))
	})
}

// responseOf returns the message that a return gives, also in connect's envelope.
func responseOf(ret ir.Site) ir.Site {
	response := ret.Returned(0).Plain()
	if instr := response.Instr(); instr.Op == ir.Call && rpc.IsModelled(rpc.PackageOf(instr.Name)) && len(instr.Args) == 1 {
		return response.Arg(0)
	}
	return response
}

// storesOfHelper returns what a function with no branch puts in the response that it builds.
func (c *checker) storesOfHelper(call ir.Site) []ir.Site {
	helper := c.Func(call.Instr().Name)
	if call.Instr().Op != ir.Call || helper == nil || len(helper.Blocks) != 1 {
		return nil
	}
	if ret := helper.Last(0); ret.Instr().Op == ir.Return {
		return ret.Arg(0).FieldStores()
	}
	return nil
}

// tellsFailure reports whether a field's value says that this call has failed. It is set at an instruction of the entry.
func (c *checker) tellsFailure(field string, content, at ir.Site) bool {
	// An error in a field or a variable of the server is stored data.
	isOfCall := func(err ir.Site) bool {
		return err.Instr().Sort == ir.Error && err.Instr().Op != ir.Field && (err.Instr().Op != ir.Load || err.Arg(0).Instr().Op == ir.Alloc)
	}
	if successField.MatchString(field) && content.Func == at.Func && content.ProvesFailure(false) {
		return isOfCall(content.Arg(0))
	}
	constant, quotes := textOf(content, at)
	switch {
	case at.Guard() == nil:
		return false
	case successField.MatchString(field) && content.Instr().Op == ir.Const && (content.IsBlank() || content.Instr().Name == "false"):
	case content.Instr().Sort != ir.Text:
		return false
	case errorField.MatchString(field) && (constant || quotes), messageField.MatchString(field) && quotes:
	default:
		return false
	}
	if c.guardAt(at).Form == cause.Answer {
		return isOfCall(ir.Site{Func: at.Func, Reg: at.Block().Tested})
	}
	return c.why(at).Kind != cause.None
}

// textOf says whether a text has constant words, and whether it quotes an error. A helper's parameters are what a call gives.
func textOf(part, call ir.Site) (constant, quotes bool) {
	part = part.Plain()
	instr, parts := part.Instr(), part.Elements()
	switch text, isText := part.Text(); {
	case isText:
		return text != "", false
	case instr.Sort == ir.Error || instr.Sort == ir.Fault || instr.Sort == ir.Status:
		return false, true
	case instr.Op == ir.Param && part.Func != call.Func:
		parts = []ir.Site{call.Arg(int(part.Reg))}
	case instr.Sort == ir.Text && (instr.Calls() || instr.Op == ir.Compute && instr.Name == "+"):
		for _, operand := range operands(part) {
			parts = append(append(parts, operand), operand.Elements()...)
		}
	}
	for _, inner := range parts {
		hasWords, hasError := textOf(inner, call)
		constant, quotes = constant || hasWords, quotes || hasError
	}
	return constant, quotes
}
