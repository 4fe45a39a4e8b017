package textfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
)

// MaxJSON is the largest baseline, snapshot or service config that is read. encoding/json limits nesting to 10,000 levels.
const MaxJSON = 64 << 20

// IsJSON reports whether a file's name ends in .json, in any letter case.
func IsJSON(name string) bool { return strings.EqualFold(filepath.Ext(name), ".json") }

// DecodeVersioned decodes one of our JSON files, whose "version" field must be version.
// The version is read first, so that a newer file is reported as newer, whatever its shape.
func DecodeVersioned[T any](data []byte, version int) (T, error) {
	var content T
	var head struct {
		Version *int `json:"version"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return content, located(data, err)
	}
	switch {
	case head.Version == nil:
		return content, errors.New(`it has no "version"`)
	case *head.Version > version:
		return content, fmt.Errorf("its version is %d, newer than the %d that this grpcstatuslint reads; upgrade grpcstatuslint", *head.Version, version)
	case *head.Version != version:
		return content, fmt.Errorf("its version is %d, not %d", *head.Version, version)
	}
	if err := json.Unmarshal(data, &content); err != nil {
		return content, located(data, err)
	}
	return content, nil
}

func located(data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", line(syntax.Offset), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return errors.New("it is not a JSON object")
		}
		return fmt.Errorf("line %d: %q cannot be a %s", line(mismatch.Offset), mismatch.Field, mismatch.Value)
	}
	return err
}
