package gojson

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
)

var (
	// verb matches any directive of fmt, and plainVerb those with at most one index, just before the letter.
	verb      = regexp.MustCompile(`%[-+# \d.*\[\]]*[a-zA-Z%]`)
	plainVerb = regexp.MustCompile(`^%([-+# 0]*[\d.]*)(?:\[(\d+)\])?([a-zA-Z%])$`)
	// placeholder matches what fmt, text/template and os.Expand fill in.
	placeholder = regexp.MustCompile(`%[-+#0]*[\d.*]*(?:\[\d+\])?[a-zA-Z%]|\{\{[^{}"]*\}\}|\$\{\w+[^{}]*\}|\$[A-Z]\w*|<\w+>|__\w+__`)
)

// format evaluates fmt.Sprintf for its arguments.
func (e *evaluator) format(v govalue.Value, args []ast.Expr) text {
	if len(args) == 0 {
		return hole(v.Expr)
	}
	format, next, inStep := e.text(v.With(args[0])), 1, true
	pattern := format.String()
	firstHole := strings.Index(pattern, jsontree.Hole) // it may hide verbs, which shift the later operands
	verbs, done := verb.FindAllStringIndex(pattern, -1), 0
	return format.replace(verbs, func(old text) text {
		parts, offset := plainVerb.FindStringSubmatch(old.String()), verbs[done][0]
		if done++; parts == nil { // such as %*d, which takes two operands
			inStep = false
			return old.as(jsontree.Hole)
		}
		flags, position, letter := parts[1], parts[2], parts[3]
		if letter == "%" {
			return old.as("%")
		}
		inStep = inStep && (firstHole < 0 || offset < firstHole)
		if explicit, err := strconv.Atoi(position); err == nil {
			next = explicit
		}
		if next++; !inStep || next < 2 || next > len(args) {
			return old.as(jsontree.Hole)
		}
		return e.operand(v.With(args[next-1]), "%"+flags+letter)
	})
}

// printed evaluates fmt.Sprint. It leaves out the spaces between operands that are no strings, as JSON has a comma there.
func (e *evaluator) printed(v govalue.Value, args []ast.Expr) text {
	var t text
	for _, arg := range args {
		t = append(t, e.operand(v.With(arg), "%v")...)
	}
	return t
}

// operand formats one value with a verb.
func (e *evaluator) operand(v govalue.Value, verb string) text {
	t := e.index.Info.TypeOf(v.Expr)
	if t == nil {
		return hole(v.Expr)
	}
	_, isSlice := t.Underlying().(*types.Slice)
	switch asText := verb == "%s" || verb == "%v" || verb == "%q"; {
	case asText && hasMethod(t, "String", "Error", "Format"):
		name := e.stringer(v, v.Expr)
		if verb == "%q" {
			return computed(`"`+name.String()+`"`, v.Expr)
		}
		return name
	case verb == "%q" && govalue.IsText(t):
		return e.quoted(v)
	case govalue.IsText(t) && (verb == "%s" || verb == "%v" && !isSlice):
		return e.text(v)
	}
	if printed, ok := printConstant(e.index.Constant(v), verb); ok {
		return computed(printed, v.Expr)
	}
	return hole(v.Expr)
}

// printConstant formats a number or a boolean.
func printConstant(value constant.Value, verb string) (string, bool) {
	const longestVerb = len("%-10.10f") // a wider one could ask for any amount of padding
	if value == nil || len(verb) > longestVerb {
		return "", false
	}
	var printed string
	switch value.Kind() {
	case constant.Bool:
		printed = fmt.Sprintf(verb, constant.BoolVal(value))
	case constant.Int:
		number, exact := constant.Int64Val(value)
		if !exact {
			return "", false
		}
		printed = fmt.Sprintf(verb, number)
	case constant.Float:
		number, _ := constant.Float64Val(value)
		printed = fmt.Sprintf(verb, number)
	default:
		return "", false
	}
	return printed, !strings.Contains(printed, "%!")
}

// stringer evaluates the String method of a constant duration or code.
func (e *evaluator) stringer(v govalue.Value, at ast.Node) text {
	if value := e.index.Constant(v); value != nil && value.Kind() == constant.Int {
		number, _ := constant.Int64Val(value)
		switch t := e.index.Info.TypeOf(v.Expr); {
		case types.TypeString(t, nil) == "time.Duration":
			return computed(time.Duration(number).String(), at)
		case rpc.IsRetryCode(t):
			return computed(catalog.Code(number).String(), at)
		}
	}
	return hole(at)
}

func hasMethod(t types.Type, names ...string) bool {
	for _, name := range names {
		if found, _, _ := types.LookupFieldOrMethod(t, true, nil, name); found != nil {
			if _, ok := found.(*types.Func); ok {
				return true
			}
		}
	}
	return false
}

// withPlaceholders makes a hole of each placeholder, for a text that may be a template.
func withPlaceholders(t text) text {
	const most = 1000 // more is no config, and replacing is quadratic
	return t.replace(placeholder.FindAllStringIndex(t.String(), most), func(old text) text { return old.as(jsontree.Hole) })
}
