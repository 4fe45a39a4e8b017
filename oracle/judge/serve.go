package judge

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"google.golang.org/genproto/googleapis/rpc/code"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/generated"
)

// Sent is what real servers sent: by method, then by code (NOT_FOUND), a request that got the code.
type Sent map[string]map[string]string

// Serve builds the module, and calls each handler with every request that matters.
func (m *Module) Serve(ctx context.Context) (Sent, error) {
	binary := filepath.Join(m.root, "drive.exe")
	defer func() { _ = os.Remove(binary) }() // it is large, and absent if the build fails
	if _, err := output(command(ctx, m.Dir, "go", "build", "-ldflags=-s -w", "-o", binary, generated.Driver)); err != nil {
		return nil, err
	}
	plan, err := json.Marshal(m.Handlers)
	if err != nil {
		return nil, err
	}
	drive := command(ctx, m.Dir, binary)
	drive.Stdin = bytes.NewReader(plan)
	var numbered map[string]map[code.Code]string
	if err := decode(drive, &numbered); err != nil {
		return nil, err
	}
	sent := Sent{}
	for _, h := range m.Handlers {
		requests, ok := numbered[h.Method]
		if !ok {
			return nil, fmt.Errorf("no server was asked for %s", h.Method)
		}
		sent[h.Method] = map[string]string{}
		for c, request := range requests {
			sent[h.Method][c.String()] = request
		}
	}
	return sent, nil
}
