package stamp

import (
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Epoch returns a name under which golangci-lint may cache the findings in these files.
//
// That cache holds a package's findings under the content of the package and its imports, and under one name for the whole
// run. A new name empties it, for every linter. So the name must change when a package's findings change though its
// content has not, as after an edit to an interceptor, and should stay otherwise. To tell, we keep a ledger of all that
// the cache may hold under the name: for each content, the findings. The name lasts until a run contradicts its ledger.
//
// The subject tells apart the runs that share no findings, such as those in two modules. Without a store, the name
// changes whenever any finding does.
func Epoch(kept *store.Store, subject string, files []string, findings []report.Finding) string {
	now, all := ledgerOf(files, findings)
	current := store.NewHash("epoch", subject).Sum()
	join := func(epoch string) bool {
		key := store.NewHash("ledger", epoch).Sum()
		stored, _ := kept.Get(key)
		added, ok := now.beyond(stored)
		if ok && len(added) > 0 {
			kept.Put(key, append(stored, added...))
		}
		return ok
	}
	if last, ok := kept.Get(current); ok {
		// A name whose ledger has been trimmed away vouches for nothing.
		if _, ok := kept.Get(store.NewHash("ledger", string(last)).Sum()); ok && join(string(last)) {
			return string(last)
		}
	}
	for attempt := 0; ; attempt++ {
		if epoch := fmt.Sprintf("%.12x", store.NewHash(strconv.Itoa(attempt)).Digest(all).Sum()); join(epoch) {
			kept.Put(current, []byte(epoch))
			return epoch
		}
	}
}

const (
	halfEntry = 10 // bytes of a digest
	// maxLedger bounds a ledger's bytes, at about 50,000 versions of packages.
	maxLedger = 1 << 20
)

// ledger maps the digest of a package's content to that of its findings. It is stored as the pairs, one after another.
type ledger map[[halfEntry]byte][halfEntry]byte

// beyond returns the entries that a stored ledger lacks. It fails if that one contradicts l, or is full.
func (l ledger) beyond(stored []byte) (added []byte, ok bool) {
	missing := maps.Clone(l)
	for entry := range slices.Chunk(stored[:len(stored)-len(stored)%(2*halfEntry)], 2*halfEntry) {
		content := [halfEntry]byte(entry)
		if findings, known := l[content]; known && findings != [halfEntry]byte(entry[halfEntry:]) {
			return nil, false
		}
		delete(missing, content)
	}
	for content, findings := range missing {
		added = append(append(added, content[:]...), findings[:]...)
	}
	return added, len(added) == 0 || len(stored) < maxLedger
}

// part is the files of a folder that golangci-lint always takes together: the package, its own tests, or its external tests.
type part struct {
	// path is the import path. For tests, name is that of their package.
	path, name string
}

type contents struct {
	text     store.Hash
	imports  []string
	findings store.Hash
	digest   *store.Digest // of the text, and of the imports' digests
}

// ledgerOf also returns a digest of all the findings. Neither depends on where the checkout is.
func ledgerOf(files []string, findings []report.Finding) (ledger, store.Digest) {
	parts, partOf := readParts(files)
	all := store.NewHash()
	for _, finding := range findings {
		if in := partOf[finding.At.Start.File]; in != nil {
			shown := describe(finding)
			in.findings.Text(shown)
			all.Text(finding.Package, shown)
		}
	}
	var digest func(*contents) store.Digest
	digest = func(c *contents) store.Digest {
		if c.digest == nil {
			c.digest = new(store.Digest) // ends a cycle, which does not compile
			for _, imported := range c.imports {
				if own := parts[part{path: imported}]; own != nil {
					c.text.Digest(digest(own))
				}
			}
			*c.digest = c.text.Sum()
		}
		return *c.digest
	}
	entries := ledger{}
	for _, c := range parts {
		content, found := digest(c), c.findings.Sum()
		entries[[halfEntry]byte(content[:])] = [halfEntry]byte(found[:])
	}
	return entries, all.Sum()
}

func readParts(files []string) (parts map[part]*contents, byFile map[string]*contents) {
	parts, byFile = map[part]*contents{}, map[string]*contents{}
	importPaths := map[string]string{} // by folder
	for _, name := range slices.Sorted(slices.Values(files)) {
		text, _ := os.ReadFile(name) // golangci-lint caches nothing of a run with a file that it cannot read
		syntax, _ := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		dir := filepath.Dir(name)
		if importPaths[dir] == "" {
			importPaths[dir] = path.Dir(target.PathOf(name))
		}
		key := part{path: importPaths[dir]}
		var imports []string
		if source.IsTest(name) {
			if key.name = syntax.Name.Name; !strings.HasSuffix(key.name, "_test") {
				imports = append(imports, key.path)
			}
		}
		for _, spec := range syntax.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			imports = append(imports, imported)
		}
		if parts[key] == nil {
			parts[key] = &contents{text: store.NewHash(key.path, key.name), findings: store.NewHash()}
		}
		byFile[name] = parts[key]
		byFile[name].text.Text(filepath.Base(name)).Bytes(text)
		byFile[name].imports = append(byFile[name].imports, imports...)
	}
	return parts, byFile
}

// describe gives all that a diagnostic is made of.
func describe(finding report.Finding) string {
	span := func(at source.Span) string {
		return fmt.Sprintf("%s:%d:%d-%d:%d", filepath.Base(at.Start.File), at.Start.Line, at.Start.Column, at.End.Line, at.End.Column)
	}
	lines := []string{span(finding.At) + finding.Text()}
	if finding.Fix != nil {
		for _, edit := range finding.Fix.Edits {
			lines = append(lines, span(edit.At)+edit.Text)
		}
	}
	return strings.Join(lines, "\n")
}
