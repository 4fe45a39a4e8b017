package e2e

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/tools/txtar"
)

// exits STATUS PROGRAM ARGS... runs a program, which must end with exactly that status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// example DIR [PATH...] copies the example service, or those parts of it.
func example(ts *testscript.TestScript, _ bool, args []string) {
	from, to, parts := filepath.Join(ts.Getenv("REPO"), "examples"), ts.MkAbs(args[0]), []string{"."}
	if len(args) > 1 {
		parts = args[1:]
		for _, name := range []string{"go.mod", "go.sum"} {
			write(ts, filepath.Join(to, name), ts.ReadFile(filepath.Join(from, name)))
		}
	}
	for _, part := range parts {
		ts.Check(os.CopyFS(filepath.Join(to, part), os.DirFS(filepath.Join(from, part))))
	}
}

// service DIR writes a service whose faults no package shows alone: see testdata/service.txtar.
func service(ts *testscript.TestScript, _ bool, args []string) {
	example(ts, false, []string{args[0], "shopv1"})
	for _, file := range txtar.Parse([]byte(ts.ReadFile(filepath.Join(ts.Getenv("REPO"), "e2e", "testdata", "service.txtar")))).Files {
		write(ts, filepath.Join(args[0], file.Name), string(file.Data))
	}
}

// snippet PAGE TITLE FILE writes out the code block of a page in docs whose first line is the comment TITLE.
func snippet(ts *testscript.TestScript, _ bool, args []string) {
	page := ts.ReadFile(filepath.Join(ts.Getenv("REPO"), "docs", args[0]))
	block := regexp.MustCompile("(?s)```\\w+\n((?:#|//) " + regexp.QuoteMeta(args[1]) + "\n.*?)```").FindStringSubmatch(page)
	if block == nil {
		ts.Fatalf("docs/%s has no block titled %q", args[0], args[1])
	}
	write(ts, args[2], block[1])
}

// shown PAGE checks that a page has the last program's whole output as a block of text.
func shown(ts *testscript.TestScript, _ bool, args []string) {
	if !strings.Contains(ts.ReadFile(filepath.Join(ts.Getenv("REPO"), args[0])), "```text\n"+ts.ReadFile("stdout")+"```") {
		ts.Fatalf("%s does not show this output", args[0])
	}
}

// replace FILE OLD NEW changes every OLD, of which there must be one. Both take the escapes of a Go string.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	unescape := func(text string) string {
		plain, err := strconv.Unquote(`"` + strings.ReplaceAll(text, `"`, `\"`) + `"`)
		ts.Check(err)
		return plain
	}
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, unescape(args[1])) {
		ts.Fatalf("%s has no %q", args[0], args[1])
	}
	write(ts, args[0], strings.ReplaceAll(text, unescape(args[1]), unescape(args[2])))
}

// config FILE CODE... writes a service config that retries UNAVAILABLE and the codes: the cheapest finding, as it needs no import.
// In a .go file it is a constant on line 3, named after the file, in a package named p.
func config(ts *testscript.TestScript, _ bool, args []string) {
	text := `{"methodConfig": [{"name": [{}], "retryPolicy": {"maxAttempts": 3, "initialBackoff": "1s", "maxBackoff": "5s", ` +
		`"backoffMultiplier": 2, "retryableStatusCodes": ["` + strings.Join(append([]string{"UNAVAILABLE"}, args[1:]...), `", "`) + `"]}}]}`
	if name, ok := strings.CutSuffix(filepath.Base(args[0]), ".go"); ok {
		text = fmt.Sprintf("package p\n\nconst %sConfig = `%s`", strings.ReplaceAll(name, " ", "_"), text)
	}
	write(ts, args[0], text+"\n")
}

// pad FILE MIB appends that many mebibytes of spaces.
func pad(ts *testscript.TestScript, _ bool, args []string) {
	size, err := strconv.Atoi(args[1])
	ts.Check(err)
	write(ts, args[0], ts.ReadFile(args[0])+strings.Repeat(" ", size<<20))
}

var findingLine = regexp.MustCompile(`(?m)^(?:\./)?(\S+\.go:\d+:\d+: )(?:[a-z]+: )?(.* \([a-z]+/[a-z0-9-]+\))(?: \(grpcstatuslint\))?$`)

// findings FILE saves the findings of the last program, whichever driver it was, in one form. There must be some.
func findings(ts *testscript.TestScript, _ bool, args []string) {
	var lines []string
	for _, match := range findingLine.FindAllStringSubmatch(ts.ReadFile("stdout")+ts.ReadFile("stderr"), -1) {
		lines = append(lines, match[1]+match[2]+"\n")
	}
	if len(lines) == 0 {
		ts.Fatalf("no findings")
	}
	slices.Sort(lines)
	write(ts, args[0], strings.Join(lines, ""))
}

func write(ts *testscript.TestScript, name, text string) {
	ts.Check(os.MkdirAll(filepath.Dir(ts.MkAbs(name)), 0o777))
	ts.Check(os.WriteFile(ts.MkAbs(name), []byte(text), 0o666))
}
