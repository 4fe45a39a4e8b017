package solve

import (
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file covers arithmetic and the handling of strings, which are followed only as far as kinds and formats need.

// computed returns a value that is made from others in a way that is not followed. A text keeps the errors that it
// quotes. Whatever else depends on a known error has one true value, which we can't tell, and so is in doubt.
func (r *run) computed(st *state, site ir.Site, sort ir.Sort, args []*step) *step {
	if site.Valid() && site.Instr().Op == ir.Compute && len(args) == 2 {
		if result := r.folded(site.Instr().Name, sort, args[0].val(), args[1].val()); result != nil {
			return r.bare(result)
		}
	}
	var quoted []*step
	doubt := false
	for _, arg := range args {
		arg = r.contentOf(st, site.Reg, arg)
		if found := arg.val().Find(func(v *value.Value) bool { return v.Is(value.Quote) || isError(v) || v.Doubt }); found != nil {
			quoted, doubt = append(quoted, arg), doubt || found.Doubt || found.Is(value.Quote) && found.Name != "" || !found.Is(value.Quote) && found.Find(isRefinable) == nil
		}
	}
	switch {
	case len(quoted) > 0 && sort == ir.Text:
		first := quoted[0].value
		isQuiet := len(args) == 1 && first.Quiet && (first.Is(value.Quote) || !first.Doubt)
		return r.derive(site.Reg, r.Pool.Of(value.Value{Kind: value.Quote, Doubt: doubt, Quiet: isQuiet}), quotes, quoted...)
	case doubt && sort.Scalar():
		return r.bare(r.Pool.Doubted(r.Pool.Data, true))
	}
	return nil
}

// folded returns the result of an operator on two constants, or nil. It leaves out those that make a number larger,
// since a loop could go on with them for ever.
func (s *Solver) folded(operator string, sort ir.Sort, a, b *value.Value) *value.Value {
	if operator == "+" && sort == ir.Text {
		return s.joinedText(a, b)
	}
	x, xKnown := a.Number()
	y, yKnown := b.Number()
	if !xKnown || !yKnown || sort != ir.Number || x < 0 || y <= 0 {
		return nil
	}
	result, ok := map[string]int{"/": x / y, "%": x % y, "&": x & y, ">>": x >> y}[operator]
	if !ok {
		return nil
	}
	return s.Pool.Doubted(s.Pool.Int(result), a.Doubt || b.Doubt)
}

// joinedText folds a + b. Of a format that is built at run time, it keeps that it has a %w.
func (s *Solver) joinedText(a, b *value.Value) *value.Value {
	const longest = 200
	left, leftKnown := a.Text()
	right, rightKnown := b.Text()
	switch {
	case strings.Contains(left+right, "%w") && (!leftKnown || !rightKnown || len(left+right) > longest):
		return s.Pool.Const(strconv.Quote(someFormat))
	case leftKnown && rightKnown && len(left+right) <= longest && (strings.HasPrefix(left, "/") || strings.Contains(left+right, "%w")):
		return s.Pool.Const(strconv.Quote(left + right))
	case (leftKnown || a.Is(value.Prose)) && (rightKnown || b.Is(value.Prose)):
		return s.Pool.Of(value.Value{Kind: value.Prose})
	}
	return nil
}

// someFormat wraps whichever of its arguments are errors.
const someFormat = "%[0]w"
