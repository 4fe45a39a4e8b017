package golist

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
)

// Setup is the part of `go env` on which a listing depends.
type Setup struct {
	Env
	GOMOD, GOWORK string
	// variables has all of them but GOWORK, by name.
	variables map[string]string
}

// ReadSetup returns the set-up of the toolchain that the folder selects.
func (c Command) ReadSetup(ctx context.Context) (*Setup, error) {
	printed, _, err := run[json.RawMessage](ctx, c, slices.Concat([]string{"env", "-json"}, fieldsOf[Env](), []string{
		"GOMOD", "GOWORK", "GO111MODULE", "GOPATH", "CGO_ENABLED", "GOFIPS140", "GODEBUG",
		"GO386", "GOAMD64", "GOARM", "GOARM64", "GOMIPS", "GOMIPS64", "GOPPC64", "GORISCV64", "GOWASM",
	}))
	if err != nil {
		return nil, err
	}
	if len(printed) != 1 {
		return nil, errors.New("go env printed no environment")
	}
	setup := &Setup{}
	err = errors.Join(json.Unmarshal(*printed[0], setup), json.Unmarshal(*printed[0], &setup.variables))
	delete(setup.variables, "GOWORK")
	return setup, err
}
