package contract

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/contractfile"
)

// File returns the contract file of the RPCs.
func File(rpcs []RPC) contractfile.File {
	file := contractfile.File{Version: contractfile.Version, Methods: []contractfile.Method{}}
	for _, rpc := range rpcs {
		method := contractfile.Method{
			Method: rpc.Method, Followed: rpc.Followed(), Complete: rpc.Complete(), PassesOn: rpc.downstream(), Codes: []contractfile.Code{},
		}
		for _, answer := range rpc.Answers {
			method.Codes = append(method.Codes, answer.entry())
		}
		file.Methods = append(file.Methods, method)
	}
	return file
}

func (a Answer) entry() contractfile.Code {
	var withheld []string
	for _, c := range a.cases {
		if c.identity != "" && c.identity != c.when {
			withheld = append(withheld, fingerprint(c.identity))
		}
	}
	return contractfile.Code{Code: a.Code.Wire(), Ways: a.ways, When: a.When(), Withheld: strings.Join(sorted(withheld), " ")}
}

// fingerprint lets a later run recognise a message that the file must not show. It is part of the format.
func fingerprint(identity string) string {
	return fmt.Sprintf("%.4x", sha256.Sum256([]byte(identity)))
}
