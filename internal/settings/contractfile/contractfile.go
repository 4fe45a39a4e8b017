// Package contractfile reads and writes the file in which a service publishes its errors.
//
// The file names RPCs, codes and conditions, and nothing of the source: no file, line, package or function.
// So its diff is the change to the API. It also reads version 1, the JSON that the codes command prints.
package contractfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strconv"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// The versions that are read. Only Version is written.
const (
	SnapshotVersion = 1
	Version         = 2
)

// File is a contract file.
type File struct {
	Version int      `json:"version"`
	Methods []Method `json:"methods"`
}

// Method is one RPC. Version 1 repeats it for each handler.
type Method struct {
	Method string `json:"method"`
	// Package is the handler's, in version 1 only.
	Package  string   `json:"package,omitempty"`
	Followed bool     `json:"followed"`
	Complete bool     `json:"complete"`
	PassesOn []string `json:"passesOn,omitempty"`
	Codes    []Code   `json:"codes"`
}

// Code is one code of an RPC.
type Code struct {
	Code string `json:"code"`
	// Ways counts the ways to come by the code, so that a condition which moves to another code shows whatever its words.
	Ways int      `json:"ways"`
	When []string `json:"when"`
	// Withheld has a fingerprint for each message that is not published, with spaces between.
	Withheld string `json:"withheld,omitempty"`
}

// Read reads a contract file of either version.
func Read(name string) (File, error) {
	data, err := textfile.Read(name, textfile.MaxJSON)
	if err != nil {
		return File{}, fmt.Errorf("contract file %w", err)
	}
	file, err := Parse(data)
	if err != nil {
		return File{}, fmt.Errorf("contract file %s cannot be used: %w", name, err)
	}
	return file, nil
}

// Parse reads the text of a contract file, whose codes may be in any spelling.
func Parse(data []byte) (File, error) {
	if len(bytes.TrimSpace(data)) == 0 {
		return File{}, errors.New("it is empty")
	}
	var head struct {
		Version int `json:"version"`
	}
	version := Version
	if json.Unmarshal(data, &head) == nil && head.Version == SnapshotVersion {
		version = SnapshotVersion
	}
	file, err := textfile.DecodeVersioned[File](data, version)
	if err != nil {
		return File{}, err
	}
	if file.Methods == nil {
		return File{}, errors.New(`it has no "methods"; save one with codes -write FILE`)
	}
	listed := map[string]bool{}
	for i, method := range file.Methods {
		switch {
		case method.Method == "":
			return File{}, fmt.Errorf("method %d has no name", i+1)
		case version == Version && listed[method.Method]:
			return File{}, fmt.Errorf("it lists %.200s twice", method.Method)
		}
		listed[method.Method] = true
		if err := method.normalise(version); err != nil {
			return File{}, fmt.Errorf("%.200s %w", method.Method, err)
		}
	}
	return file, nil
}

var fullName = regexp.MustCompile(`^/[^/\s]+/[^/\s]+$`)

// normalise gives each code its wire name, and checks what a bad edit or merge could leave behind.
func (m Method) normalise(version int) error {
	if version == Version {
		switch {
		case !fullName.MatchString(m.Method):
			return errors.New("is not written as /package.Service/Method")
		case m.Codes == nil:
			return errors.New(`has no "codes"`)
		case m.Complete && (!m.Followed || len(m.PassesOn) > 0):
			return errors.New("is marked complete, yet is not followed or passes on another RPC's codes")
		}
	}
	listed := map[catalog.Code]bool{}
	for i, sent := range m.Codes {
		code, ok := ParseCode(sent.Code)
		switch {
		case !ok:
			return fmt.Errorf("lists %.100q, which is no code", sent.Code)
		case version == Version && listed[code]:
			return fmt.Errorf("lists %s twice", code.Wire())
		}
		listed[code], m.Codes[i].Code = true, code.Wire()
	}
	return nil
}

var undefinedCode = regexp.MustCompile(`^CODE\((\d+)\)$`)

// ParseCode is catalog.Parse, but also reads the wire name of a number that is no defined code.
func ParseCode(name string) (catalog.Code, bool) {
	if match := undefinedCode.FindStringSubmatch(name); match != nil {
		number, err := strconv.ParseUint(match[1], 10, 32)
		return catalog.Code(number), err == nil
	}
	return catalog.Parse(name)
}

// CheckReplaceable fails unless the name is free, an empty file or a contract file.
func CheckReplaceable(name string) error {
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err == nil && !info.Mode().IsRegular():
		return fmt.Errorf("%s is not a regular file", name)
	case err == nil && info.Size() == 0:
		return nil
	}
	if _, err := Read(name); err != nil {
		return fmt.Errorf("%w; only a contract file is replaced, so delete it first or name another", err)
	}
	return nil
}

// Write replaces the named file atomically, if CheckReplaceable allows it.
func (f File) Write(name string) error {
	if err := CheckReplaceable(name); err != nil {
		return err
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(f); err != nil {
		return err
	}
	return textfile.Replace(name, text.Bytes())
}
