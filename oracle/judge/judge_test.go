package judge_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/generated"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/judge"
)

func contract(complete bool, codes ...string) judge.Contract {
	c := judge.Contract{Complete: complete}
	for _, code := range codes {
		c.Codes = append(c.Codes, struct{ Code string }{code})
	}
	return c
}

func TestCompare(t *testing.T) {
	contracts := judge.Contracts{
		"exact":      contract(true, "UNKNOWN", "ABORTED"),
		"unsound":    contract(true, "UNKNOWN", "INTERNAL", "NOT_FOUND"),
		"loose":      contract(true, "UNKNOWN", "ABORTED", "INTERNAL"),
		"incomplete": contract(false, "UNKNOWN", "ABORTED"),
	}
	module, sent := &judge.Module{}, judge.Sent{}
	for _, verdict := range []string{"exact", "unsound", "loose", "incomplete", "missing"} {
		shapes := []string{"common", "faulty"}
		if verdict == "exact" {
			shapes = shapes[:1]
		}
		module.Handlers = append(module.Handlers, generated.Handler{Method: verdict, Shapes: shapes})
		sent[verdict] = map[string]string{"ABORTED": "one request", "UNKNOWN": "another"}
	}
	score := judge.Compare(module, sent, contracts)
	for _, r := range score {
		if string(r.Verdict) != r.Handler.Method {
			t.Errorf("got %s, want %s", r.Verdict, r.Handler.Method)
		}
	}
	if got := score.ExactShare(); got != 0.2 {
		t.Errorf("got the share %v, want 0.2", got)
	}
	if got := score.With(judge.Unsound)[0].String(); !strings.Contains(got, "ABORTED, sent for one request") {
		t.Errorf("the report does not say how to get the code that is lacking:\n%s", got)
	}
	if got := score.ByShape(); !strings.Contains(got, "faulty") || strings.Contains(got, "common") {
		t.Errorf("want the blame on the shape faulty alone:\n%s", got)
	}
}

func serve(t *testing.T, p *generated.Program) map[string][]string {
	t.Helper()
	module, err := judge.Write(t.Context(), p, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := module.Close(); err != nil {
			t.Error(err)
		}
	})
	sent, err := module.Serve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	codes := map[string][]string{}
	for method, requests := range sent {
		codes[method] = slices.Sorted(maps.Keys(requests))
	}
	return codes
}

// The laws blame the linter for any difference between variants, so real servers must show none.
func TestVariantsSendTheSameCodes(t *testing.T) {
	config := generated.Config{Seed: 7, Handlers: 20, PerService: 40, Depth: 3, Guards: 4}
	p, err := generated.Generate(config)
	if err != nil {
		t.Fatal(err)
	}
	want := serve(t, p)
	if all := slices.Concat(slices.Collect(maps.Values(want))...); len(all) < len(want) {
		t.Fatalf("%d handlers sent only %v", len(want), all)
	}
	variants := map[string]func() (*generated.Program, error){
		"renamed":   p.Rename,
		"reflected": func() (*generated.Program, error) { return p.Hide(generated.ByReflection, 1, 100) },
	}
	for _, move := range []generated.Move{
		generated.Inline, generated.ToHelper, generated.ToInterface, generated.ToField, generated.ToPackage, generated.ToReplaced, generated.ToDependency,
	} {
		moved := config
		moved.Move = move
		variants[string(move)] = func() (*generated.Program, error) { return generated.Generate(moved) }
	}
	for name, build := range variants {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			variant, err := build()
			if err != nil {
				t.Fatal(err)
			}
			got := serve(t, variant)
			for method, codes := range want {
				if !slices.Equal(got[method], codes) {
					t.Errorf("%s sends %v, and sent %v", method, got[method], codes)
				}
			}
		})
	}
}
