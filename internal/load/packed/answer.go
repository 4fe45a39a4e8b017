package packed

import (
	"maps"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// An answer is plain data. It has places as source.Pos, and its texts mention places as source.Pos.Short writes them.

var mention = regexp.MustCompile(`[\pL\pN_.+-]+\.go:\d+`)

func isMentionable(file string) bool {
	short := source.Pos{File: file, Line: 1}.Short()
	return mention.FindString(short) == short
}

// Pinned returns the mentions in an answer that may be about something else than the user's code: a line of a
// dependency's file with the same name, or the words of a constant. Code is all that the answer was made from.
func Pinned[T any](answer *T, code []*ir.Package) []string {
	mentions, bases := map[string]bool{}, map[string]bool{}
	walk(answer, func(*source.Pos) {}, func(text *string) {
		for _, found := range mention.FindAllString(*text, -1) {
			base, _, _ := strings.Cut(found, ":")
			mentions[found], bases[base] = true, true
		}
	})
	pinned := map[string]bool{}
	for _, pkg := range code {
		for i := 0; len(mentions) > 0 && i < len(pkg.Funcs); i++ {
			fn := pkg.Funcs[i]
			if !pkg.Own && bases[filepath.Base(fn.At.File)] {
				eachRange(fn, func(r *ir.Range) {
					pinned[fn.Span(*r).Start.Short()], pinned[fn.Span(*r).End.Short()] = true, true
				})
			}
			pinConstants(fn, mentions, pinned)
		}
	}
	maps.DeleteFunc(pinned, func(found string, _ bool) bool { return !mentions[found] })
	return slices.Sorted(maps.Keys(pinned))
}

// pinConstants takes any part of a constant, since a message may cut it short.
func pinConstants(fn *ir.Func, mentions, pinned map[string]bool) {
	for i := range fn.Instrs {
		if instr := &fn.Instrs[i]; instr.Op == ir.Const && strings.Contains(instr.Name, ".go:") {
			for found := range mentions {
				if strings.Contains(instr.Name, found) {
					pinned[found] = true
				}
			}
		}
	}
}

// Apply moves the places in an answer. If it is not sure of one, it fails and leaves the answer spoilt.
func Apply[T any](m *Move, answer *T, pinned []string) bool {
	sure := true
	movePlace := func(at *source.Pos) {
		moved, ok := m.place(*at)
		*at, sure = moved, sure && ok
	}
	moveMention := func(found string) string {
		base, number, _ := strings.Cut(found, ":")
		line, _ := strconv.Atoi(number) // a number that is too large is no line of any file
		meanings := m.lines(base, line)
		if len(meanings) == 0 {
			return found
		}
		if slices.Contains(pinned, found) {
			meanings = append(meanings, line)
		}
		sure = sure && slices.Min(meanings) == slices.Max(meanings)
		return source.Pos{File: base, Line: meanings[0]}.Short()
	}
	whole := walk(answer, movePlace, func(text *string) {
		if strings.Contains(*text, ".go:") {
			*text = mention.ReplaceAllStringFunc(*text, moveMention)
		}
	})
	return whole && sure
}

// walk visits each place and each text once, however often it is shared. It reports whether it could reach them all.
func walk[T any](answer *T, place func(*source.Pos), text func(*string)) (whole bool) {
	whole = true
	seen := map[uintptr]bool{}
	first := func(v reflect.Value) bool {
		address := v.Addr().Pointer()
		defer func() { seen[address] = true }()
		return !seen[address]
	}
	var visit func(reflect.Value)
	visit = func(v reflect.Value) {
		switch kind := v.Kind(); {
		case !v.CanSet(): // it is not stored either
		case v.Type() == reflect.TypeFor[source.Pos]():
			if first(v) {
				place(v.Addr().Interface().(*source.Pos))
			}
		case kind == reflect.String:
			if content := v.String(); first(v) {
				text(&content)
				v.SetString(content)
			}
		case kind == reflect.Pointer:
			visit(v.Elem())
		case kind == reflect.Struct:
			for _, field := range v.Fields() {
				visit(field)
			}
		case kind == reflect.Slice || kind == reflect.Array:
			for i := range v.Len() {
				visit(v.Index(i))
			}
		case kind == reflect.Map:
			whole = whole && v.Len() == 0
		}
	}
	visit(reflect.ValueOf(answer).Elem())
	return whole
}
