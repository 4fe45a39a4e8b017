package errflow

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

func (f *function) slip(kind flow.SlipKind, pos token.Pos, name string, o flow.Origin) *flow.Slip {
	o.Flags &^= flow.Conditional
	slips := &f.unit.out.Slips
	*slips = append(*slips, flow.Slip{Kind: kind, At: f.span(pos), Function: f.title(), Name: name, Origin: o.Bind(flow.Binding{Reads: f.resolved})[0]})
	return &(*slips)[len(*slips)-1]
}

// failureAt describes what went wrong at an instruction.
func (f *function) failureAt(instr ssa.Instruction) flow.Origin {
	o, _ := f.born(flow.Origin{}, placeOf(instr), nil)
	return o
}

func (f *function) recordSlips(reached bool) {
	answersClient := reached && f.mayAnswer(0)
	for instr := range f.instructions {
		switch instr := instr.(type) {
		case *ssa.Call:
			f.recordUnused(instr)
			if answersClient && f.unit.isError(instr.Type()) && f.keepsNil(instr) {
				f.recordNilWrap(instr)
			}
		case *ssa.Return:
			if answersClient {
				f.recordNilReturn(instr)
			}
			if f.entry != nil && len(instr.Results) == 2 {
				f.recordResponse(instr)
			}
		case *ssa.Defer:
			if f.entry != nil {
				f.recordRecover(instr)
			}
		case *ssa.Convert:
			if f.unit.isCode(instr.Type()) && f.isHTTPStatus(instr.X) {
				f.slip(flow.HTTPAsCode, instr.Pos(), "", flow.Origin{})
			}
		case *ssa.MakeMap:
			f.recordTable(instr)
		case *ssa.Alloc:
			if instr.Comment == "complit" && strings.HasSuffix(rpc.NameOf(instr.Type()), ".ErrorInfo") && rpc.DetailOf(instr.Type()) == rpc.ErrorInfo {
				f.recordErrorInfo(instr)
			}
		}
	}
}

// recordTable finds the plain errors in a table whose other values are statuses.
func (f *function) recordTable(made *ssa.MakeMap) {
	if table, ok := made.Type().Underlying().(*types.Map); !ok || !f.unit.isError(table.Elem()) || !f.unit.isError(table.Key()) {
		return
	}
	entries, _ := f.table(made)
	var plain []*ssa.MapUpdate
	statuses := 0
	for _, entry := range entries {
		switch origins := f.at(entry.Value, placeOf(entry)); {
		case origins.All(flow.OfKind(flow.Status)):
			statuses++
		case origins.Any(flow.OfKind(flow.Plain)):
			plain = append(plain, entry)
		}
	}
	for _, entry := range plain {
		if key, _ := f.sentinelTest(f.subjectOf(entry.Key)); statuses >= len(plain) {
			f.slip(flow.PlainInTable, entry.Pos(), key.Key, f.at(entry.Value, placeOf(entry))[0])
		}
	}
}

func (f *function) recordErrorInfo(made *ssa.Alloc) {
	note := func(name string, v ssa.Value, pos token.Pos) {
		if c, ok := v.(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.String {
			f.slip(flow.ErrorInfoField, pos, name, flow.Origin{}).Text = constant.StringVal(c.Value)
		}
	}
	missing := []string{"Reason", "Domain"}
	for _, store := range f.assignments().byStruct[made] {
		name := fieldName(made.Type(), store.Addr.(*ssa.FieldAddr).Field)
		missing = slices.DeleteFunc(missing, func(field string) bool { return field == name })
		note(name, store.Val, store.Pos())
		entries, _ := f.table(store.Val)
		for _, entry := range entries {
			note(name, entry.Key, entry.Pos())
		}
	}
	for _, name := range missing {
		f.slip(flow.ErrorInfoField, made.Pos(), name, flow.Origin{})
	}
}

func (f *function) isHTTPStatus(v ssa.Value) bool {
	if field, ok := addressOf(f.value(v)).(*ssa.FieldAddr); ok && rpc.NameOf(field.X.Type()) == "net/http.Response" {
		return true
	}
	param, ok := f.value(v).(*ssa.Parameter)
	return ok && strings.HasPrefix(param.Name(), "http")
}
