package rule

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Program is what the flow policies judge. Everything in Statuses and Exits has passed the gate.
type Program struct {
	*Analysis
	Statuses []Status
	Exits    []Exit
	// Successes are the statuses that are built with the code OK, and so come to a nil error.
	Successes []Status

	// translated are the errors of the project's own types, with the codes that mappers give them.
	translated []Status
	ofEntry    map[*solve.Entry][]*Status
	missed     map[branch][]Reason
	// sources has the failures of each entry, and those behind them, by the instruction that fails.
	sources map[*solve.Entry]*sources
}

// Status is a place where a failure gets its code.
type Status struct {
	*cause.Failure
	Code   catalog.Code
	Family rpc.Family
	Cause  cause.Cause
	// Span is where to report it, and In the function that that is in.
	Span source.Span
	In   *ir.Func
	// Entry is the handler or the interceptor that it leaves by. It is nil if none in view calls its function.
	Entry *solve.Entry
	// Returned marks a status that is reported where it leaves the handler, not where it is decided on.
	Returned bool
	// By is the interceptor, or the mapper further up, that gives the code, if one does.
	By string
	// Answered are the failures that the same branch answers. Those that can't happen, or are in doubt, are left out.
	Answered []*cause.Failure
	// Repeats says that an earlier status of the same branch has the same Answered.
	Repeats bool
}

// Serves returns the Go name of the status's RPC, or "".
func (s Status) Serves() string {
	if s.Entry == nil {
		return ""
	}
	return s.Entry.Method.GoName
}

// Exit is one return of a handler or an interceptor, with the failures that leave by it.
type Exit struct {
	Entry *solve.Entry
	// Span is the return, or if that names no error, the statement that sets it. In is its function.
	Span    source.Span
	In      *ir.Func
	Call    *solve.Call
	Results []Result

	// importable says that a server which is not in view could have the entry.
	importable bool
}

// Result is what becomes of one failure.
type Result struct {
	*cause.Failure
	// Left is the error as the entry returns it, which may have more around the failure.
	Left *value.Value
	Verdict
}

// IsOverruled reports whether an interceptor's last resort gives Internal or Unknown to a status with a more telling code.
func (p *Program) IsOverruled(exit Exit, result Result) bool {
	isVague := func(code catalog.Code) bool { return code == catalog.Internal || code == catalog.Unknown }
	left := result.Left
	isTelling := left.Is(value.Status) && result.Value.Is(value.Status) && left.Family == exit.Entry.Family && left.Code.Defined() && !isVague(left.Code)
	return isTelling && result.By != "" && result.Form == solve.Coded && isVague(result.Sent.Code) &&
		!slices.ContainsFunc(p.All(result.Made()), func(made *cause.Failure) bool { return made.Guard.Recognises() })
}

// Program puts every failure to the gate.
func (a *Analysis) Program(with *settings.Effective) *Program {
	p := &Program{Analysis: a, ofEntry: map[*solve.Entry][]*Status{}, missed: map[branch][]Reason{}, sources: map[*solve.Entry]*sources{}}
	limit := traceLimit{}
	for _, entry := range a.Entries {
		exits := map[source.Span]int{}
		for _, failure := range entry.Failures {
			verdict := a.Gate(entry, failure.Value, failure.Usual, with.Translators)
			if verdict.Refused != "" || limit.skips(entry, failure, verdict) {
				continue
			}
			for _, origin := range a.Evidence(failure) {
				if !a.admits(origin, verdict) {
					continue
				}
				exit := a.exitOf(entry, failure, origin)
				if _, ok := exits[exit.Span]; !ok {
					exits[exit.Span], p.Exits = len(p.Exits), append(p.Exits, exit)
				}
				result := Result{origin, failure.Value, verdict}
				p.Exits[exits[exit.Span]].Results = append(p.Exits[exits[exit.Span]].Results, result)
				p.addStatus(exit, result)
			}
		}
	}
	for _, failure := range a.looseStatuses() {
		for _, origin := range a.Evidence(failure) {
			if a.isProven(origin) && a.subjects[origin.At.Site.Func.Package] {
				p.addStatus(Exit{}, Result{Failure: origin, Left: failure.Value})
			}
		}
	}
	p.unite()
	p.findCauses()
	p.findTranslated()
	return p
}

// exitOf returns the return of the innermost handler on an error's way, since a decorator only passes it on.
func (a *Analysis) exitOf(entry *solve.Entry, failure *solve.Failure, origin *cause.Failure) Exit {
	var stack []solve.Place
	for place, ok := origin.At, true; ok; place, ok = place.Outer() {
		stack = append(stack, place)
	}
	at := slices.IndexFunc(stack, func(place solve.Place) bool {
		stores := place.Call.Exit.Valid() && place.Call.Exit.Instr().Op == ir.Store // for a later load, perhaps in another call
		return len(place.Site.Func.Serves) > 0 && a.subjects[place.Site.Func.Package] && !stores
	})
	if at < 0 {
		at = len(stack) - 1
	}
	delegate := a.delegateIn(stack[:at+1])
	if delegate >= 0 {
		at = delegate
	}
	exit := Exit{Entry: entry, In: stack[at].Site.Func, Call: stack[at].Call, importable: a.isImportable(entry.Func.Package)}
	ret := exit.Call.Exit
	if !ret.Valid() || len(exit.In.Serves) == 0 && exit.In != entry.Func && delegate < 0 {
		exit.In, ret = entry.Func, failure.Exit
	}
	exit.Span = ret.Span()
	if deferred := stack[at].Site.Instr().Op == ir.RunDefers; ret.Instr().Has(ir.Bare) || deferred {
		// The outermost statement of the function, or of its closures, that has a place says more than the return.
		for _, place := range stack[:at+1] {
			if outer := ir.Outermost(place.Site.Func.Key); strings.HasPrefix(exit.In.Key, outer) && place.Site.Instr().At.Line > 0 {
				exit.Span = place.Site.Span()
			}
		}
	}
	return exit
}

// delegateIn takes the places on an error's way out, which end in a handler. If that is generated, it returns the index
// of the outermost function that the user has written, where something can be done about the error. Otherwise it returns -1.
//
//	func (s *Server) Pay(ctx context.Context, in *PayRequest) (*PayResponse, error) { return logic.NewPay(ctx).Pay(in) }
func (a *Analysis) delegateIn(stack []solve.Place) int {
	if !stack[len(stack)-1].Site.Func.Generated {
		return -1
	}
	for at, place := range slices.Backward(stack) {
		if exit := place.Call.Exit; a.isEditable(place.Site.Func) && exit.Valid() && exit.Instr().Op == ir.Return {
			return at
		}
	}
	return -1
}

// isEditable reports whether a finding can be about a function.
func (a *Analysis) isEditable(fn *ir.Func) bool { return a.subjects[fn.Package] && !fn.Generated }

// isImportable reports whether code that is not in view can import a package.
func (a *Analysis) isImportable(path string) bool {
	private := a.Whole && strings.Contains(path+"/", "/internal/")
	return !a.Package(path).Main && !private
}

// addStatus adds a failure that has a code: its own, or one that an interceptor gives it.
func (p *Program) addStatus(exit Exit, result Result) {
	status := Status{Failure: result.Failure, Entry: exit.Entry, By: result.By}
	code, family, own := result.Status()
	if status.Code, status.Family = code, family; own && result.Sent.Code == code { // an interceptor has only reworded it
		status.By, result.By = "", ""
	}
	switch {
	case result.Left.IsNil() || own && code == catalog.OK && family != rpc.ConnectV1 && family != rpc.ConnectV2:
		if result.How != solve.Failed {
			p.Successes = append(p.Successes, p.placed(status, exit, false))
		}
	case exit.Entry == nil:
		if own && result.How != solve.Converted {
			p.Statuses = append(p.Statuses, p.placed(status, exit, false))
		}
	case result.Form != solve.Coded || result.How == solve.Converted && result.By == "", p.IsOverruled(exit, result):
	case own || result.By != "" || result.Value.Is(value.Object):
		if result.By == "" && result.Sent.Code != code && own && code.Defined() {
			return // another error in its chain has the status that counts
		}
		if result.By != "" || !own {
			status.Code, status.Family = result.Sent.Code, exit.Entry.Family
		}
		// An error of the project's own type stands for its code. Any other gets one only on its way out.
		onItsWay := !own && (!result.Value.Is(value.Object) || result.How != solve.Made) || own && result.By != "" && result.Sent.Code != code
		p.Statuses = append(p.Statuses, p.placed(status, exit, onItsWay))
	}
}

// placed says where to report a status: where it is decided on, or else at the nearest call in the code that is being judged.
func (p *Program) placed(status Status, exit Exit, returned bool) Status {
	place, ok := status.At, true
	for ok && (!p.isEditable(place.Site.Func) || place.Site.Instr().Op == ir.RunDefers) {
		place, ok = place.Outer()
		returned = true
	}
	if returned && exit.Entry != nil {
		status.Span, status.In, status.Returned = exit.Span, exit.In, true
		return status
	}
	if !ok {
		place = status.At
	}
	if status.Span, status.In = place.Site.Span(), place.Site.Func; status.Choice != nil && place.Site == status.Choice.Site {
		status.Span = status.Choice.Written().Span()
	} else if status.How == solve.Chosen {
		status.Span = status.Written().Span()
	}
	return status
}

// branch is what the statuses have in common that one place makes of different errors.
type branch struct {
	entry        *solve.Entry
	site, caller ir.Site
	code         catalog.Code
}

func (s Status) branch() branch { return branch{s.Entry, s.At.Site, s.At.Call.Site, s.Code} }

// unite tells the statuses of one branch about each other.
func (p *Program) unite() {
	var groups cause.Groups[branch]
	for i, status := range p.Statuses {
		groups.Add(status.branch(), status.Failure)
		p.ofEntry[status.Entry] = append(p.ofEntry[status.Entry], &p.Statuses[i])
	}
	for _, group := range groups.All {
		cause.Unite(group)
	}
}

// adviseAlike groups the failures of each handler by the code that clients get.
func (p *Program) adviseAlike() {
	type answer struct {
		entry *solve.Entry
		code  catalog.Code
	}
	var groups cause.Groups[answer]
	for _, status := range p.Statuses {
		if status.Entry != nil {
			groups.Add(answer{status.Entry, status.Code}, status.Failure)
		}
	}
	for _, exit := range p.Exits {
		for _, result := range exit.Results {
			if result.Form == solve.Uncoded {
				groups.Add(answer{exit.Entry, catalog.Unknown}, result.Failure)
			}
		}
	}
	for key, group := range groups.All {
		cause.AdviseAlike(group, key.code, key.entry.Method.GoName)
	}
}

// findCauses weighs the evidence once it is known what the project does with each of its errors.
func (p *Program) findCauses() {
	for _, status := range p.Statuses {
		status.Learn(status.Code)
	}
	p.adviseAlike()
	p.weigh(p.Statuses, p.Successes)
}

// weigh gives statuses and successes their causes, and then applies the vetoes to the statuses.
func (p *Program) weigh(statuses, successes []Status) {
	places := sharedPlaces{right: map[source.Span]catalog.Code{}, notRequests: map[source.Span]bool{}}
	answered := map[branch][]*cause.Failure{}
	for _, list := range [][]Status{statuses, successes} {
		for i := range list {
			status := &list[i]
			if status.Cause = status.WhyChosen(status.Serves()); status.Returned {
				status.Cause = status.Surfaces(status.Serves())
			}
			if status.Answered, status.Repeats = answered[status.branch()]; status.Answered == nil {
				status.Answered = p.possible(status.Entry, status.Failure, status.Siblings())
				answered[status.branch()] = status.Answered
			}
			if p.isIdleInDependency(status) {
				status.Cause = cause.Cause{}
			}
			places.add(status)
		}
	}
	vetoes := []func(*Status) bool{places.isRightForAnother, p.mayBreakUnreadRules, p.isValidatedTwice, p.breaksInvariant, repeatsCheck}
	for i := range statuses {
		status := &statuses[i]
		if isVetoed(status, vetoes) {
			status.Cause = cause.Cause{}
		}
		// A helper that checks the request for one caller and the server's own data for another is not at fault itself.
		if status.Cause.Kind == cause.BadRequest && places.notRequests[status.Span] && status.Entry != nil && !status.Returned {
			exit := p.exitOf(status.Entry, &solve.Failure{Exit: ir.Site{Func: status.Entry.Func}}, status.Failure)
			status.Span, status.In, status.Returned = exit.Span, exit.In, true
		}
	}
}

// WhereBuilt moves a status whose code a branch picks to the call that builds it, for a finding about that call.
func (p *Program) WhereBuilt(status Status) Status {
	if status.Choice == nil || status.Returned || !p.subjects[status.Site.Func.Package] {
		return status
	}
	if status.In == status.Site.Func || status.In == status.Choice.Site.Func {
		status.Span, status.In = status.Site.Span(), status.Site.Func
	}
	return status
}

// Behind moves a status to a failure that it answers, for a finding about the branch that has chosen that error.
func (p *Program) Behind(status Status, from *cause.Failure) Status {
	moved := Status{Failure: from, Code: status.Code, Family: status.Family, Entry: status.Entry, By: cmp.Or(status.By, status.In.Key)}
	moved.Span, moved.In = from.At.Site.Span(), from.At.Site.Func
	moved.Answered = p.possible(status.Entry, from, from.From())
	return moved
}
