package advice

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// CodeText returns a code's constant for an edit.
func CodeText(family rpc.Family, code catalog.Code) string {
	return report.Qualified(rpc.CodeName(family, code))
}

// ReplaceCode puts another code in the call that builds a status. It refuses when the code is written anywhere else.
func ReplaceCode(status view.Status, code catalog.Code) *report.Fix {
	at := status.Origin.Born().CodeAt
	if status.Returned || !at.Start.Valid() {
		return nil
	}
	return &report.Fix{Title: "Use " + code.String(), Edits: []report.Edit{{At: at, Text: CodeText(status.Origin.Family, code)}}}
}

// BetterCode is ReplaceCode with the cause's own code, if that is certain.
func BetterCode(status view.Status) *report.Fix {
	if !status.Cause.Certain() {
		return nil
	}
	return ReplaceCode(status, status.Cause.Best())
}

// MakeStatus turns the errors.New or fmt.Errorf in a grpc handler's return statement into a status.
// It refuses a format with %w, which a status would garble, and an error that other code may see first.
func MakeStatus(exit view.Exit, outcome view.Outcome, code catalog.Code) *report.Fix {
	birth := outcome.Left.Born()
	if birth.Call == nil || birth.Call.Wraps || exit.Entry.Family != rpc.GRPC || outcome.Left.Has(flow.Wrapped) || exit.At.End != birth.At.End {
		return nil
	}
	constructor := "Error"
	if birth.Call.Formats {
		constructor = "Errorf"
	}
	text := report.Qualified(rpc.StatusPath, constructor) + "(" + CodeText(rpc.GRPC, code) + ", "
	return &report.Fix{Title: "Return a status with " + code.String(), Edits: []report.Edit{{At: birth.Call.Callee, Text: text}}}
}

// KeepStatus changes the verb that flattens an error to %w.
func KeepStatus(flattened flow.Origin) *report.Fix {
	call := flattened.Born().Call
	if call == nil || call.Wraps || !call.Verb.Start.Valid() {
		return nil
	}
	return &report.Fix{Title: "Wrap the error with %w", Edits: []report.Edit{{At: call.Verb, Text: "%w"}}}
}
