package layers_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/grpcstatuslint/grpcstatuslint/"

// layers are in order, lowest first. A package may import only those in lower layers, and those below its own folder.
var layers = [][]string{
	{"catalog", "source", "suggest", "textfile", "govalue", "jsontree", "layers"},
	{"rpc", "settings"},
	{"flow", "report", "serviceconfig", "mapping", "stamp"},
	{"errflow", "gojson", "fix", "baseline", "changes", "output"},
	{"cause", "retrypolicy", "target"},
	{"view"},
	{"advice", "check"},
	{"analyzers/*"},
	{"analyzers"},
	{"runner", "link", "explain", "vet"},
	{"lint", "linttest"},
	{"contract"},
	{"cli"},
	{"cmd", "plugin", "bench", "e2e"},
}

// unitOf returns the name that a package goes by in layers, and the folder whose parts may import each other.
func unitOf(path string) (name, folder string) {
	parts := strings.Split(strings.TrimPrefix(strings.TrimPrefix(path, module), "internal/"), "/")
	if parts[0] == "analyzers" && len(parts) > 1 {
		return "analyzers/*", parts[0] + "/" + parts[1]
	}
	return parts[0], parts[0]
}

func layerOf(name string) int {
	return slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, name) })
}

func TestImportsPointOneWay(t *testing.T) {
	listed, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for line := range strings.Lines(string(listed)) {
		paths := strings.Fields(line)
		name, folder := unitOf(paths[0])
		if layerOf(name) < 0 {
			t.Errorf("%s is in no layer", paths[0])
			continue
		}
		for _, path := range paths[1:] {
			imported, importedFolder := unitOf(path)
			if name == "analyzers/*" && strings.HasSuffix(path, "/go/ssa") {
				t.Errorf("%s imports %s: an analyzer holds policy, and evidence belongs in errflow", paths[0], path)
			}
			if !strings.HasPrefix(path, module) || importedFolder == folder {
				continue
			}
			if checked++; layerOf(imported) >= layerOf(name) {
				t.Errorf("%s imports %s, which is not in a lower layer", paths[0], path)
			}
		}
	}
	if checked == 0 {
		t.Fatal("go list gave no imports to check")
	}
}
