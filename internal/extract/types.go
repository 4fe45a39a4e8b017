package extract

import (
	"cmp"
	"go/types"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// typeInfo is what the extraction asks of a type again and again.
type typeInfo struct {
	sort    ir.Sort
	message bool
	side    rpc.Side
	family  rpc.Family
	key     string
	// pointer is the info of every pointer to the type, once that is known.
	pointer *typeInfo
	// wires is worked out when it is first asked for.
	wires, asked bool
}

func (u *unit) info(t types.Type) *typeInfo {
	// SSA makes a new pointer type for each address. Inside a type that holds itself, a pointer's answer is not final.
	if pointer, ok := t.(*types.Pointer); ok && u.classifying == 0 {
		elem := u.info(pointer.Elem())
		if elem.pointer == nil {
			elem.pointer = u.newInfo(t, &typeInfo{})
		}
		return elem.pointer
	}
	info, ok := u.types[t]
	if !ok {
		info = &typeInfo{} // a type that holds itself finds this
		u.types[t] = info
		u.newInfo(t, info)
	}
	return info
}

func (u *unit) newInfo(t types.Type, info *typeInfo) *typeInfo {
	u.classifying++
	defer func() { u.classifying-- }()
	if named := rpc.NamedOf(t); named != nil && named.Obj().Pkg() != nil && !isStandard(named.Obj().Pkg(), u.Pkg) {
		info.message = rpc.IsMessage(t)
		if !info.message {
			info.side, info.family = rpc.StreamOf(t)
		}
	}
	info.sort = u.classify(t, info)
	return info
}

func isStandard(pkg, own *types.Package) bool { return pkg != own && rpc.IsStandard(pkg.Path()) }

func (u *unit) sort(t types.Type) ir.Sort { return u.info(t).sort }

func (u *unit) sorts(tuple *types.Tuple) []ir.Sort {
	var sorts []ir.Sort
	for variable := range tuple.Variables() {
		sorts = append(sorts, u.sort(variable.Type()))
	}
	return sorts
}

func (u *unit) classify(t types.Type, info *typeInfo) ir.Sort {
	if _, ok := types.Unalias(t).(*types.TypeParam); ok {
		return ir.Any
	}
	if t == types.Typ[types.Invalid] { // a result that is not used
		return ir.Data
	}
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		if _, ofStruct := pointer.Elem().Underlying().(*types.Struct); !ofStruct {
			return holding(u.sort(pointer.Elem()), ir.Object)
		}
	}
	switch described := rpc.Describe(t).Type; {
	case described == rpc.CodeType:
		return ir.Code
	case isError(t) && (types.IsInterface(t) || described == rpc.StatusType):
		return ir.Error
	case described == rpc.StatusType:
		return ir.Status
	case isError(t) || !types.IsInterface(t) && isError(types.NewPointer(t)):
		return ir.Fault
	case described == rpc.Option || described == rpc.Server || info.side != rpc.NoSide:
		return ir.Interface
	case rpc.IsContext(t):
		return ir.Context
	case info.message && u.Embedded.isInError(rpc.NamedOf(t).Obj()):
		return ir.Object
	case info.message:
		return ir.Data
	}
	return u.classifyByForm(t)
}

func (u *unit) classifyByForm(t types.Type) ir.Sort {
	switch form := t.Underlying().(type) {
	case *types.Basic:
		return basicSort(form)
	case *types.Signature:
		return ir.Function
	case *types.Interface:
		if form.Empty() {
			return ir.Any
		}
		return ir.Interface
	case *types.Pointer:
		return u.sort(form.Elem())
	case *types.Struct:
		return u.structSort(t, form)
	case *types.Slice:
		return u.listSort(form.Elem())
	case *types.Array:
		return u.listSort(form.Elem())
	case *types.Chan: // what it holds is always left to the value-flow graph
		if u.sort(form.Elem()).Tracked() {
			return ir.Object
		}
	case *types.Map:
		return u.mapSort(form)
	}
	return ir.Data
}

func basicSort(basic *types.Basic) ir.Sort {
	switch {
	case basic.Info()&types.IsBoolean != 0:
		return ir.Bool
	case basic.Info()&types.IsString != 0:
		return ir.Text
	case basic.Info()&types.IsInteger != 0:
		return ir.Number
	}
	return ir.Data
}

// holding returns the sort of what has a value of another sort inside.
func holding(inner, otherwise ir.Sort) ir.Sort {
	switch {
	case inner.Decisive():
		return ir.Carrier
	case inner.Tracked():
		return otherwise
	}
	return ir.Data
}

func (u *unit) listSort(element types.Type) ir.Sort {
	if types.Identical(element, types.Typ[types.Byte]) {
		return ir.Data
	}
	return holding(u.sort(element), ir.List)
}

// mapSort counts a set, map[string]struct{}, as a list of its keys.
func (u *unit) mapSort(table *types.Map) ir.Sort {
	key, element := u.sort(table.Key()), u.listSort(table.Elem())
	fields, isStruct := table.Elem().Underlying().(*types.Struct)
	switch {
	case key.Decisive():
		return ir.Carrier
	case key.Scalar() && isStruct && fields.NumFields() == 0:
		return ir.List
	}
	return element
}

// structSort passes over the insides of the standard library, which is never read.
func (u *unit) structSort(t types.Type, fields *types.Struct) ir.Sort {
	named := rpc.NamedOf(t)
	isNamed := named != nil && named.Obj().Pkg() != nil
	if isNamed && isStandard(named.Obj().Pkg(), u.Pkg) {
		return ir.Data
	}
	sort := ir.Data
	if rpc.Describe(t).Type == rpc.CallInfo || isNamed && u.Embedded.isInError(named.Obj()) {
		sort = ir.Object
	}
	for field := range fields.Fields() {
		_, indirect := field.Type().Underlying().(*types.Pointer)
		switch inner := u.sort(field.Type()); {
		case inner == ir.Carrier && indirect:
			sort = ir.Object
		case inner.Decisive():
			return ir.Carrier
		case inner == ir.Function, inner == ir.Interface, inner == ir.Object, inner == ir.List && !isScalarList(field.Type()):
			sort = ir.Object
		}
	}
	return sort
}

func isScalarList(t types.Type) bool {
	list, ok := t.Underlying().(interface{ Elem() types.Type })
	if !ok {
		return false
	}
	switch element := list.Elem().Underlying().(type) {
	case *types.Basic:
		return true
	case *types.Struct:
		return element.NumFields() == 0
	}
	return false
}

func isContainer(t types.Type) bool {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		_, ofStruct := pointer.Elem().Underlying().(*types.Struct)
		return !ofStruct
	}
	return elemOf(t) != t
}

var errorType = types.Universe.Lookup("error").Type().Underlying().(*types.Interface)

func isError(t types.Type) bool {
	// Implements is slow to say no: it looks for the method again, in any case, to word an error.
	return rpc.MethodOf(t, "Error") != nil && types.Implements(t, errorType)
}

func elemOf(t types.Type) types.Type {
	if holder, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
		return holder.Elem()
	}
	return t
}

// typeKey names a type across packages. Instances of a generic type share a key, and a type parameter has none.
func (u *unit) typeKey(t types.Type) string {
	info := u.info(t)
	if info.key != "" {
		return info.key
	}
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
	case *types.Named:
		info.key = u.key(t.Obj())
	case *types.Pointer:
		info.key = "*" + u.typeKey(t.Elem())
	case *types.Slice:
		info.key = "[]" + u.typeKey(t.Elem())
	case *types.Signature:
		info.key = "func " + u.sigKey(t)
	default:
		info.key = types.TypeString(t, nil)
	}
	return info.key
}

// sigKey stands for a signature without its receiver. It is empty if a parameter or a result is a type parameter.
func (u *unit) sigKey(sig *types.Signature) string {
	hash := fnv.New64a()
	for _, tuple := range []*types.Tuple{sig.Params(), sig.Results()} {
		for variable := range tuple.Variables() {
			key := u.typeKey(variable.Type())
			if strings.Trim(strings.TrimPrefix(key, "func "), "*[]") == "" {
				return ""
			}
			if u.sort(variable.Type()) == ir.Any {
				key = "any"
			}
			_, _ = hash.Write([]byte(key + ","))
		}
		_, _ = hash.Write([]byte{';'})
	}
	return strconv.FormatUint(hash.Sum64(), 36)
}

func (u *unit) key(object types.Object) string {
	if fn, ok := object.(*types.Func); ok {
		object = fn.Origin()
	}
	key, ok := u.keys[object]
	if !ok {
		key = rpc.Key(object)
		u.keys[object] = key
	}
	return key
}

// field returns a field of the struct that t is or points to, and its key.
func (u *unit) field(t types.Type, index int) (*types.Var, string) {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	fields, ok := t.Underlying().(*types.Struct)
	if !ok {
		return nil, "struct.?"
	}
	field := fields.Field(index)
	key, ok := u.keys[field]
	if !ok {
		key = "struct." + field.Name()
		if named, ok := types.Unalias(t).(*types.Named); ok {
			key = u.key(named.Obj()) + "." + field.Name()
		}
		u.keys[field] = key
	}
	return field, key
}

// addTypes describes the types that the package declares, since reflection can put any of them into an interface.
// Of messages, it takes those that have been given methods by hand.
func (u *unit) addTypes() {
	scope := u.Pkg.Scope()
	for _, name := range scope.Names() {
		object, ok := scope.Lookup(name).(*types.TypeName)
		if ok && !object.IsAlias() && !types.IsInterface(object.Type()) && (!u.inStub(object.Pos()) || u.isExtended(object)) {
			u.describe(types.NewPointer(object.Type()))
		}
	}
}

func (u *unit) isExtended(object *types.TypeName) bool {
	named, ok := object.Type().(*types.Named)
	return ok && slices.ContainsFunc(slices.Collect(named.Methods()), func(method *types.Func) bool { return !u.inStub(method.Pos()) })
}

// describe records a type's methods, once. It returns the type's key.
func (u *unit) describe(t types.Type) string {
	key := u.typeKey(t)
	if u.described[key] || key == "" {
		return key
	}
	u.described[key] = true
	described := &ir.Type{Key: key, Interface: types.IsInterface(t)}
	if named := rpc.NamedOf(t); named != nil {
		if described.Generic = named.Origin().TypeParams().Len() > 0; named.Obj().Pkg() == u.Pkg {
			described.Declared, described.Test = true, u.inTest(named.Obj().Pos())
		}
	}
	for selection := range u.program.MethodSets.MethodSet(t).Methods() {
		fn := selection.Obj().(*types.Func)
		if u.info(t).message && strings.HasPrefix(fn.Name(), "Get") && !isError(t) {
			continue
		}
		if described.Methods = append(described.Methods, u.method(t, selection)); described.Interface {
			described.Mentions = u.mentioned(fn, described.Mentions)
		}
	}
	if len(described.Methods) > 0 {
		u.out.Types = append(u.out.Types, described)
	}
	return key
}

func (u *unit) method(t types.Type, selection *types.Selection) ir.Method {
	fn := selection.Obj().(*types.Func)
	method := ir.Method{Name: fn.Name(), Sig: u.sigKey(fn.Origin().Signature())}
	if results := fn.Signature().Results(); results.Len() > 0 {
		method.Returns = u.sort(results.At(results.Len() - 1).Type())
	}
	path := selection.Index()
	for _, index := range path[:len(path)-1] {
		field, key := u.field(t, index)
		method.Through, t = append(method.Through, key), field.Type()
	}
	if !types.IsInterface(t) {
		method.Func = u.key(fn)
	}
	return method
}

// mentioned adds the packages that a method's name and signature belong to.
func (u *unit) mentioned(method *types.Func, paths []string) []string {
	add := func(pkg *types.Package) {
		if pkg != nil && !isStandard(pkg, u.Pkg) && !slices.Contains(paths, pkg.Path()) {
			paths = append(paths, pkg.Path())
		}
	}
	if !method.Exported() {
		add(method.Pkg())
	}
	for _, tuple := range []*types.Tuple{method.Signature().Params(), method.Signature().Results()} {
		for variable := range tuple.Variables() {
			if named := cmp.Or(rpc.NamedOf(variable.Type()), rpc.NamedOf(elemOf(variable.Type()))); named != nil {
				add(named.Obj().Pkg())
			}
		}
	}
	return paths
}
