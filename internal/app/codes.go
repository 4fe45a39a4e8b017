package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/contract"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/contract/openapi"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/contractfile"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// codes reads its file before it analyses, so that a bad one fails at once.
func (c *command) codes(ctx context.Context) (int, error) {
	c.tests = false
	switch {
	case c.against != "":
		return c.compareContracts(ctx)
	case c.writeContract != "":
		return exitClean, c.saveContracts(ctx)
	case c.openAPI != "":
		return exitClean, c.publishContracts(ctx)
	}
	now, _, err := c.contracts(ctx)
	if err != nil {
		return exitTrouble, err
	}
	defer c.summariseContracts(now)
	return exitClean, now.Write(c.stdout, c.format)
}

// checkCodes allows one of the flags that say what codes does.
func (o *options) checkCodes() error {
	files := slices.DeleteFunc([]string{o.against, o.writeContract, o.openAPI}, func(name string) bool { return name == "" })
	switch {
	case len(files) > 1:
		return errors.New("codes takes only one of -write, -against and -openapi")
	case o.writeContract+o.openAPI != "" && o.format != "text":
		return errors.New("-write and -openapi have formats of their own, so they take no -format")
	case isInput(o.writeContract):
		return fmt.Errorf("-write %s names something to check; name a file for the contract first", o.writeContract)
	}
	return nil
}

func (c *command) contracts(ctx context.Context) (contract.Snapshot, *lint.Analysis, error) {
	analysis, err := c.analyse(ctx)
	if err != nil {
		return contract.Snapshot{}, nil, err
	}
	now := contract.Take(c.dir, analysis.Contracts())
	c.takeUp(analysis)
	return now, analysis, nil
}

func (c *command) summariseContracts(now contract.Snapshot) {
	if len(c.problems) == 0 || len(now.Methods) > 0 {
		c.say("%s", now.Summary())
	}
}

func (c *command) saveContracts(ctx context.Context) error {
	if err := contractfile.CheckReplaceable(c.writeContract); err != nil {
		return err
	}
	now, _, err := c.contracts(ctx)
	name := output.Relative(c.dir, c.writeContract)
	switch {
	case err != nil:
		return err
	case len(c.problems) > 0:
		return fmt.Errorf("%s was not written, because it would miss what could not be analysed", name)
	case len(now.RPCs) == 0:
		return fmt.Errorf("%s was not written, because these packages serve no RPC", name)
	}
	if err := contract.File(now.RPCs).Write(c.writeContract); err != nil {
		return err
	}
	c.say("wrote %s: %s", name, now.Summary())
	return nil
}

func (c *command) compareContracts(ctx context.Context) (int, error) {
	saved, err := contractfile.Read(c.against)
	if err != nil {
		return exitTrouble, err
	}
	now, analysis, err := c.contracts(ctx)
	if err != nil {
		return exitTrouble, err
	}
	if saved.Version == contractfile.SnapshotVersion {
		now.Changes = now.SinceSnapshot(saved, func(pkg string) bool { return analysis.Checked(pkg, "") })
	} else if now.Changes, err = c.confirmRemovals(ctx, now.Since(saved)); err != nil {
		return exitTrouble, err
	}
	err = now.WriteChanges(c.stdout, c.format)
	c.summariseContracts(now)
	if slices.ContainsFunc(now.Changes, contract.Change.Breaks) {
		return exitFindings, err
	}
	return exitClean, err
}

// confirmRemovals keeps a method's removal only if nothing in the project serves it.
// The file names no packages, so the method's handler may just lie outside the arguments.
func (c *command) confirmRemovals(ctx context.Context, changes []contract.Change) ([]contract.Change, error) {
	if len(c.problems) > 0 {
		return slices.DeleteFunc(changes, contract.Change.Removes), nil
	}
	whole := *c
	whole.dir, whole.args = c.projectDir(), nil
	named := len(c.args) > 0 && !slices.Equal(c.args, []string{"./..."})
	if !slices.ContainsFunc(changes, contract.Change.Removes) || !named && whole.dir == c.dir {
		return changes, nil
	}
	analysis, err := whole.analyse(ctx)
	if err != nil {
		return nil, err
	}
	return contract.WithoutRemovalOf(changes, contract.Plain(analysis.Contracts())), nil
}

// projectDir returns the folder of the module around the working directory, or else that directory.
func (c *command) projectDir() string {
	return filepath.Dir(cmp.Or(textfile.Above(c.dir, "go.mod"), filepath.Join(c.dir, "go.mod")))
}

func (c *command) publishContracts(ctx context.Context) error {
	document, err := openapi.Read(c.openAPI)
	if err != nil {
		return err
	}
	now, _, err := c.contracts(ctx)
	if err != nil {
		return err
	}
	result, err := document.AddErrors(now.RPCs, func() []openapi.Route { return openapi.Routes(c.projectDir()) })
	if err != nil {
		return fmt.Errorf("OpenAPI document %s: %w", c.openAPI, err)
	}
	if _, err := c.stdout.Write(result.Text); err != nil {
		return err
	}
	for _, note := range result.Notes {
		c.say("%s", note)
	}
	c.say("%d of %s matched; %s", result.Matched, output.Count(result.Operations, "operation"), now.Summary())
	return nil
}
