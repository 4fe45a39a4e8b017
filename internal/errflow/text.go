package errflow

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// text is what a message is made of.
type text struct {
	constant string
	// quoted are the errors whose text is in it.
	quoted []ssa.Value
	reads  flow.Reads
	// variable marks a message with any part that is not constant.
	variable bool
}

func (t *text) empty() bool { return t.constant == "" && !t.variable }

func (f *function) textOf(parts []ssa.Value) *text {
	message := &text{}
	for _, part := range parts {
		f.addText(message, part, 0)
	}
	return message
}

func (t *text) add(words string) {
	const maxLength = 160
	if t.constant != "" && words != "" {
		t.constant += " "
	}
	if t.constant += words; len(t.constant) > maxLength {
		t.constant = t.constant[:maxLength]
	}
}

func (f *function) addText(message *text, v ssa.Value, depth int) {
	const maxDepth = 6
	v = operandOf(f.value(operandOf(v)))
	if c, ok := v.(*ssa.Const); ok {
		if c.Value != nil && c.Value.Kind() == constant.String {
			message.add(constant.StringVal(c.Value))
		} else {
			message.variable = message.variable || !c.IsNil()
		}
		return
	}
	if parts := f.partsOf(v); parts != nil && depth < maxDepth {
		for _, part := range parts {
			f.addText(message, part, depth+1)
		}
		return
	}
	message.variable = true
	if global := globalOf(v); global != nil && f.unit.isError(v.Type()) {
		if _, origins := f.unit.sentinel(global); origins.All(flow.OfKind(flow.Plain)) {
			if depth > 0 { // on its own, it is a stock text that many branches share
				message.add(origins[0].Born().Message)
			}
			return
		}
	}
	if found := f.unit.sortOf(v.Type()); found == errorSort || found == statusSort {
		if subject := f.subjectOf(v); !slices.Contains(message.quoted, subject) {
			message.quoted = append(message.quoted, subject)
		}
		if _, isParam := f.subjectOf(v).(*ssa.Parameter); !isParam {
			return
		}
	}
	message.reads = message.reads.Union(f.readsOf(v))
}

// partsOf returns the pieces that a string, or an error made on the spot, is put together from.
func (f *function) partsOf(v ssa.Value) []ssa.Value {
	switch v := v.(type) {
	case *ssa.BinOp:
		if v.Op == token.ADD && isBasic(v.Type(), types.IsString) {
			return []ssa.Value{v.X, v.Y}
		}
	case *ssa.Slice:
		if isLiteral(v) {
			return storedElements(v.X)
		}
	case *ssa.Call:
		t := f.targetOf(v)
		makesText := isBasic(v.Type(), types.IsString) && (t.path() == "fmt" || t.path() == "strings")
		if t.givesText() || makesText || t.Role == rpc.MakesPlain || t.Role == rpc.Formats || t.Role == rpc.Wraps {
			return t.args
		}
	}
	return nil
}
