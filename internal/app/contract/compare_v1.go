package contract

import (
	"maps"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/contractfile"
)

// SinceSnapshot compares with a file of version 1, which has only each handler's set of codes. Of the saved methods it
// leaves out those in packages that this run has not checked.
func (s Snapshot) SinceSnapshot(file contractfile.File, checked func(pkg string) bool) []Change {
	var saved Snapshot
	for _, old := range file.Methods {
		method := Method{Method: old.Method, Package: old.Package}
		for _, sent := range old.Codes {
			method.Codes = append(method.Codes, Code{Code: sent.Code})
		}
		saved.Methods = append(saved.Methods, method)
	}
	now := codesByMethod(s.Methods)
	before := codesByMethod(slices.DeleteFunc(slices.Clone(saved.Methods), func(old Method) bool {
		return old.Package != "" && !checked(old.Package) && (now[old.Method] == nil || s.keeps(saved, old.Method))
	}))
	all := maps.Clone(now)
	maps.Copy(all, before)
	var changes []Change
	for _, method := range slices.Sorted(maps.Keys(all)) {
		switch {
		case before[method] == nil:
			changes = append(changes, Change{Method: method, Kind: added})
			continue
		case now[method] == nil:
			changes = append(changes, Change{Method: method, Kind: removed})
		}
		for _, code := range missing(now[method], before[method]) {
			changes = append(changes, Change{Method: method, Kind: gained, Code: code, From: now[method][code]})
		}
		for _, code := range missing(before[method], now[method]) {
			changes = append(changes, Change{Method: method, Kind: lost, Code: code})
		}
	}
	return changes
}

// keeps reports whether a package that handled the method still does, so that no handler from elsewhere has moved here.
func (s Snapshot) keeps(saved Snapshot, method string) bool {
	return slices.ContainsFunc(s.Methods, func(now Method) bool {
		return now.Method == method && slices.ContainsFunc(saved.Methods, func(old Method) bool {
			return old.Method == method && old.Package == now.Package
		})
	})
}

// origins says where each code comes from.
type origins map[string][]output.Step

// codesByMethod joins the handlers of one method.
func codesByMethod(methods []Method) map[string]origins {
	joined := map[string]origins{}
	for _, method := range methods {
		if joined[method.Method] == nil {
			joined[method.Method] = origins{}
		}
		for _, code := range method.Codes {
			joined[method.Method][code.Code] = append(joined[method.Method][code.Code], code.From...)
		}
	}
	return joined
}

// missing returns the codes of these that the others lack.
func missing(these, others origins) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(these)), func(code string) bool {
		_, shared := others[code]
		return shared
	})
}
