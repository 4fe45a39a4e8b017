package gojson

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/serviceconfig"
)

// maxChoices bounds the variants of one text. It is above the number of codes.
const maxChoices = 20

// finder gathers the texts of one package.
type finder struct {
	fset   *token.FileSet
	index  *govalue.Index
	embeds map[types.Object][]*embeddedFile
	files  []*embeddedFile

	found []Document
	// variants are the found texts again, with a hole filled by one of the values that it may have.
	variants []Document
	// inside holds the texts that each expression goes into.
	inside   map[ast.Node][]string
	marshals bool
}

// Find returns the texts of a package that may be service configs or pieces of one.
// A text that goes into a larger one is returned only as part of that. The index is asked for only if there is work for it.
func Find(fset *token.FileSet, files []*ast.File, info *types.Info, index func() *govalue.Index) []Document {
	f := &finder{fset: fset, embeds: map[types.Object][]*embeddedFile{}, inside: map[ast.Node][]string{}}
	f.findEmbeds(files, info)
	if slices.ContainsFunc(files, mentionsConfig) {
		f.index = index()
		f.findExpressions()
	}
	for _, file := range f.files {
		f.add(file, max(serviceconfig.EvidenceOfName(file.name), serviceconfig.EvidenceOfName(file.variable)), func(e *evaluator) text { return e.embedded(file, file) })
	}
	found := slices.DeleteFunc(f.found, func(d Document) bool {
		return d.Evidence < serviceconfig.Passed && slices.ContainsFunc(f.inside[d.Node], func(outer string) bool { return outer != d.Text })
	})
	return append(found, f.variants...)
}

func mentionsConfig(file *ast.File) bool {
	found := false
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			found = found || serviceconfig.MayName(node.Name)
		case *ast.BasicLit:
			found = found || node.Kind == token.STRING && serviceconfig.Mentions(node.Value)
		}
		return !found
	})
	return found
}

// add evaluates one candidate, and keeps it if it may matter.
func (f *finder) add(node ast.Node, evidence serviceconfig.Evidence, evaluate func(*evaluator) text) {
	e := &evaluator{finder: f}
	pieces := evaluate(e)
	if content := pieces.String(); evidence < serviceconfig.Passed {
		if !serviceconfig.IsJSONLike(content) || !serviceconfig.Mentions(content) {
			return
		}
		pieces = withPlaceholders(pieces)
	}
	if e.changed {
		evidence = serviceconfig.Piece
	}
	doc := Document{Text: pieces.String(), Evidence: evidence, Node: node, pieces: pieces, fset: f.fset}
	f.found = append(f.found, doc)
	f.markParts(e.used, node, doc.Text)
	for choice := range min(e.choices, maxChoices) {
		pieces := evaluate(&evaluator{finder: f, choice: choice + 1})
		f.variants = append(f.variants, Document{Text: pieces.String(), Evidence: serviceconfig.Piece, Node: node, pieces: pieces, fset: f.fset})
	}
}

func (f *finder) markParts(parts []ast.Node, whole ast.Node, outer string) {
	for _, part := range parts {
		if part != whole {
			f.inside[part] = append(f.inside[part], outer)
		}
	}
}

func (f *finder) findExpressions() {
	var lists []inspector.Cursor
	for at := range f.index.Root.Preorder() {
		switch node := at.Node().(type) {
		case *ast.KeyValueExpr, *ast.AssignStmt:
			lists = append(lists, at)
		case *ast.CallExpr:
			f.marshals = f.marshals || govalue.IsMarshal(f.index.Callee(node))
			if rpc.TakesServiceConfig(typeutil.Callee(f.index.Info, node)) && len(node.Args) == 1 {
				f.passed(govalue.Value{Expr: node.Args[0]}, node.Args[0])
			}
		}
		if expr, ok := at.Node().(ast.Expr); ok && f.isCandidate(at, expr) {
			f.add(expr, f.evidenceAt(at), func(e *evaluator) text { return e.text(govalue.Value{Expr: expr}) })
		}
	}
	for _, at := range lists {
		f.codeList(at)
	}
}

// passed adds a text that grpc receives as the argument at sink, or each text that it may be.
func (f *finder) passed(v govalue.Value, sink ast.Expr) {
	if v.TooDeep() {
		return
	}
	resolved := f.index.Resolve(v)
	if arguments := f.index.Arguments(resolved); arguments != nil {
		for _, argument := range arguments {
			f.passed(argument, sink)
		}
		return
	}
	f.add(v.Expr, serviceconfig.Passed, func(e *evaluator) text {
		t := e.text(v)
		if isFile := len(t) > 0 && t[0].file != nil; t.String() == "" && resolved.Expr != sink && !isFile {
			return hole(v.Expr) // an empty default, which the linker or a test for "" deals with
		}
		return t
	})
	if _, single := f.index.Parts(resolved); !single {
		for _, choice := range f.index.Choices(resolved) {
			f.add(choice.Expr, serviceconfig.Meant, func(e *evaluator) text { return e.text(choice) })
		}
	}
}

// isCandidate reports whether an expression yields a text and is not just an operand of a longer one.
func (f *finder) isCandidate(at inspector.Cursor, expr ast.Expr) bool {
	if call, ok := expr.(*ast.CallExpr); ok && govalue.IsMarshal(f.index.Callee(call)) {
		return true
	}
	switch parent := at.Parent().Node().(type) {
	case *ast.BinaryExpr, *ast.ParenExpr, *ast.CaseClause:
		return false
	case *ast.AssignStmt:
		if slices.Contains(parent.Lhs, expr) {
			return false
		}
	case *ast.CallExpr:
		if isSearch(f.index.Callee(parent)) {
			return false
		}
	}
	return f.index.Info.Types[expr].IsValue() && govalue.IsText(f.firstResult(expr))
}

// isSearch reports whether a function only looks for its arguments, or puts them in an error.
func isSearch(callee string) bool {
	return slices.ContainsFunc([]string{"strings.Contains", "strings.Has", "strings.Index", "bytes.Contains", "regexp.", "errors.New", "fmt.Errorf"},
		func(prefix string) bool { return strings.HasPrefix(callee, prefix) })
}

// evidenceAt reads what the code around an expression says about its purpose.
func (f *finder) evidenceAt(at inspector.Cursor) serviceconfig.Evidence {
	switch parent := at.Parent().Node().(type) {
	case *ast.ValueSpec:
		return serviceconfig.EvidenceOfName(parent.Names[0].Name)
	case *ast.AssignStmt:
		return serviceconfig.EvidenceOfName(types.ExprString(parent.Lhs[0]))
	case *ast.KeyValueExpr:
		return serviceconfig.EvidenceOfName(types.ExprString(parent.Key))
	case *ast.CallExpr:
		if f.isRewrite(parent) {
			f.markTemplate(at)
			return serviceconfig.Piece
		}
	case *ast.ReturnStmt:
		for function := range at.Enclosing((*ast.FuncDecl)(nil)) {
			decl, _ := function.Node().(*ast.FuncDecl)
			return serviceconfig.EvidenceOfName(decl.Name.Name)
		}
	}
	return serviceconfig.Found
}

// isRewrite reports whether a call may make another text out of its argument.
func (f *finder) isRewrite(call *ast.CallExpr) bool {
	callee := f.index.Callee(call)
	return callee != "" && !strings.HasPrefix(callee, "fmt.") && govalue.IsText(f.firstResult(call)) || strings.HasSuffix(callee, "template.Template).Parse")
}

// firstResult returns the type of an expression, or of the first of its several results.
func (f *finder) firstResult(expr ast.Expr) types.Type {
	t := f.index.Info.TypeOf(expr)
	if tuple, ok := t.(*types.Tuple); ok && tuple.Len() > 0 {
		return tuple.At(0).Type()
	}
	return t
}

// markTemplate keeps the declaration of a template from being judged as a finished text.
func (f *finder) markTemplate(at inspector.Cursor) {
	expr, _ := at.Node().(ast.Expr)
	e := &evaluator{finder: f}
	e.text(govalue.Value{Expr: expr})
	f.markParts(e.used, expr, jsontree.Hole)
}

// codeList adds a field or a map entry that is marshalled as retryableStatusCodes, for when the value around it cannot be followed.
func (f *finder) codeList(at inspector.Cursor) {
	var key, value ast.Expr
	switch node := at.Node().(type) {
	case *ast.KeyValueExpr:
		key, value = node.Key, node.Value
	case *ast.AssignStmt:
		key, value = node.Lhs[0], node.Rhs[0]
	}
	if f.isCodesKey(at, key) {
		f.add(at.Node(), serviceconfig.Piece, func(e *evaluator) text {
			return slices.Concat(computed(`{"retryableStatusCodes":`, key), e.marshal(govalue.Value{Expr: value}), computed("}", key))
		})
	}
}

func (f *finder) isCodesKey(at inspector.Cursor, key ast.Expr) bool {
	var owner types.Type
	switch target := key.(type) {
	case *ast.IndexExpr:
		key = target.Index
	case *ast.SelectorExpr:
		owner = f.index.Info.TypeOf(target.X)
	default:
		if literal, ok := at.Parent().Node().(*ast.CompositeLit); ok {
			owner = f.index.Info.TypeOf(literal)
		}
	}
	if name := f.index.Info.Types[key].Value; name != nil {
		return f.marshals && serviceconfig.IsCodesKey(strings.Trim(name.ExactString(), `"`))
	}
	if owner == nil {
		return false
	}
	fields, ok := pointee(owner).Underlying().(*types.Struct)
	for i := 0; ok && i < fields.NumFields(); i++ {
		if field := fieldOf(fields, i); fields.Field(i) == f.index.Object(key) {
			return !field.skip && serviceconfig.IsCodesKey(field.key) && (f.marshals || fields.Tag(i) != "")
		}
	}
	return false
}
