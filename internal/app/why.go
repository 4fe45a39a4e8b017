package app

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/why"
)

const whyUsage = "why takes FILE:LINE or a method, such as server/orders.go:42 or Shop/Pay"

var (
	// placeArgument also takes the column and the colon that a finding's place is printed with.
	placeArgument  = regexp.MustCompile(`^(.+?):(\d+)(?::\d+)?:?$`)
	methodArgument = regexp.MustCompile(`^/?[\pL_][\pL\d_./-]*$`)
)

// why explains the errors at a line or of a method. It exits 0 whatever it finds.
func (c *command) why(ctx context.Context) error {
	if len(c.args) == 0 {
		return errors.New(whyUsage)
	}
	question, err := c.question(c.args[0])
	if err != nil {
		return err
	}
	// An error at a line may leave by a handler anywhere in its module.
	if c.args = c.args[1:]; len(c.args) == 0 && question.Method == "" {
		c.args = []string{filepath.Join(target.Top(filepath.Dir(question.At.File)), "..."), question.At.File}
	} else if len(c.args) == 0 && c.projectDir() != c.dir {
		c.args = []string{filepath.Join(c.projectDir(), "...")}
	}
	analysis, err := c.analyse(ctx)
	if err != nil {
		return err
	}
	answer, err := analysis.Why(question, c.baseline)
	c.takeUp(analysis)
	switch {
	case ctx.Err() != nil:
		return errInterrupted
	case err != nil && !analysis.Loaded() && len(c.problems) > 0:
		return nil // they say it all
	case err != nil:
		return err
	case c.format == "json":
		return output.WhyJSON(c.stdout, c.dir, answer)
	case isTerminal(c.stdout):
		return terminal(c.stdout).Why(c.stdout, c.dir, question, answer)
	}
	return output.Terminal{Width: math.MaxInt}.Why(c.stdout, c.dir, question, answer)
}

func (c *command) question(argument string) (why.Question, error) {
	parts := placeArgument.FindStringSubmatch(argument)
	switch {
	case parts == nil && strings.HasSuffix(argument, ".go"):
		return why.Question{}, fmt.Errorf("why %s needs a line, as in %[1]s:42", argument)
	case parts == nil && !methodArgument.MatchString(argument):
		return why.Question{}, fmt.Errorf("%s, and %q is neither", whyUsage, argument)
	case parts == nil:
		return why.Question{Method: argument}, nil
	case filepath.Ext(parts[1]) != ".go":
		return why.Question{}, fmt.Errorf("%s is not a Go file", parts[1])
	}
	file := parts[1]
	if !filepath.IsAbs(file) {
		file = filepath.Join(c.dir, file)
	}
	text, err := os.ReadFile(file)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return why.Question{}, fmt.Errorf("%s: %w", parts[1], failure.Err)
	}
	lines := bytes.Count(bytes.TrimSuffix(text, []byte("\n")), []byte("\n")) + 1
	line, err := strconv.Atoi(parts[2])
	if err != nil || line < 1 || line > lines {
		return why.Question{}, fmt.Errorf("%s has no line %s: it has %s", parts[1], parts[2], output.Count(lines, "line"))
	}
	return why.Question{At: source.Pos{File: filepath.Join(target.Real(filepath.Dir(file)), filepath.Base(file)), Line: line}}, nil
}
