package cause

import (
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// message is what the text of an error is made of.
type message struct {
	constant string
	says     Reads
	// variable marks one with any part that is not constant.
	variable bool
}

// Message returns the constant parts of the failure's text.
func (f *Failure) Message() string { return f.text().constant }

// Says returns what the rest of its text is made from.
func (f *Failure) Says() Reads { return f.text().says }

// QuotesRequest reports whether that is a part of the request, and nothing else.
func (f *Failure) QuotesRequest() bool { return f.Says().OnlyRequest() }

// IsWorded reports whether its text has an unmistakable phrase for a cause.
func (f *Failure) IsWorded(as Kind) bool { return f.finder.phraseIn(f.Message()) == as }

// IsSilent reports whether its text is empty.
func (f *Failure) IsSilent() bool { return f.text().constant == "" && !f.text().variable }

func (f *Failure) text() *message {
	if f.message != nil {
		return f.message
	}
	f.message = &message{}
	place := f.Place
	switch {
	case f.How == solve.Loaded && f.At.Site != f.Site && len(f.Wraps) > 0 && f.At.Site == f.Wraps[len(f.Wraps)-1].Site:
		place = f.At
	case f.How == solve.Loaded:
		for _, declared := range f.finder.All(f.Declared()) {
			f.message = declared.text()
		}
		return f.message
	case f.How != solve.Made:
		f.message.variable = true
		return f.message
	}
	t := texter{Finder: f.finder, message: f.message, seen: map[ir.Site]bool{}}
	if f.isOfLibraryConstructor() {
		place = f.At // whatever a library's constructor does to its words, they are those that it is given
	}
	t.addParts(place.Site, place.Call)
	if f.At.Site != place.Site && f.At.Site.Instr().Calls() && len(f.At.Site.Instr().Args) > 0 {
		t.addOptions(f.At.Site.Arg(len(f.At.Site.Instr().Args)-1), f.At.Call)
	}
	return f.message
}

// isOfLibraryConstructor reports whether the user has called something like errors.New, in a library that is read.
func (f *Failure) isOfLibraryConstructor() bool {
	return f.How == solve.Made && !f.finder.IsOwn(f.Site.Func.Package) && f.finder.IsOwn(f.At.Site.Func.Package) && f.IsPlain() && !f.IsMapped()
}

// IsAnonymous reports whether the failure is made on the spot, and is known by nothing but its words.
func (f *Failure) IsAnonymous() bool {
	return f.How == solve.Made && f.At.Site == f.Site && len(f.Sentinels()) == 0 || f.isOfLibraryConstructor()
}

// texter collects the parts of a message, through the calls that passed them in.
type texter struct {
	*Finder
	*message
	seen map[ir.Site]bool
}

// addParts takes the texts that a constructor is given, or that a literal is filled with.
func (t texter) addParts(site ir.Site, call *solve.Call) {
	if site.Instr().Op != ir.Alloc {
		for i := range site.Instr().Args {
			if arg := site.Arg(i); arg.Instr().Sort != ir.Code {
				t.add(arg, call)
			}
		}
		return
	}
	for reg := site.Reg; reg < site.Block().End; reg++ {
		store := ir.Site{Func: site.Func, Reg: reg}
		fills := store.Instr().Op == ir.Store && store.Arg(0).Root() == site
		if fills && store.Arg(1).Instr().Sort == ir.Text && !store.Arg(0).Instr().Has(ir.Named) {
			t.add(store.Arg(1), call)
		}
	}
}

// addOptions takes the texts that a constructor's functional options are given: errs.New(errs.WithMessage("gone")).
func (t texter) addOptions(list ir.Site, call *solve.Call) {
	for _, option := range list.Elements() {
		if option.Instr().Op == ir.Call && option.Instr().Sort == ir.Function {
			t.addParts(option, call)
		}
	}
}

func (t texter) add(site ir.Site, call *solve.Call) {
	const longest = 160
	if site = t.assigned(site.Plain()).Plain(); t.seen[site] {
		return
	}
	t.seen[site] = true
	instr, role := site.Instr(), rpc.FuncOf(site.Instr().Callee()).Role
	text, isText := site.Text()
	makesText := instr.Op == ir.Call && instr.Sort == ir.Text && (strings.HasPrefix(instr.Name, "fmt.") || strings.HasPrefix(instr.Name, "strings."))
	joinsTexts := instr.Op == ir.Compute && instr.Name == "+"
	givesText := role == rpc.GivesText || instr.Op == ir.Invoke && instr.Name == "Error"
	if givesText && len(instr.Args) == 1 {
		text, isText = t.declaredText(t.assigned(site.Arg(0)).Global())
	}
	switch {
	case isText:
		if t.constant = strings.TrimSpace(t.constant + " " + text); len(t.constant) > longest {
			t.constant = strings.ToValidUTF8(t.constant[:longest], "")
		}
	case instr.Op == ir.Const:
		t.variable = t.variable || instr.Name != "nil"
	case instr.Op == ir.Alloc && instr.Name == ir.Array:
		for _, element := range (ir.Site{Func: site.Func, Reg: t.usersOf(site)[len(t.usersOf(site))-1].Reg}).Elements() {
			t.add(element, call)
		}
	case makesText, joinsTexts, makesError(role), givesText:
		t.addParts(site, call)
	case instr.Op == ir.Param && call != nil && call.Func == site.Func && call.Caller != nil && call.Site.Valid():
		if arg, ok := call.Argument(site); ok {
			t.add(arg, call.Caller)
			return
		}
		fallthrough
	default:
		if t.variable = true; !instr.Sort.Decisive() {
			t.says |= t.ReadsAt(site, call)
		}
	}
}

// makesError reports whether a library's function makes an error with no status of its own out of its arguments.
func makesError(role rpc.Role) bool {
	return role == rpc.MakesPlain || role == rpc.Formats || role == rpc.Wraps
}

// declaredText returns the text of a sentinel of the user's that is declared with a constant one.
func (f *Finder) declaredText(sentinel string) (string, bool) {
	made, ok := f.initialValue(sentinel)
	if !ok {
		return "", false
	}
	return solve.PlainText(made)
}
