package judge

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
)

// A Linter is the path of a grpcstatuslint binary.
type Linter string

// Build compiles the linter of this repository into dir.
func Build(ctx context.Context, dir string) (Linter, error) {
	oracle, err := oracleDir(ctx)
	if err != nil {
		return "", err
	}
	binary := filepath.Join(dir, "grpcstatuslint.exe")
	_, err = output(command(ctx, filepath.Dir(oracle), "go", "build", "-o", binary, "./cmd/grpcstatuslint"))
	return Linter(binary), err
}

// A Contract is what the linter says that a method sends.
type Contract struct {
	Handler  string
	File     string
	Line     int
	Complete bool
	Followed *bool // nil if the linter does not say
	Reason   string
	Codes    []struct{ Code string }
}

// Listed returns the names of the codes, sorted.
func (c Contract) Listed() []string {
	var names []string
	for _, code := range c.Codes {
		names = append(names, code.Code)
	}
	slices.Sort(names)
	return names
}

// Contracts are by method. A method that the linter missed has the zero Contract, which is not complete.
type Contracts map[string]Contract

// Codes runs the codes command.
func (l Linter) Codes(ctx context.Context, m *Module) (Contracts, error) {
	var out struct {
		Methods []struct {
			Method string
			Contract
		}
	}
	if err := decode(command(ctx, m.Dir, string(l), "codes", "-no-cache", "-format=json", "./..."), &out); err != nil {
		return nil, err
	}
	known := map[string]bool{}
	for _, h := range m.Handlers {
		known[h.Method] = true
	}
	contracts := Contracts{}
	for _, row := range out.Methods {
		if _, twice := contracts[row.Method]; twice || !known[row.Method] {
			return nil, fmt.Errorf("%s: codes lists %s as a handler of %q, but each method has just one, in its Server", m.Dir, row.Handler, row.Method)
		}
		contracts[row.Method] = row.Contract
	}
	return contracts, nil
}

// A Run is the result of linting a module.
type Run struct {
	Findings []Finding
	Coverage *Coverage // nil if the linter does not say
}

// A Finding is one fault that the linter reports.
type Finding struct {
	Rule, File, Function, Message string
	Line                          int
}

func (f Finding) String() string {
	return fmt.Sprintf("%s:%d: %s (%s)", f.File, f.Line, f.Message, f.Rule)
}

// Coverage is the linter's account of what it could not follow.
type Coverage struct {
	Methods, Followed, Undecided int
	Gaps                         []struct {
		File, Reason  string
		Line, Methods int
		Undecided     bool
	}
}

// Lint runs the default analyzers on the module, and on any other patterns.
func (l Linter) Lint(ctx context.Context, m *Module, others ...string) (Run, error) {
	const hasFindings = 1
	var run Run
	err := decode(command(ctx, m.Dir, string(l), append([]string{"-no-cache", "-format=json", "./..."}, others...)...), &run, hasFindings)
	return run, err
}
