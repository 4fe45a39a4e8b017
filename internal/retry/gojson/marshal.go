package gojson

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
)

// marshal returns what encoding/json makes of a value.
func (e *evaluator) marshal(v govalue.Value) text {
	t := e.index.Info.TypeOf(v.Expr)
	if t != nil && types.IsInterface(t) {
		t = e.index.Info.TypeOf(e.index.Resolve(v).Expr)
	}
	switch {
	case t == nil:
		return e.marshalList(v) // the arguments of a variadic call have no type
	case e.index.Info.Types[v.Expr].IsNil():
		return computed("null", v.Expr)
	case isRawMessage(t):
		return e.text(v)
	case hasMethod(t, "MarshalJSON", "MarshalText"):
		return hole(v.Expr)
	}
	switch t := pointee(t).Underlying().(type) {
	case *types.Basic:
		return e.marshalScalar(v, t)
	case *types.Slice, *types.Array:
		if !govalue.IsText(t) {
			return e.marshalList(v)
		}
	case *types.Struct, *types.Map:
		if members, ok := e.members(v); ok {
			return slices.Concat(computed("{", v.Expr), joined(members, v.Expr), computed("}", v.Expr))
		}
	}
	return hole(v.Expr)
}

func isRawMessage(t types.Type) bool { return types.TypeString(t, nil) == "encoding/json.RawMessage" }

func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func (e *evaluator) marshalScalar(v govalue.Value, t *types.Basic) text {
	if _, isPointer := e.index.Info.TypeOf(v.Expr).Underlying().(*types.Pointer); isPointer && e.index.Constant(v) == nil {
		return hole(v.Expr) // it may be nil
	}
	if t.Info()&types.IsString != 0 {
		return e.quoted(v)
	}
	value := e.index.Constant(v)
	if value != nil && constant.ToInt(value).Kind() == constant.Int {
		value = constant.ToInt(value)
	}
	if printed, ok := printConstant(value, "%v"); ok {
		return computed(printed, v.Expr)
	}
	if t.Info()&types.IsNumeric != 0 {
		return computed("0"+jsontree.Hole, v.Expr) // some number
	}
	return hole(v.Expr)
}

func (e *evaluator) marshalList(v govalue.Value) text {
	items, exact := e.index.Items(v)
	if len(items) == 0 {
		if _, written := e.index.Resolve(v).Expr.(*ast.CompositeLit); !written || !exact {
			return hole(v.Expr)
		}
	}
	return slices.Concat(computed("[", v.Expr), e.list(items, exact, computed(",", v.Expr), v.Expr, e.marshal), computed("]", v.Expr))
}

func joined(members []text, at ast.Node) text {
	var t text
	for i, member := range members {
		if i > 0 {
			t = append(t, computed(",", at)...)
		}
		t = append(t, member...)
	}
	return t
}

// members returns each "key":value of a struct or a map that is written as a literal.
func (e *evaluator) members(v govalue.Value) ([]text, bool) {
	v, ok := e.follow(v)
	literal, isLiteral := v.Expr.(*ast.CompositeLit)
	if !ok || !isLiteral || e.index.Info.TypeOf(literal) == nil {
		return nil, false
	}
	e.changed = e.changed || v.Changed
	if fields, ok := pointee(e.index.Info.TypeOf(literal)).Underlying().(*types.Struct); ok {
		return e.fields(v, literal, fields), true
	}
	var members []text
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			e.used = append(e.used, pair)
			members = append(members, slices.Concat(e.quoted(v.With(pair.Key)), computed(":", pair), e.marshal(v.With(pair.Value))))
		}
	}
	return members, true
}

// jsonField is how encoding/json treats a field.
type jsonField struct {
	key                           string
	skip, inline, omit, stringify bool
}

func fieldOf(fields *types.Struct, i int) jsonField {
	field, tag := fields.Field(i), reflect.StructTag(fields.Tag(i)).Get("json")
	name, options, _ := strings.Cut(tag, ",")
	_, isStruct := pointee(field.Type()).Underlying().(*types.Struct)
	inline := field.Embedded() && name == "" && isStruct
	return jsonField{
		key: cmp.Or(name, field.Name()), skip: tag == "-" || !field.Exported() && !inline, inline: inline,
		omit: strings.Contains(options, "omit"), stringify: slices.Contains(strings.Split(options, ","), "string"),
	}
}

func (e *evaluator) fields(v govalue.Value, literal *ast.CompositeLit, fields *types.Struct) []text {
	var members []text
	for i := range fields.NumFields() {
		field := fieldOf(fields, i)
		at, value := e.element(literal, fields, i)
		switch {
		case field.skip || value == nil && (field.omit || field.inline):
		case field.inline:
			inner, ok := e.members(v.With(value))
			if members = append(members, inner...); !ok {
				members = append(members, hole(value))
			}
		default:
			e.used = append(e.used, at)
			if encoded := e.fieldValue(v, field, value, fields.Field(i).Type(), at); encoded != nil {
				members = append(members, slices.Concat(computed(`"`+field.key+`":`, at), encoded))
			}
		}
	}
	return members
}

// element returns where a literal sets its i-th field, and to what. For a field that is left out, that is the literal and nil.
func (e *evaluator) element(literal *ast.CompositeLit, fields *types.Struct, i int) (ast.Node, ast.Expr) {
	for position, element := range literal.Elts {
		pair, keyed := element.(*ast.KeyValueExpr)
		if keyed && e.index.Object(pair.Key) == fields.Field(i) {
			return pair, pair.Value
		}
		if !keyed && position == i {
			return element, element
		}
	}
	return literal, nil
}

// fieldValue returns nil for a field that is omitted.
func (e *evaluator) fieldValue(v govalue.Value, field jsonField, value ast.Expr, t types.Type, at ast.Node) text {
	encoded := computed(zeroJSON(t), at)
	if value != nil {
		encoded = e.marshal(v.With(value))
	}
	switch written := encoded.String(); {
	case field.omit && slices.Contains([]string{"null", `""`, "0", "false", "[]"}, written):
		return nil
	case field.stringify:
		return computed(`"`+jsontree.Hole+`"`, at)
	}
	return encoded
}

func zeroJSON(t types.Type) string {
	switch underlying := t.Underlying().(type) {
	case *types.Pointer, *types.Slice, *types.Map, *types.Interface:
		return "null"
	case *types.Basic:
		switch {
		case hasMethod(t, "MarshalJSON", "MarshalText"):
		case underlying.Info()&types.IsString != 0:
			return `""`
		case underlying.Info()&types.IsBoolean != 0:
			return "false"
		default:
			return "0"
		}
	}
	return jsontree.Hole
}
