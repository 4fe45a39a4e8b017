package golist

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/memo"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Cache answers a query without `go list` when nothing that `go list` would read has changed.
//
// A listing is stored under the query and the environment, together with its inputs: each file and folder that could
// change it, with a digest of the part that matters. Of a Go file that is the text up to the last import, and the
// lines that embed files. The listing is used again if every digest is the same, so an edit to a function leaves it valid.
type Cache struct {
	Store *store.Store
	// Tool identifies the build of this program, which alone can read what it stored.
	Tool store.Digest
	// Setup is that of the command whose listings are asked for.
	Setup *Setup
	// Headers, if set, saves reading again the files that an earlier run of this process read.
	Headers *Headers
}

// Headers holds what was seen of source files.
type Headers = memo.Files[observation]

// record is what the store holds.
type record struct {
	Listing *Listing
	Inputs  []input
	// Digests has one for each input. It is empty for an input that may have changed while `go list` ran.
	Digests []string
}

var records = store.NewTable[record]()

// List returns what command.List would.
func (c Cache) List(ctx context.Context, command Command, query Query) (*Listing, error) {
	if c.Store == nil || !c.Setup.traceable(query) {
		return command.List(ctx, query)
	}
	key, files := c.key(command, query), newTree(command.Unsaved)

	before := map[input]observation{}
	if stored := records.Get(c.Store, key); stored != nil {
		seen := files.observeAll(stored.Inputs, c.Headers)
		if slices.EqualFunc(seen, stored.Digests, func(now observation, digest string) bool { return now.digest == digest }) {
			return stored.Listing, nil
		}
		for i, in := range stored.Inputs {
			before[in] = seen[i]
		}
	}

	settled := time.Now().Add(-memo.SettleTime).UnixNano()
	listing, err := command.List(ctx, query)
	if err != nil {
		return nil, err
	}
	inputs, ok := files.inputsOf(command.Dir, query, c.Setup, listing)
	if !ok {
		return listing, nil
	}
	if c.ownsWorkspace(command) {
		inputs = slices.DeleteFunc(inputs, func(in input) bool {
			return in.Kind != folder && textfile.Within(filepath.Dir(c.Setup.GOWORK), in.Path)
		})
	}
	made := record{Listing: listing, Inputs: inputs, Digests: make([]string, len(inputs))}
	for i, after := range files.observeAll(inputs, nil) {
		// What was written a moment ago, and not seen beforehand, may be newer than the listing. The next run sees it twice.
		if after.modified < settled || after == before[inputs[i]] {
			made.Digests[i] = after.digest
		}
	}
	records.Put(c.Store, key, &made)
	return listing, nil
}

func (c Cache) key(command Command, query Query) store.Digest {
	// `go env` does not print every variable that the go command reads, such as GO_EXTLINK_ENABLED.
	variables := slices.DeleteFunc(slices.Concat(os.Environ(), command.Env), func(variable string) bool {
		return !strings.HasPrefix(variable, "GO") || strings.HasPrefix(variable, "GOWORK=")
	})
	workspace := []byte(c.Setup.GOWORK)
	if c.ownsWorkspace(command) {
		workspace, _ = os.ReadFile(c.Setup.GOWORK) // the go command reports a file that cannot be read
	}
	return store.NewHash("listing", command.Dir, fmt.Sprintf("%#v %q %q", query, c.Setup.variables, variables)).Bytes(workspace).Digest(c.Tool).Sum()
}

// ownsWorkspace reports whether the caller, and not the user, supplies the go.work. It is then a temporary file, alone
// in its folder and with absolute paths, so its text stands for it and its place means nothing.
func (c Cache) ownsWorkspace(command Command) bool {
	return filepath.IsAbs(c.Setup.GOWORK) && slices.Contains(command.Env, "GOWORK="+c.Setup.GOWORK)
}

// traceable reports whether inputsOf knows all that the go command reads for the query.
func (s *Setup) traceable(query Query) bool {
	for flag := range strings.FieldsSeq(s.GOFLAGS) {
		if name, _, _ := strings.Cut(strings.TrimLeft(flag, `-"'`), "="); name == "overlay" || name == "modfile" {
			return false
		}
	}
	searchesModules := func(pattern string) bool {
		return strings.Contains(pattern, "...") && !isFolder(pattern) || slices.Contains([]string{"all", "tool", "std", "cmd"}, pattern)
	}
	// No version stands for the standard library of a toolchain that is being developed.
	return !strings.Contains(s.GOVERSION, "devel") && !slices.ContainsFunc(query.Patterns, searchesModules)
}
