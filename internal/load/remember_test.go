package load_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/parser"
	"go/scanner"
	"go/token"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// verdict is all that the command has to say, and whether the solver ran for it.
type verdict struct {
	text   []byte
	files  map[string]bool
	solved bool
}

func judge(t *testing.T, options lint.Options) (v verdict) {
	t.Helper()
	watch := rule.Definition{Name: "watch", Rules: []report.Rule{{ID: "watch/solver"}}, Flow: func(*rule.Program, *settings.Effective) []report.Finding {
		v.solved = true
		return nil
	}}
	options.Definitions, options.Link, options.Tests, options.SkipNested = append(analyzers.Definitions(), watch), true, true, true
	analysis := lint.Analyse(t.Context(), options)
	findings, coverage := analysis.Findings(), analysis.Coverage()
	if len(findings) == 0 {
		t.Fatalf("nothing was found: %q", analysis.Problems)
	}
	text, err := json.MarshalIndent([]any{findings, coverage, analysis.Problems}, "", " ")
	must(t, err)
	v.text, v.files = fmt.Appendln(text), analysis.Files()
	return v
}

// judgeBothWays fails unless the cache changes nothing.
func judgeBothWays(t *testing.T, when string, options lint.Options) verdict {
	t.Helper()
	got := judge(t, options)
	options.NoCache, options.Memory = true, load.Memory{}
	if difference := diff.Diff("uncached", judge(t, options).text, "cached", got.text); len(difference) > 0 {
		t.Fatalf("%s:\n%.6000s", when, difference)
	}
	return got
}

// respace adds comments, lines and blanks at random. It joins and splits no line, and leaves the imports alone.
func respace(t *testing.T, src []byte, random *rand.Rand) (spaced []byte) {
	t.Helper()
	header, err := parser.ParseFile(token.NewFileSet(), "", src, parser.ImportsOnly)
	must(t, err)
	file := token.NewFileSet().AddFile("", -1, len(src))
	var tokens scanner.Scanner
	tokens.Init(file, src, nil, 0)
	copied, line := 0, 0
	for at, kind, text := tokens.Scan(); kind != token.EOF; at, kind, text = tokens.Scan() {
		here := file.PositionFor(at, false)
		if here.Line > line && here.Offset > int(header.End()-header.FileStart) && kind != token.SEMICOLON && random.IntN(3) == 0 {
			added := []string{"\n", "// a note\n\n", "  "}[random.IntN(3)]
			spaced, copied = append(append(spaced, src[copied:here.Offset]...), added...), here.Offset
		}
		if line = here.Line; kind == token.STRING {
			line += strings.Count(text, "\n")
		}
	}
	return append(spaced, src[copied:]...)
}

func TestRandomEditsOfAWholeModule(t *testing.T) {
	p := newShop(t)
	random := rand.New(rand.NewPCG(*seed, 0))
	// The edits keep the files' times, so only the part of the memory that goes by content may be used.
	options := lint.Options{Dir: p.config.Dir, Args: []string{"./..."}, Memory: load.NewMemory().OfCode()}
	last := judge(t, options)
	order := slices.Repeat(edits(), *rounds)
	random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	moved := 0
	for i, edit := range order {
		edit.make(p)
		options.Tags = p.config.Tags
		last = judgeBothWays(t, "after changing "+edit.name, options)
		if i%4 == 0 {
			for _, name := range []string{"handler/handler.go", "store/store.go"} {
				p.write(name, string(respace(t, []byte(p.read(name)), random)))
			}
			got := judgeBothWays(t, "after changing "+edit.name+" and the layout", options)
			if !got.solved && !bytes.Equal(got.text, last.text) {
				moved++
			}
		}
		if edit.name == "a type error" { // it would hide later edits
			edit.make(p)
		}
	}
	if moved == 0 {
		t.Error("no finding was ever moved")
	}
}

func TestSolvesOnlyWhenAnAnswerCanChange(t *testing.T) {
	p := newShop(t)
	options := lint.Options{Dir: p.config.Dir, Args: []string{"./..."}}
	judge(t, options)
	for _, test := range []struct {
		edit
		solves bool
	}{
		{edit{"nothing", func(*project) {}}, false},
		{swapping("a comment", "handler/handler.go", "type Server struct", "// Server serves.\ntype Server struct"), false},
		{swapping("lines that a message mentions", "store/store.go", "const Refusal", "\n\nconst Refusal"), false},
		{edit{"a test that examines no error", func(p *project) {
			p.write("handler/inner_test.go", p.read("handler/inner_test.go")+"\nfunc count() int { return 2 }\n")
		}}, false},
		{swapping("which places share a line", "handler/handler.go", "== \"\" {\n", "== \"\" {"), true},
		{swapping("a code", "handler/handler.go", "codes.Internal", "codes.DataLoss"), true},
		{edit{"vendor, by adding it", func(p *project) { p.goCommand("mod", "vendor") }}, true},
		{swapping("a dependency's code", "vendor/example.com/lib/lib.go", "codes.Canceled", "codes.Internal"), true},
	} {
		test.make(p)
		if got := judgeBothWays(t, "after changing "+test.name, options); got.solved != test.solves {
			t.Errorf("after changing %s, solved is %t", test.name, got.solved)
		}
	}
}

// The fixtures meet every rule, so this fails if one comes to ask more of places than package packed allows for.
func TestEveryRulesFindingsCanBeMoved(t *testing.T) {
	t.Setenv(store.Variable, t.TempDir())
	options := lint.Options{Dir: linttest.Dir(t), Args: []string{"./..."}, Overlay: settings.Settings{Enable: []string{settings.All}}}
	before := judge(t, options)
	random := rand.New(rand.NewPCG(*seed, 0))
	options.Unsaved = textfile.Unsaved{}
	namesakes := map[string]int{}
	for name := range before.files {
		namesakes[filepath.Base(name)]++
	}
	for _, name := range slices.Sorted(maps.Keys(before.files)) {
		src, err := os.ReadFile(name)
		must(t, err)
		if namesakes[filepath.Base(name)] == 1 {
			options.Unsaved[name] = respace(t, src, random)
		} else { // they move alike, or a mention of one would be in doubt
			options.Unsaved[name] = append([]byte("\n\n"), src...)
		}
	}
	if after := judgeBothWays(t, "after changing the layout", options); after.solved || bytes.Equal(after.text, before.text) {
		t.Errorf("the findings were not moved; solved is %t", after.solved)
	}
}

func TestCancellingEndsTheSolver(t *testing.T) {
	p := newShop(t)
	p.write("store/store.go", strings.NewReplacer(`"errors"`, `"errors"; "golang.org/x/text/language"`, "return lib.Refuse()",
		`_, err := language.Parse(""); return errors.Join(err, lib.Refuse())`).Replace(p.read("store/store.go")))
	ctx, cancel := context.WithCancel(t.Context())
	options := lint.Options{Dir: p.config.Dir, Args: []string{"./..."}, Definitions: analyzers.Definitions(), Link: true}
	analysis := lint.Analyse(ctx, options)
	cancel()
	analysis.Findings()
	if len(analysis.Problems) == 0 || !strings.Contains(analysis.Problems[0], context.Canceled.Error()) {
		t.Errorf("the solver went on; the problems are %q", analysis.Problems)
	}
	judgeBothWays(t, "after a cancelled run", options)
}
