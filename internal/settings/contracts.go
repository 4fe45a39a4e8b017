package settings

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/contractfile"
)

// published is a contract file that the settings name.
type published struct {
	file contractfile.File
	// digest stands for the file in a cache key.
	digest string
	err    error
}

// Contracts returns the codes of the servers that the module calls, in numeric order, by full method name.
// It has a method only if every entry for it is complete. The transport's own codes are not among them.
func (e *Effective) Contracts() map[string][]catalog.Code {
	codes := map[string][]catalog.Code{}
	var incomplete []string
	for _, contract := range e.contracts {
		for _, method := range contract.file.Methods {
			if !method.Complete {
				incomplete = append(incomplete, method.Method)
			}
			sent := codes[method.Method]
			for _, listed := range method.Codes {
				code, _ := contractfile.ParseCode(listed.Code) // checked when the file was read
				sent = append(sent, code)
			}
			slices.Sort(sent)
			codes[method.Method] = slices.Compact(sent)
		}
	}
	for _, method := range incomplete {
		delete(codes, method)
	}
	return codes
}

func (e *Effective) contractsKey() string {
	var key strings.Builder
	for _, contract := range e.contracts {
		key.WriteString(contract.digest)
	}
	return key.String()
}

// contract reads a contract file once.
func (s *Source) contract(path string) published {
	s.mu.Lock()
	defer s.mu.Unlock()
	contract, ok := s.contracts[path]
	if !ok {
		contract.file, contract.err = contractfile.Read(path)
		contract.digest = fmt.Sprintf(" %.12x", sha256.Sum256(fmt.Appendf(nil, "%#v", contract.file)))
		s.contracts[path] = contract
	}
	return contract
}

func validateContractName(name string) error {
	if strings.TrimSpace(name) == "" {
		return errors.New("contracts: an entry is empty")
	}
	return validateLocal("contracts", name)
}
