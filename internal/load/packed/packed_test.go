package packed_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/packed"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// fill gives v one of everything, with a number of its own in each place.
func fill(v reflect.Value, next *int, inside []reflect.Type) {
	if slices.Contains(inside, v.Type()) || !v.CanSet() {
		return
	}
	inside = append(inside, v.Type())
	*next++
	switch {
	case v.Type() == reflect.TypeFor[ir.Range]():
		v.Set(reflect.ValueOf(ir.Range{Line: int32(*next), Column: 2, EndLine: int32(*next) + 1, EndColumn: 300}))
	case v.Type() == reflect.TypeFor[source.Pos]():
		v.Set(reflect.ValueOf(source.Pos{File: "/a.go", Line: *next, Column: 3}))
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next, inside)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), next, inside)
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			fill(field, next, inside)
		}
	}
}

func filled(first int) *ir.Package {
	pkg := &ir.Package{}
	fill(reflect.ValueOf(pkg).Elem(), &first, nil)
	return pkg
}

func TestTheShapeHasNoPlaces(t *testing.T) {
	a, b := packed.Pack(filled(0)), packed.Pack(filled(1000))
	if a.ShapeKey != b.ShapeKey {
		t.Error("package ir has a place that eachRange does not visit")
	}
	if a.PlacesKey == b.PlacesKey {
		t.Error("other places have the same key")
	}
	if got, err := b.Unpack(); err != nil || !reflect.DeepEqual(got, filled(1000)) {
		t.Errorf("unpacked %+v, %v", got, err)
	}
}

// code has one function in each file, with an instruction at the start of each line.
func code(own bool, lines []int32, files ...string) *ir.Package {
	pkg := &ir.Package{Own: own}
	for _, file := range files {
		fn := &ir.Func{At: source.Pos{File: file, Line: 1, Column: 1}}
		for i, line := range lines {
			column := int32(i + 1)
			fn.Instrs = append(fn.Instrs, ir.Instr{At: ir.Range{Line: line, Column: column, EndLine: line, EndColumn: column}})
		}
		pkg.Funcs = append(pkg.Funcs, fn)
	}
	return pkg
}

func places(packages ...*ir.Package) (all []packed.Places) {
	for _, pkg := range packages {
		all = append(all, packed.Pack(pkg).Places...)
	}
	return all
}

func TestEditsThatAreNoMove(t *testing.T) {
	for name, test := range map[string]struct {
		file          string
		before, after []int32
	}{
		"lines are joined":            {"/a.go", []int32{5, 6}, []int32{5, 5}},
		"a line is split":             {"/a.go", []int32{5, 5}, []int32{5, 6}},
		"lines are swapped":           {"/a.go", []int32{5, 6}, []int32{6, 5}},
		"no mention of it is noticed": {"/a b.go", []int32{5}, []int32{6}},
	} {
		if _, ok := packed.NewMove(places(code(true, test.before, test.file)), places(code(true, test.after, test.file))); ok {
			t.Errorf("%s, and that passed for a move", name)
		}
	}
	twice := func(first, second int32) []packed.Places {
		return places(code(true, []int32{first}, "/a.go"), code(true, []int32{second}, "/a.go"))
	}
	if _, ok := packed.NewMove(twice(5, 6), twice(6, 5)); ok {
		t.Error("two packages swapped their lines of one file, and that passed for a move")
	}
}

func TestApply(t *testing.T) {
	quoting := &ir.Package{Own: true, Funcs: []*ir.Func{{Instrs: []ir.Instr{{Op: ir.Const, Name: `"see a.go:55"`}}}}}
	for _, test := range []struct {
		name, message string
		other         func() *ir.Package
		want          string // "" if it is not sure
	}{
		{"mentions", "at (a.go:5), a.go:6, data.go:5 and a.go:50", func() *ir.Package { return code(true, []int32{5}, "/data.go") }, "at (a.go:7), a.go:9, data.go:5 and a.go:50"},
		{"a namesake with other lines", "a.go:5 a.go:4", func() *ir.Package { return code(true, []int32{4}, "/y/a.go") }, "a.go:7 a.go:4"},
		{"a namesake with that line", "a.go:5", func() *ir.Package { return code(true, []int32{5}, "/y/a.go") }, ""},
		{"a dependency with that line", "a.go:5", func() *ir.Package { return code(false, []int32{5}, "/y/a.go") }, ""},
		{"a dependency with other lines", "a.go:5", func() *ir.Package { return code(false, []int32{4}, "/y/a.go") }, "a.go:7"},
		{"a constant that may be cut short", "a.go:5", func() *ir.Package { return quoting }, ""},
	} {
		trace := []report.Step{{At: source.Pos{File: "/x/a.go", Line: 5, Column: 1}, Note: test.message}}
		answer := []report.Finding{{Trace: trace}, {Trace: trace}}
		pinned := packed.Pinned(&answer, []*ir.Package{code(true, []int32{5, 6, 7}, "/x/a.go"), test.other()})
		before, after := places(code(true, []int32{5, 6, 7}, "/x/a.go")), places(code(true, []int32{7, 9, 10}, "/x/a.go"))
		if test.other().Own {
			before, after = append(before, places(test.other())...), append(after, places(test.other())...)
		}
		move, ok := packed.NewMove(before, after)
		if !ok {
			t.Fatalf("%s: no move", test.name)
		}
		want := report.Step{At: source.Pos{File: "/x/a.go", Line: 7, Column: 1}, Note: test.want}
		if sure := packed.Apply(move, &answer, pinned); sure != (test.want != "") || sure && trace[0] != want {
			t.Errorf("%s: got %+v, and sure is %t", test.name, trace[0], sure)
		}
	}
}

func TestApplyRefusesWhatItCannotMove(t *testing.T) {
	move, _ := packed.NewMove(places(code(true, []int32{5}, "/a.go")), places(code(true, []int32{6}, "/a.go")))
	if packed.Apply(move, &source.Pos{File: "/a.go", Line: 5, Column: 9}, nil) {
		t.Error("moved a place that the code does not have")
	}
	if packed.Apply(move, &map[string]source.Pos{"": {File: "/a.go", Line: 5, Column: 1}}, nil) {
		t.Error("passed over a map")
	}
}
