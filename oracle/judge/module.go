// Package judge runs a generated program on real servers, runs the linter on its source, and compares the two.
//
// It knows the linter only as a command that prints JSON, so it can judge any build, old or new.
package judge

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/generated"
)

// libraries are the modules that generated code needs. They get the versions that the oracle has.
var libraries = []string{
	"github.com/pkg/errors", "golang.org/x/net", "golang.org/x/sync", "golang.org/x/sys", "golang.org/x/text",
	"google.golang.org/genproto/googleapis/rpc", "google.golang.org/grpc", "google.golang.org/protobuf",
}

// A Module is a program on disk.
type Module struct {
	Dir      string // of the main module
	Handlers []generated.Handler

	root       string
	dependency module.Version
	cached     []string // the dependency's files in the module cache
}

// Write puts a program in root, which must be empty or absent. The working directory must be in the oracle's module.
//
// The program's versioned dependency goes into the module cache, through a proxy of files, as any other would.
// A private cache or a vendor folder would have grpc compiled anew for each program. Close takes it out again.
func Write(ctx context.Context, p *generated.Program, root string) (*Module, error) {
	root, err := filepath.Abs(root)
	if err != nil {
		return nil, err
	}
	if entries, _ := os.ReadDir(root); len(entries) > 0 {
		return nil, fmt.Errorf("%s is not empty", root)
	}
	files, err := p.Files()
	if err != nil {
		return nil, err
	}
	m := &Module{
		Dir: filepath.Join(root, generated.Main.Dir()), Handlers: p.Handlers, root: root,
		dependency: module.Version{Path: p.Modules[generated.Versioned], Version: version(root, files)},
	}
	if err := m.addModFiles(ctx, p, files); err != nil {
		return nil, err
	}
	for name, text := range files {
		if err := writeFile(filepath.Join(root, name), []byte(text)); err != nil {
			return nil, err
		}
	}
	if err := m.publish(ctx, files[generated.Versioned.Dir()+"/go.mod"]); err != nil {
		return nil, err
	}
	return m, nil
}

// version differs with the source, which caches take to be fixed for a version, and with the folder, so that runs don't share it.
func version(root string, files map[string]string) string {
	hash := sha256.New()
	hash.Write([]byte(root))
	for _, name := range slices.Sorted(maps.Keys(files)) {
		hash.Write([]byte(name + files[name]))
	}
	return fmt.Sprintf("v1.0.0-g%x", hash.Sum(nil)[:8])
}

func (m *Module) addModFiles(ctx context.Context, p *generated.Program, files map[string]string) error {
	own, err := oracleDir(ctx)
	if err != nil {
		return err
	}
	text, err := os.ReadFile(filepath.Join(own, "go.mod"))
	if err != nil {
		return err
	}
	sums, err := os.ReadFile(filepath.Join(own, "go.sum"))
	if err != nil {
		return err
	}
	oracle, err := modfile.Parse("go.mod", text, nil)
	if err != nil {
		return err
	}
	var requires string
	for _, r := range oracle.Require {
		if slices.Contains(libraries, r.Mod.Path) {
			requires += "\t" + r.Mod.Path + " " + r.Mod.Version + "\n"
		}
	}
	add := func(home generated.Home, rest string) {
		files[home.Dir()+"/go.mod"] = fmt.Sprintf("module %s\n\ngo %s\n\nrequire (\n%s)\n%s", p.Modules[home], oracle.Go.Version, requires, rest)
	}
	add(generated.Versioned, "")
	requires += "\t" + m.dependency.Path + " " + m.dependency.Version + "\n"
	add(generated.Replaced, "")
	replaced := p.Modules[generated.Replaced]
	requires += "\t" + replaced + " v0.0.0\n"
	add(generated.Main, "\nreplace "+replaced+" => ../"+generated.Replaced.Dir()+"\n")
	files[generated.Main.Dir()+"/go.sum"] = string(sums)
	return nil
}

func (m *Module) publish(ctx context.Context, goMod string) error {
	var archive bytes.Buffer
	if err := zip.CreateFromDir(&archive, m.dependency, filepath.Join(m.root, generated.Versioned.Dir())); err != nil {
		return err
	}
	proxy := filepath.Join(m.root, "proxy")
	stem := filepath.Join(proxy, m.dependency.Path, "@v", m.dependency.Version)
	if err := errors.Join(
		writeFile(stem+".zip", archive.Bytes()),
		writeFile(stem+".mod", []byte(goMod)),
		writeFile(stem+".info", fmt.Appendf(nil, `{"Version": %q}`, m.dependency.Version)),
	); err != nil {
		return err
	}
	// Outside any module, the go command asks for nothing but this version.
	download := command(ctx, m.root, "go", "mod", "download", "-modcacherw", "-json", m.dependency.String())
	download.Env = append(download.Env, "GOPROXY=file:///"+strings.TrimPrefix(filepath.ToSlash(proxy), "/"), "GONOPROXY=none", "GOSUMDB=off")
	var got struct{ Dir, Zip, Sum, GoModSum string }
	if err := decode(download, &got); err != nil {
		return err
	}
	m.cached = []string{got.Dir}
	for _, extension := range []string{".zip", ".ziphash", ".mod", ".info", ".lock"} {
		m.cached = append(m.cached, strings.TrimSuffix(got.Zip, ".zip")+extension)
	}
	sums, err := os.ReadFile(filepath.Join(m.Dir, "go.sum"))
	if err != nil {
		return err
	}
	sums = fmt.Appendf(sums, "%s %s %s\n%[1]s %[2]s/go.mod %[4]s\n", m.dependency.Path, m.dependency.Version, got.Sum, got.GoModSum)
	return errors.Join(writeFile(filepath.Join(m.Dir, "go.sum"), sums), writeFile(filepath.Join(m.root, generated.Replaced.Dir(), "go.sum"), sums))
}

// Close removes the versioned dependency from the module cache. The module no longer builds after it.
func (m *Module) Close() error {
	var errs []error
	for _, path := range m.cached {
		errs = append(errs, os.RemoveAll(path))
	}
	return errors.Join(errs...)
}

// Line returns a line of a file that the linter named, without its indentation.
func (m *Module) Line(file string, line int) (string, error) {
	if !filepath.IsAbs(file) {
		file = filepath.Join(m.Dir, file)
	}
	text, err := os.ReadFile(file)
	if err != nil {
		return "", err
	}
	lines := strings.Split(string(text), "\n")
	if line < 1 || line > len(lines) {
		return "", fmt.Errorf("%s has no line %d", file, line)
	}
	return strings.TrimSpace(lines[line-1]), nil
}

func writeFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o644)
}

func oracleDir(ctx context.Context) (string, error) {
	var env struct{ GOMOD string }
	err := decode(command(ctx, "", "go", "env", "-json", "GOMOD"), &env)
	return filepath.Dir(env.GOMOD), err
}

func command(ctx context.Context, dir, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOWORK=off")
	return cmd
}

// output runs a command that must exit with 0, or with one of the statuses given.
func output(cmd *exec.Cmd, statuses ...int) ([]byte, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || !slices.Contains(statuses, exit.ExitCode())) {
		return nil, fmt.Errorf("%s, in %s: %w\n%.6000s%.1000s", cmd, cmd.Dir, err, &stderr, out)
	}
	return out, nil
}

// decode runs a command that prints JSON.
func decode[T any](cmd *exec.Cmd, into *T, statuses ...int) error {
	out, err := output(cmd, statuses...)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(out, into); err != nil {
		return fmt.Errorf("the output of %s: %w", cmd, err)
	}
	return nil
}
