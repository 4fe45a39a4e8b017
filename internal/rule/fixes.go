package rule

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// CodeText returns a code's constant for an edit.
func CodeText(family rpc.Family, code catalog.Code) string {
	return report.Qualified(rpc.CodeName(family, code))
}

func edit(title string, site ir.Site, at ir.Range, text string) *report.Fix {
	if at.Line == 0 {
		return nil
	}
	return &report.Fix{Title: title, Edits: []report.Edit{{At: site.Func.Span(at), Text: text}}}
}

// ReplaceCode puts another code in the call that builds a status. It refuses when the code is written anywhere else.
func (s Status) ReplaceCode(code catalog.Code) *report.Fix {
	site := s.At.Site
	if s.Returned || s.By != "" || s.IsMapped() || site.Instr().Syntax == nil {
		return nil
	}
	return edit("Use "+code.String(), site, site.Instr().Syntax.Code, CodeText(s.Family, code))
}

// BetterCode is ReplaceCode with the cause's own code, if that is certain.
func (s Status) BetterCode() *report.Fix {
	if !s.Cause.Certain() {
		return nil
	}
	return s.ReplaceCode(s.Cause.Best())
}

// MakeStatus turns the errors.New or fmt.Errorf in a grpc handler's return statement into a status.
// It refuses a format with %w, which a status would garble, and an error that other code may see first.
func (e Exit) MakeStatus(result Result, code catalog.Code) *report.Fix {
	site := result.Site
	instr := site.Instr()
	isReturnedAtOnce := len(result.Wraps) == 0 && e.Span.End == site.Span().End
	if instr.Op != ir.Call || instr.Syntax == nil || e.Entry.Family != rpc.GRPC || !isReturnedAtOnce {
		return nil
	}
	constructor := "Error"
	if instr.Name == "fmt.Errorf" {
		if mayWrap(site) {
			return nil
		}
		constructor = "Errorf"
	}
	opening := report.Qualified(rpc.StatusPath, constructor) + "(" + CodeText(rpc.GRPC, code) + ", "
	return edit("Return a status with "+code.String(), site, instr.Syntax.Callee, opening)
}

// mayWrap reports whether the format of a call of fmt.Errorf has the verb %w, or is no constant.
func mayWrap(call ir.Site) bool {
	format, isConstant := call.Arg(0).Text()
	return !isConstant || slices.ContainsFunc(rpc.Verbs(format), func(verb rpc.Verb) bool { return verb.Letter == 'w' })
}

// KeepStatus changes the verb that flattens an error to %w, if the call prints one error and wraps none.
func KeepStatus(flattened *cause.Failure) *report.Fix {
	site := flattened.Site
	if site.Instr().Name != "fmt.Errorf" || site.Instr().Syntax == nil || mayWrap(site) {
		return nil
	}
	isError := func(arg ir.Site) bool {
		return arg.Plain().Instr().Sort == ir.Error || arg.Plain().Instr().Sort == ir.Fault
	}
	args := site.Arg(1).Elements()
	at := slices.IndexFunc(args, isError)
	if at < 0 || slices.ContainsFunc(args[at+1:], isError) || at >= len(site.Instr().Syntax.Verbs) {
		return nil
	}
	return edit("Wrap the error with %w", site, site.Instr().Syntax.Verbs[at], "%w")
}

// keepImportPaths makes a fix name a library that has moved by its former path, if the package imports only that.
func (a *Analysis) keepImportPaths(findings []report.Finding) {
	for _, finding := range findings {
		if finding.Fix == nil {
			continue
		}
		at := slices.IndexFunc(a.Own, func(fn *ir.Func) bool { return fn.At.File == finding.At.Start.File })
		if at < 0 {
			continue
		}
		imports := a.Package(a.Own[at].Package).Imports
		for _, former := range imports {
			present := rpc.PresentPath(former)
			for i := 0; present != former && !slices.Contains(imports, present) && i < len(finding.Fix.Edits); i++ {
				text := &finding.Fix.Edits[i].Text
				*text = strings.ReplaceAll(*text, report.Qualified(present, ""), report.Qualified(former, ""))
			}
		}
	}
}
