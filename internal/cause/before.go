package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file weighs what has happened on the way to a failure in a callee. The solver does not follow data, so it takes
// a check for possible although the same field has been checked before, or the caller has passed a constant.

// cleared are the fields of the request that have passed some step.
type cleared struct {
	// present ones are not empty, checked ones have passed any other test, and found ones have been the key of a lookup.
	present, checked, found Reads
}

// IsUnlikely reports whether an earlier step, or the caller's arguments, probably rule the failure out.
func (f *Failure) IsUnlikely() bool {
	if f.At.Call == nil || f.At.Call.Caller == nil {
		return false
	}
	if f.restsOnConstants() || f.MayBeOfOtherCallback() || f.needsReplacedEnd() {
		return true
	}
	if f.Guard.Form == Answer {
		return len(f.From()) > 0 && !slices.ContainsFunc(f.From(), func(from *Failure) bool { return from.Guard.Form == Answer || !from.IsUnlikely() })
	}
	fields := f.Guard.Reads & anyField
	if fields == 0 || !f.Guard.Reads.OnlyRequest() || f.IsOperational() {
		return false
	}
	before := f.clearedBefore()
	switch {
	case f.Guard.Reads.Has(Decoded) && f.Guard.Form == Check:
		return f.IsCheckedByField()
	case f.Guard.Empty:
		return fields&^(before.present|before.checked|before.found) == 0 || f.IsCheckedByField()
	case f.Guard.Form == Check:
		return fields&^(before.checked|before.found) == 0
	}
	return fields&^before.found == 0
}

// IsFoundBefore reports whether a lookup by the same fields of the request has succeeded on the way to the failure.
func (f *Failure) IsFoundBefore() bool {
	fields := f.Inputs() & anyField
	return fields != 0 && fields&^f.clearedBefore().found == 0
}

// IsOfListedRecord reports whether the failure comes out of a call that a loop makes for each record from a store.
// The request names none of them:
//
//	for _, id := range s.store.ListIDs(ctx, req.Owner) { order, err := s.store.Get(ctx, id)
func (f *Failure) IsOfListedRecord() bool {
	for place, ok := f.At.Outer(); ok; place, ok = place.Outer() {
		var elements, given Reads
		for i := 0; place.Site.Block().InLoop && i < len(place.Site.Instr().Args); i++ {
			if arg := place.Site.Arg(i); (i > 0 || !place.Site.Instr().Has(ir.OnReceiver)) && arg.Instr().Sort != ir.Function {
				reads := f.finder.ReadsAt(arg, place.Call)
				if given |= reads; f.finder.isElement(arg) {
					elements |= reads
				}
			}
		}
		// A list that may be the server's settings, such as its regions, says nothing of a key that the request gives beside it.
		if elements.Has(Other) && !elements.Has(Request) && (elements.Has(Stored|ByRequest) || !given.Has(Request)) {
			return true
		}
	}
	return false
}

// HasOtherKey reports whether two failures read fields of the request, and none in common.
func (f *Failure) HasOtherKey(other *Failure) bool {
	mine, theirs := f.Inputs()&anyField, other.Inputs()&anyField
	return mine != 0 && theirs != 0 && !mine.sharesField(theirs)
}

// FollowsWrite reports whether the call has changed a store on its way to the failure. What the caller asked for is
// done by then, and an entity that a later step misses or meets is the server's business:
//
//	order, err := s.orders.Create(ctx, order)    ...    err = s.audit.Create(ctx, record)
func (f *Failure) FollowsWrite() bool {
	// One statement of a store may refer to another entity, and its count of rows is its own result.
	isOfStatement := f.Guard.Form == Input && rpc.IsDatabase(rpc.PackageOf(f.Note)) || f.Guard.Form == Answer || countsWrites(f.Guard.Name)
	return f.hasPassed(func(test passedTest) bool {
		if test.Subject != ir.None && test.inCaller && !f.InMapper && !f.IsMapped() && f.finder.mayFindDuplicate(test) {
			met := FailedCall(f.finder.assigned(ir.Site{Func: test.cond.Func, Reg: test.Subject}))
			return met.Instr().Calls() && f.isWrite(met, false)
		}
		return test.succeeded.Valid() && (test.inCaller || !isOfStatement) && f.isWrite(test.succeeded, !test.inCaller)
	})
}

// mayFindDuplicate reports whether a test has recognised an error, and not as a missing entity.
func (f *Finder) mayFindDuplicate(test passedTest) bool {
	asked, ok := f.question(test.cond, test.Holds)
	return ok && asked.Holds && f.meaningOf(asked.Key) != NotFound
}

// isWrite reports whether a call changes a store. A statement counts only in the failure's own function.
func (f *Failure) isWrite(call ir.Site, isOwn bool) bool {
	name := rpc.LastName(call.Instr().Callee())
	if isOwn && rpc.StartsWithAny(f.finder.statementOf(call), "insert", "update") {
		return true
	}
	cascades := removes(name) && f.isUnder(removes) // what is to be deleted goes last
	storesRequest := isOwn && Creates(name) && f.finder.argumentsOf(call, f.At.Call).Has(Request)
	return call.Instr().Has(ir.OnReceiver) && (contextOf(call).Valid() && writes(name) || storesRequest) && !cascades
}

func (f *Failure) clearedBefore() (before cleared) {
	for test := range f.passed {
		switch call := test.succeeded; {
		case call.Valid() && test.inCaller && f.finder.judgesReply(test):
		case call.Valid() && (test.inCaller || f.followsCall(call)):
			before.addCall(call, f.finder.bind(f.finder.inputsOf(call), call.Func, test.call), test.inCaller)
		case test.Subject == ir.None && test.inCaller:
			if passed := f.finder.guardOf(test.cond, !test.Holds, test.call); passed.Reads.OnlyRequest() && passed.Empty {
				before.present |= passed.Reads
			} else if passed.Reads.OnlyRequest() && !test.cond.Func.IsLoopTest(test.Cond) {
				before.checked |= passed.Reads
			}
		}
	}
	return before
}

// judgesReply reports whether the helper that a query's success leads to only looks at the reply. It is given no key,
// and no way to ask anything itself:
//
//	result, err := db.ExecContext(ctx, query, id)    ...    return requireAffected(result)
func (f *Finder) judgesReply(test passedTest) bool {
	helper := test.before
	return rpc.IsDatabase(rpc.PackageOf(test.succeeded.Instr().Callee())) && helper.Instr().Op == ir.Call && !contextOf(helper).Valid() &&
		!helper.Instr().Has(ir.OnReceiver) && !f.argumentsOf(helper, test.call).Has(Request)
}

// followsCall reports whether the failure is of a later step than a call in its own function, and not a verdict on the call's result.
func (f *Failure) followsCall(call ir.Site) bool {
	return f.Guard.Form == Input || f.Guard.Form == Answer || !contextOf(call).Valid() && !rpc.IsDatabase(rpc.PackageOf(call.Instr().Callee()))
}

// addCall takes a call that has succeeded. A function goes on to check what it has just validated itself, so only a
// caller's validator counts.
func (c *cleared) addCall(call ir.Site, given Reads, ofCaller bool) {
	key := call.Instr().Callee()
	isDatabase := rpc.IsDatabase(rpc.PackageOf(key))
	switch {
	case !given.Has(Request | ByRequest):
	case isDatabase, contextOf(call).Valid() && findsOne(rpc.LastName(key)):
		c.found |= given
	case contextOf(call).Valid() || !given.OnlyRequest():
	case call.Instr().Results > 1: // a parser
		c.present |= given
	case ofCaller:
		c.checked |= given
	}
}

// restsOnConstants reports whether a branch that leads to the failure is taken or not by what a caller has written out:
//
//	Delete(ctx, uuid.Nil, id)    ...    if caller != uuid.Nil {
func (f *Failure) restsOnConstants() bool {
	for place, ok := f.At, true; ok && place.Call != nil && place.Call.Caller != nil; place, ok = place.Outer() {
		fn := place.Site.Func
		for index := place.Site.Block().Guard; index > 0; index = fn.Guards[index-1].Outer {
			if guard := fn.Guards[index-1]; guard.Explicit && slices.ContainsFunc(guard.Tests, func(test ir.Test) bool { return f.finder.isConstantAt(place, test) }) {
				return true
			}
		}
	}
	return false
}

func (f *Finder) isConstantAt(place solve.Place, test ir.Test) bool {
	cond := ir.Site{Func: place.Site.Func, Reg: test.Cond}
	// The solver has decided a test of a parameter that it follows.
	isFollowed := func(site ir.Site) bool { return site.Instr().Op == ir.Param && site.Instr().Sort.Tracked() }
	if test.Subject != ir.None || isFollowed(cond) || cond.Instr().Op == ir.Compare && isFollowed(cond.Arg(0).Plain()) {
		return false
	}
	reads := f.reads(part{Site: cond})
	isPassed := func(in input) bool { return in.param >= cond.Func.Free } // a captured flag may have been set since
	isContext := func(in input) bool { return cond.Func.Instrs[in.param].Sort == ir.Context }
	return slices.ContainsFunc(reads.inputs, isPassed) && !slices.ContainsFunc(reads.inputs, isContext) && f.bind(reads, cond.Func, place.Call)&^(anyField|Secret|Credential|Paging) == 0
}

// MayBeOfOtherCallback reports whether the failure comes out of one of several functions that a call can reach, where data
// decides which. They are in a map that the program fills, under a key that the request does not give:
//
//	run(ctx, "delete")    ...    for _, hook := range s.hooks[name] {
//
// Or they are the closures that many callers put on one queue, and this one is another caller's.
func (f *Failure) MayBeOfOtherCallback() bool {
	for inner := f.At; ; {
		place, ok := inner.Outer()
		if !ok {
			return false
		}
		if op := place.Site.Instr().Op; op == ir.Invoke || op == ir.CallValue {
			callee := place.Site.Arg(0)
			entry := containerOf(callee)
			isRegistered := entry.Instr().Op == ir.Lookup &&
				(!f.finder.ReadsAt(entry.Arg(1), place.Call).Any() || f.finder.isElement(callee) && f.finder.nameOf(entry.Arg(1), place.Call, false) == "")
			isQueued := op == ir.CallValue && callee.Instr().Op == ir.Load && !isFieldOfServer(callee, place.Call) && f.isOfOtherCaller(inner.Site.Func)
			if (isRegistered || isQueued) && len(f.finder.Sources(callee)) > 1 {
				return true
			}
		}
		inner = place
	}
}

// isOfOtherCaller reports whether a closure captures variables of a function that is not on the failure's way.
func (f *Failure) isOfOtherCaller(closure *ir.Func) bool {
	return closure.Free > 0 && !slices.ContainsFunc(f.stack(), func(site ir.Site) bool { return site.Func.Key == closure.Outermost() })
}

// holderOf returns what a value is a field of, at any depth, or else the value.
func holderOf(site ir.Site) ir.Site {
	site = site.Plain()
	if instr := site.Instr(); instr.Op == ir.Load && instr.Name != ir.Channel || instr.Op == ir.FieldAddr || instr.Op == ir.Field {
		return holderOf(site.Arg(0))
	}
	return site
}

// containerOf is holderOf through lists and channels too.
func containerOf(site ir.Site) ir.Site {
	if site, _ = holderOf(site).Producer(); site.Instr().Op == ir.Load || site.Instr().Op == ir.IndexAddr {
		return containerOf(site.Arg(0))
	}
	return site
}

// isFieldOfServer reports whether a value is a field of a handler's receiver or of a package's variable, with no list or channel between.
func isFieldOfServer(site ir.Site, call *solve.Call) bool {
	holder := holderOf(site)
	if holder.Instr().Op == ir.Param && len(holder.Func.Serves) == 0 {
		arg, ok := call.Argument(holder)
		return ok && isFieldOfServer(arg, call.Caller)
	}
	return holder.Instr().Op == ir.Param || holder.Instr().Op == ir.Global
}

// isElement reports whether a value is an element of a list, or a field of one.
func (f *Finder) isElement(site ir.Site) bool {
	holder := holderOf(site)
	if holder.Instr().Op != ir.Alloc {
		return holder.Instr().Op == ir.IndexAddr
	}
	return slices.ContainsFunc(f.usersOf(holder), func(store ir.Site) bool { // it is the variable of a loop
		return store.Instr().Op == ir.Store && store.Arg(1).Instr().Op == ir.Load && store.Arg(1).Arg(0).Instr().Op == ir.IndexAddr
	})
}
