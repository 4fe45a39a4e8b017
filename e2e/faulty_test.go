package e2e

import (
	"go/ast"
	"os"
	"syscall"
	"time"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// faulty is an analyzer with bugs, to show what the command makes of ours.
// It panics on a function named Panic, hangs on one named Hang, and its fix for one named Rename breaks the callers.
func faulty() rule.Definition {
	return rule.Definition{
		Name: "faulty", Summary: "misbehave",
		Rules: []report.Rule{{ID: "faulty/rename", Severity: report.Error}},
		Syntax: func(pass *rule.Pass) []report.Finding {
			var findings []report.Finding
			for _, file := range pass.Files {
				for node := range ast.Preorder(file) {
					switch function, _ := node.(*ast.FuncDecl); {
					case function == nil:
					case function.Name.Name == "Panic":
						panic("on purpose")
					case function.Name.Name == "Hang":
						hang()
					case function.Name.Name == "Rename":
						at := pass.Span(function.Name)
						fix := &report.Fix{Title: "Rename it", Edits: []report.Edit{{At: at, Text: "Renamed"}}}
						findings = append(findings, report.Finding{Rule: "faulty/rename", At: at, Message: "rename it", Fix: fix})
					}
				}
			}
			return findings
		},
	}
}

// hang stands for a slow analysis during which the user sends a signal.
func hang() {
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(syscall.SIGTERM) == nil {
		time.Sleep(time.Minute)
	}
	os.Exit(3)
}
