package rule

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// Contracts returns those of the handlers that a package declares, by method. A contract lists all that is possible,
// proven or not.
func (a *Analysis) Contracts(path string, with *settings.Effective) (contracts []api.Contract) {
	for _, entry := range a.Entries {
		if entry.Func.Package == path && entry.FullName() != "" {
			contracts = append(contracts, a.Contract(entry, with))
		}
	}
	slices.SortStableFunc(contracts, func(a, b api.Contract) int {
		return cmp.Or(cmp.Compare(a.Method, b.Method), cmp.Compare(a.Handler, b.Handler))
	})
	return contracts
}

// Outlines returns the contracts of all handlers, those of unknown services too, without the codes, which take most of the time.
func (a *Analysis) Outlines(with *settings.Effective) (outlines []api.Contract) {
	for _, entry := range a.Entries {
		if entry.Method.GoName != "" {
			outlines = append(outlines, a.outline(entry, with))
		}
	}
	return outlines
}

func (a *Analysis) outline(entry *solve.Entry, with *settings.Effective) api.Contract {
	return api.Contract{
		Method: entry.FullName(), Handler: entry.Func.Key, At: entry.Func.At, Unserved: len(entry.Servers) == 0,
		Gaps: a.allGaps(entry, with), Undecided: a.undecided(entry, with),
	}
}

// contracting builds one contract.
type contracting struct {
	*Analysis
	api.Contract
	entry *solve.Entry
	with  *settings.Effective
}

type contractKey struct {
	entry    *solve.Entry
	settings string
}

// Contract returns the contract of a handler.
func (a *Analysis) Contract(entry *solve.Entry, with *settings.Effective) api.Contract {
	key := contractKey{entry, with.Key()}
	if _, ok := a.contracts[key]; !ok {
		if a.contracts == nil {
			a.contracts = map[contractKey]api.Contract{}
		}
		// Handlers that call each other find this, and so pass each other's codes on.
		a.contracts[key] = api.Contract{PassesOn: []string{entry.FullName()}}
		a.contracts[key] = a.contract(entry, with)
	}
	return a.contracts[key]
}

// CompleteContracts returns the contract of each handler in view of an RPC, if it has any. It fails, and returns none,
// if one of them is not complete or the RPC may have further handlers.
func (a *Analysis) CompleteContracts(method string, with *settings.Effective) (contracts []api.Contract, ok bool) {
	for _, entry := range a.Entries {
		if method == "" || entry.FullName() != method {
			continue
		}
		contract := a.Contract(entry, with)
		if !a.Whole || !contract.Complete() {
			return nil, false
		}
		contracts = append(contracts, contract)
	}
	return contracts, true
}

func (a *Analysis) contract(entry *solve.Entry, with *settings.Effective) api.Contract {
	c := &contracting{a, a.outline(entry, with), entry, with}
	unresolved := map[ir.Site]bool{}
	for _, failure := range slices.Concat(entry.Failures, entry.Refusals) {
		for _, sent := range slices.Concat(failure.Sent...) {
			if !c.add(failure, a.Translated(sent, entry, with.Translators)) && failure.By == "" {
				unresolved[failure.Exit] = true
			}
		}
	}
	for ret := range entry.Func.Ends(ir.Return) {
		if !ret.FollowsRecover() {
			if c.Exits++; !unresolved[ret] {
				c.Resolved++
			}
		}
	}
	slices.SortFunc(c.Codes, func(a, b api.Sent) int { return cmp.Compare(a.Code, b.Code) })
	slices.Sort(c.PassesOn)
	c.PassesOn = slices.Compact(c.PassesOn)
	return c.Contract
}

// add reports whether the answer has a code that is known.
func (c *contracting) add(failure *solve.Failure, sent solve.Sent) bool {
	switch sent.Form {
	case solve.Coded, solve.Uncoded:
		c.addCode(failure, sent, sent.Code)
	case solve.PassedOn:
		codes, known := c.with.Contracts()[sent.RPC]
		for _, code := range codes {
			c.addCode(failure, sent, code)
		}
		if known = known || c.addDownstream(failure, sent.RPC); !known {
			name := sent.RPC
			if !strings.HasPrefix(name, "/") {
				name = rpc.Short(name)
			}
			c.PassesOn = append(c.PassesOn, name)
		}
		return known
	case solve.Untold:
		return false
	default:
	}
	return true
}

// addDownstream adds the codes of an RPC that is served in view. It fails unless each of its handlers is complete.
func (c *contracting) addDownstream(failure *solve.Failure, method string) bool {
	handlers, _ := c.CompleteContracts(method, c.with)
	for _, handler := range handlers {
		for _, sent := range handler.Codes {
			at := c.indexOf(sent.Code)
			for _, condition := range sent.Conditions {
				if condition.Exit, condition.Interceptor = (source.Span{}), failure.By; !slices.Contains(c.Codes[at].Conditions, condition) {
					c.Codes[at].Conditions = append(c.Codes[at].Conditions, condition)
				}
			}
		}
	}
	return len(handlers) > 0
}

// indexOf adds a code that the contract lacks.
func (c *contracting) indexOf(code catalog.Code) int {
	at := slices.IndexFunc(c.Codes, func(have api.Sent) bool { return have.Code == code })
	if at < 0 {
		at, c.Codes = len(c.Codes), append(c.Codes, api.Sent{Code: code})
	}
	return at
}

func (c *contracting) addCode(failure *solve.Failure, sent solve.Sent, code catalog.Code) {
	at := c.indexOf(code)
	origins := c.Evidence(failure)
	if len(origins) == 0 {
		origins = c.All(sent.Made())
	}
	verdict := c.Gate(c.entry, failure.Value, failure.Usual, c.with.Translators)
	for _, origin := range origins {
		condition := c.conditionOf(origin, sent)
		if condition.Interceptor = failure.By; failure.By == "" && verdict.Refused == "" && verdict.Code == code && len(c.Proven([]*cause.Failure{origin})) > 0 {
			condition.Exit = failure.Exit.Span()
		}
		if !slices.Contains(c.Codes[at].Conditions, condition) {
			c.Codes[at].Conditions = append(c.Codes[at].Conditions, condition)
		}
	}
}

func (c *contracting) conditionOf(origin *cause.Failure, sent solve.Sent) api.Condition {
	why := origin.Why(c.entry.Method.GoName)
	condition := api.Condition{At: origin.At.Site.Span().Start, Function: origin.Function(), Message: origin.Message(), ServerFault: why.Kind == cause.ServerFault}
	if made := c.All(sent.Made()); len(made) > 0 && made[0].Message() != "" {
		condition.Message = made[0].Message()
	}
	if why.Callers() {
		condition.Guard = why.String()
	}
	for behind := range origin.Behind {
		if keys := behind.Sentinels(); len(keys) > 0 && (behind == origin || origin.Guard.Recognises() && !origin.IsMapped()) {
			condition.Sentinel = keys[0]
			for _, declared := range c.All(behind.Declared()) {
				condition.SentinelText = declared.Message()
			}
			break
		}
	}
	return condition
}
