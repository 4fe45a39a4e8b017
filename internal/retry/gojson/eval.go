package gojson

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/serviceconfig"
)

// maxVisits bounds the work on one text, so that a string that doubles itself ends as holes.
const maxVisits = 20_000

// evaluator recovers one text.
type evaluator struct {
	*finder
	visits, size int
	// used holds the expressions and directives that went into the text.
	used []ast.Node
	// changed holds if the program may alter the value after it is spelt out.
	changed bool
	// choice says which of its values to take, counting from 1, for a string that has several. Zero leaves a hole.
	// choices is the most that any string had.
	choice, choices int
}

// follow is Resolve that records the way, and stops at an expression that yields a text by itself.
func (e *evaluator) follow(v govalue.Value) (govalue.Value, bool) {
	for {
		if e.visits++; e.visits > maxVisits || e.size > serviceconfig.MaxSize || v.TooDeep() {
			return v, false
		}
		e.used = append(e.used, v.Expr)
		next, ok := e.index.Step(v)
		if !ok {
			return v, true
		}
		v = next
	}
}

// text returns the value of a string or a slice of bytes.
func (e *evaluator) text(v govalue.Value) text {
	v, ok := e.follow(v)
	if !ok {
		return hole(v.Expr)
	}
	switch expr := v.Expr.(type) {
	case *ast.BasicLit:
		if expr.Kind == token.STRING {
			e.size += len(expr.Value)
			return literalText(e.fset, expr)
		}
	case *ast.BinaryExpr:
		if expr.Op == token.ADD {
			return e.sum(v, expr)
		}
	case *ast.CallExpr:
		return e.call(v, expr)
	case *ast.Ident:
		if files := e.embeds[e.index.Object(expr)]; len(files) == 1 {
			return e.embedded(files[0], expr)
		}
		if parts, ok := e.index.Parts(v); ok {
			return e.joinParts(parts)
		}
	}
	return e.constant(v)
}

// sum walks a chain of + without recursion, as a long one would use up the depth.
func (e *evaluator) sum(v govalue.Value, expr *ast.BinaryExpr) text {
	var operands []text
	for {
		operands = append(operands, e.text(v.With(expr.Y)))
		left, ok := expr.X.(*ast.BinaryExpr)
		if !ok {
			break
		}
		expr = left
	}
	operands = append(operands, e.text(v.With(expr.X)))
	slices.Reverse(operands)
	return slices.Concat(operands...)
}

func (e *evaluator) constant(v govalue.Value) text {
	value := e.index.Info.Types[v.Expr].Value
	switch {
	case value == nil:
		return e.chosen(v)
	case value.Kind() == constant.String:
		t := computed(withoutHoles(constant.StringVal(value)), v.Expr)
		t[0].imported, _ = e.index.Object(v.Expr).(*types.Const)
		e.size += len(t[0].bytes)
		return t
	}
	if character, ok := constant.Int64Val(constant.ToInt(value)); ok { // the argument of WriteByte or WriteRune
		return computed(withoutHoles(string(rune(character))), v.Expr)
	}
	return hole(v.Expr)
}

func (e *evaluator) chosen(v govalue.Value) text {
	choices := e.index.Choices(v)
	if e.choices = max(e.choices, len(choices)); e.choice == 0 || e.choice > len(choices) {
		return hole(v.Expr)
	}
	return e.text(choices[e.choice-1])
}

// joinParts puts an optional part between holes, so that its content is seen but nothing is concluded from its presence.
func (e *evaluator) joinParts(parts []govalue.Part) text {
	var t text
	for _, part := range parts {
		if part.Optional {
			t = slices.Concat(t, hole(part.Expr), e.text(part.Value), hole(part.Expr))
		} else {
			t = append(t, e.text(part.Value)...)
		}
	}
	return t
}

func (e *evaluator) call(v govalue.Value, call *ast.CallExpr) text {
	callee := e.index.Callee(call)
	if method, ok := call.Fun.(*ast.SelectorExpr); ok && len(call.Args) == 0 {
		if strings.HasPrefix(callee, "(*strings.Builder).") || strings.HasPrefix(callee, "(*bytes.Buffer).") {
			return e.text(v.With(method.X))
		}
		if method.Sel.Name == "String" {
			return e.stringer(v.With(method.X), call)
		}
	}
	if len(call.Args) == 0 || call.Ellipsis.IsValid() {
		return hole(call)
	}
	first := v.With(call.Args[0])
	switch callee {
	case "fmt.Sprintf":
		return e.format(v, call.Args)
	case "fmt.Fprintf":
		return e.format(v, call.Args[1:])
	case "fmt.Sprint":
		return e.printed(v, call.Args)
	case "fmt.Fprint":
		return e.printed(v, call.Args[1:])
	case "strings.TrimSpace", "bytes.TrimSpace":
		return e.text(first)
	case "strconv.Itoa":
		return e.operand(first, "%d")
	case "strconv.Quote":
		return e.quoted(first)
	case "strings.ToUpper":
		return computed(strings.ToUpper(e.text(first).String()), call)
	case "(embed.FS).ReadFile":
		return e.readEmbedded(v, call)
	}
	if govalue.IsMarshal(callee) {
		return e.marshal(first)
	}
	return e.rearranged(v, call, callee)
}

// rearranged evaluates the functions of package strings that put a text together from others.
func (e *evaluator) rearranged(v govalue.Value, call *ast.CallExpr, callee string) text {
	argument := func(i int) text { return e.text(v.With(call.Args[i])) }
	switch {
	case callee == "strings.Join" && len(call.Args) == 2:
		items, exact := e.index.Items(v.With(call.Args[0]))
		return e.list(items, exact, argument(1), call, e.text)
	case callee == "strings.ReplaceAll" && len(call.Args) == 3, callee == "strings.Replace" && len(call.Args) == 4:
		times := int64(-1)
		if callee == "strings.Replace" {
			limit := e.index.Constant(v.With(call.Args[3]))
			if limit == nil {
				return hole(call)
			}
			times, _ = constant.Int64Val(limit)
		}
		subject, old := argument(0), argument(1).String()
		pattern, err := regexp.Compile(regexp.QuoteMeta(old))
		if err != nil || old == "" || strings.Contains(old, jsontree.Hole) {
			return hole(call)
		}
		return subject.replace(pattern.FindAllStringIndex(subject.String(), int(times)), func(text) text { return argument(2) })
	}
	return hole(call)
}

// list joins the texts of a list's items, with a hole for those that are not known.
func (e *evaluator) list(items []govalue.Item, exact bool, separator text, at ast.Node, each func(govalue.Value) text) text {
	var t text
	for i, item := range items {
		if i > 0 {
			t = append(t, separator...)
		}
		t = append(t, each(item.Value).standingFor(item)...)
	}
	if !exact && len(items) > 0 {
		t = append(t, separator...)
	}
	if !exact {
		t = append(t, hole(at)...)
	}
	return t
}

// quoted returns a string as JSON. What is inside the quotes keeps its own source, unless it needs escapes.
func (e *evaluator) quoted(v govalue.Value) text {
	content := e.text(v)
	if known := strings.ReplaceAll(content.String(), jsontree.Hole, " "); strconv.Quote(known) != `"`+known+`"` {
		content = hole(v.Expr)
	}
	quote := computed(`"`, v.Expr)
	quote[0].spelt = e.index.Info.Types[v.Expr].Value != nil
	return slices.Concat(quote, content, quote)
}
