package solve

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file answers a search in an error's text. Values do not keep their words, or no two errors would be the same.
// They keep one fact, Quiet: that the message has none of the words that the program looks for anywhere.

// soughtWords returns, in lower case, the constants that an error's text is compared with in order to pick a code.
func (s *Solver) soughtWords() (sought []string) {
	sameFunc := func(a, b ir.Site) bool { return a.Func == b.Func }
	for _, taken := range slices.CompactFunc(slices.Clone(s.Invokes("Error")), sameFunc) {
		if fn := taken.Func; fn.Test || !s.IsOwn(fn.Package) || !s.picksCode(fn) {
			continue
		}
		for site := range taken.Func.Sites {
			if words := s.soughtBy(site); words != "" && !slices.Contains(sought, words) {
				sought = append(sought, words)
			}
		}
	}
	return sought
}

// picksCode reports whether a function names a code, or is a predicate for one that does.
func (s *Solver) picksCode(fn *ir.Func) bool {
	namesCode := func(fn *ir.Func) bool {
		return slices.ContainsFunc(fn.Instrs, func(instr ir.Instr) bool { return instr.Op == ir.Const && instr.Sort == ir.Code })
	}
	return namesCode(fn) || fn.IsPredicate() && slices.ContainsFunc(s.Calls(fn.Key), func(call ir.Site) bool { return namesCode(call.Func) })
}

func (s *Solver) soughtBy(test ir.Site) string {
	instr := test.Instr()
	isMatch := instr.Op == ir.Call && rpc.FuncOf(instr.Name).Role == rpc.MatchesText
	if !isMatch && instr.Op != ir.Compare || !isErrorText(test.Arg(0)) {
		return ""
	}
	if isErrorText(test.Arg(1)) {
		return strings.ToLower(s.sentinelText(test.Arg(1).Arg(0).Global()))
	}
	words, _ := test.Arg(1).Text()
	return strings.ToLower(words)
}

// sentinelText returns the message of a sentinel, or "" if that is not known.
func (s *Solver) sentinelText(key string) string {
	store, ok := s.OnlyStore(key)
	if !ok {
		return rpc.TextOf(key)
	}
	text, _ := PlainText(flow.Stored(store))
	return text
}

// PlainText returns the constant message of a call such as errors.New.
func PlainText(made ir.Site) (string, bool) {
	if rpc.FuncOf(made.Instr().Callee()).Role != rpc.MakesPlain || len(made.Instr().Args) == 0 {
		return "", false
	}
	return made.Arg(0).Text()
}

// isErrorText recognises err.Error(), also inside a call such as strings.ToLower.
func isErrorText(text ir.Site) bool {
	instr := text.Instr()
	if instr.Op == ir.Call && len(instr.Args) == 1 && rpc.PackageOf(instr.Name) == "strings" {
		return isErrorText(text.Arg(0))
	}
	return instr.Op == ir.Invoke && instr.Name == "Error"
}

// worded marks the error that a call makes as Quiet, if its message is a constant and all that it wraps is Quiet too.
// One that only quotes another is never marked, so that it stays one error whichever it quotes.
func (r *run) worded(st *state, c call, made *value.Value, wraps bool) *value.Value {
	if len(r.sought) == 0 || c.at == ir.None || c.instr.Op != ir.Call || !made.Is(value.Plain, value.Wrap) {
		return made
	}
	mayHaveWords := func(arg *value.Value) bool {
		text, _ := arg.Entry().Text()
		return arg.Entry().Is(value.Prose, value.Quote) || r.isSought(text) || isError(arg.Entry()) && (!wraps || !arg.Entry().Quiet)
	}
	for i, arg := range c.args {
		operand := r.site(c.at).Arg(i)
		if text, isConstant := operand.Text(); operand.Instr().Sort == ir.Text && (!isConstant || r.isSought(text)) {
			return made
		}
		if given := r.contentOf(st, c.at, arg).val(); given.Is(value.List) && slices.ContainsFunc(given.Parts, mayHaveWords) || isError(given) && mayHaveWords(given) {
			return made
		}
	}
	quiet := *made
	quiet.Quiet = true
	return r.Pool.Of(quiet)
}

// isSought also reports a format whose words may run on into those of an argument: "user %w" and "user not found".
func (s *Solver) isSought(message string) bool {
	message = strings.ToLower(message)
	before, _, isFormat := strings.Cut(message, "%")
	return slices.ContainsFunc(s.sought, func(words string) bool {
		first, _, several := strings.Cut(words, " ")
		return strings.Contains(message, words) || isFormat && several && strings.Contains(before, first)
	})
}

// searched answers a test of a Quiet text, or returns nil. The data that a message is formatted with may still have the
// words, so that way is taken too, in doubt.
func (r *run) searched(st *state, at ir.Reg, text *value.Value, found value.Answer) []fork {
	if at == ir.None || !text.Is(value.Quote) || !text.Quiet || !slices.Contains(r.sought, r.soughtBy(r.site(at))) {
		return nil
	}
	return append(only(st, r.truth(value.AnswerOf(found == value.No), false)), only(st, r.truth(found, true))...)
}
