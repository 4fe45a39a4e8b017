// Package solve works out what each RPC sends, by running the program forwards on abstract values.
//
// # Paths
//
// A function runs on one value for each argument: this sentinel, that code, "some error with no status". A call that
// can end in several ways forks the path, and a test on a value takes the branch that the value selects. So a mapper,
// an interceptor or a GRPCStatus method is just a function that is given the error which really arrives. Paths join
// again as soon as they agree on everything that is still needed, which after `if err != nil { return }` is at once.
//
// # Summaries
//
// What a function does with some arguments is a frame, and is worked out once. Frames that call each other are run
// again together until none has a new outcome. There are finitely many values, so that ends.
//
// # Memory
//
// A path keeps the variables and structs that it has made, and lends them to the functions that it calls. Once one is
// stored where other code can reach it, it is shared: a load from it gives whatever any store to it can write, and the
// value-flow graph of package flow says which stores those are.
//
// # Doubt
//
// Whatever can't be followed is a value too, [value.Unknown], with a place and a reason. A branch that depends on such
// a thing as an error's text is taken both ways, and what it leads to is in doubt: a contract lists it, and no finding
// rests on it.
//
// # Origins
//
// Values do not say where they come from. Each frame keeps, beside them, the steps by which it came by each, and
// [Origin] walks those back once the answer is known.
package solve

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Solver holds all that has been worked out about one view. It is not safe for concurrent use.
type Solver struct {
	*flow.Graph
	Pool *value.Pool
	// Services are all that are in view, and GRPC is the version of grpc that the code is built with.
	Services []rpc.Service
	GRPC     string
	// Unread names a package that could not be analysed, and that may make servers.
	Unread string

	plans    map[*ir.Func]*plan
	lastPlan *plan
	frames   map[frameKey]*frame
	// active is the stack of frames that are being run, and unsettled those that wait for one of them.
	active, unsettled []*frame
	grew              bool

	// recovering says that some server turns a panic into an error.
	recovering bool
	// catching says that an error which is thrown by a panic may be returned.
	catching bool
	// sought are the words that the program looks for in the texts of errors.
	sought []string

	// anyError is an unknown error that can be told from all others, and from what is taken out of it. anyMethod is the
	// method's name for an interceptor that is run for all at once, and byMethod is set when one had to be run for each.
	anyError, anyMethod *value.Value
	byMethod            bool

	// workBefore is what work was when the outermost question was asked.
	workBefore int
	// work counts all the merges of paths, and all the runs.
	work      int
	budget    budget
	steps     uint32
	bareSteps []*step // by the value's ID
	memo      memo
	walks     walks
	// These are the buffers of reachable and of shapeOf.
	reached     []ir.Site
	shape       []byte
	shapeErrors []*step
}

// memo holds the answers to questions that do not depend on a path.
type memo struct {
	fieldLoads  map[string]ir.Site
	globals     map[string]*value.Value
	mutability  map[string]mutability
	panics      map[*ir.Func]throwing
	clients     map[ir.Site][][]*value.Value
	expanding   map[ir.Site]bool
	promoted    map[string]bool
	adopted     map[string]ir.Served
	servers     *servers
	kept        map[string][]ir.Site
	passes      map[passKey]*behaviour
	sends       map[sendKey][]Sent
	assignments map[ir.Site][]ir.Site
	hiding      map[string]bool
	compared    map[string]bool
	filled      map[string]bool
	wired       map[wireKey][]Sent
}

// New returns a solver. It does no work until it is asked.
func New(view flow.View) *Solver {
	view.Packages = withOwnMethods(view.Packages)
	s := &Solver{
		Graph: flow.New(view), Pool: value.NewPool(),
		budget: budget{overruns: map[string]int{}},
		plans:  map[*ir.Func]*plan{}, frames: map[frameKey]*frame{},
		memo: memo{
			fieldLoads: map[string]ir.Site{}, globals: map[string]*value.Value{}, mutability: map[string]mutability{}, panics: map[*ir.Func]throwing{},
			clients: map[ir.Site][][]*value.Value{}, expanding: map[ir.Site]bool{}, promoted: map[string]bool{}, adopted: map[string]ir.Served{},
			passes: map[passKey]*behaviour{},
			sends:  map[sendKey][]Sent{}, assignments: map[ir.Site][]ir.Site{}, wired: map[wireKey][]Sent{}, filled: map[string]bool{},
		},
	}
	s.anyError, s.anyMethod = s.Pool.Of(value.Value{Name: NextNote}), s.Pool.Of(value.Value{Kind: value.Data, Name: "method", Doubt: true})
	s.Pool.Layers, s.catching, s.sought = s.unwrapsOnce(), s.looksAtPanics(), s.soughtWords()
	seen := map[string]bool{}
	for _, pkg := range view.Packages {
		s.GRPC = max(s.GRPC, pkg.GRPC)
		for _, service := range pkg.Services {
			if !seen[service.Interface] {
				seen[service.Interface], s.Services = true, append(s.Services, service)
			}
		}
	}
	return s
}

// Called returns the RPC that a method of a generated client calls.
func (s *Solver) Called(client, method string) (rpc.Service, rpc.Method, bool) {
	for _, service := range s.Services {
		for i := 0; rpc.PackageOf(client) == rpc.PackageOf(service.Interface) && service.Client() == client && i < len(service.Methods); i++ {
			if service.Methods[i].GoName == method {
				return service, service.Methods[i], true
			}
		}
	}
	return rpc.Service{}, rpc.Method{}, false
}
