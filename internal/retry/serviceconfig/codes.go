package serviceconfig

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
)

// CodeList is one retryableStatusCodes.
type CodeList struct {
	Elements []Element
	// Idempotent holds if every method that the policy covers is declared idempotent.
	Idempotent bool
}

// Element is one value in a list of codes.
type Element struct {
	Start, End int
	Written    string
	// Code is what the element names, or was surely meant to, if HasCode holds.
	Code    catalog.Code
	HasCode bool
	// Rejected holds if grpc refuses the whole config for this element.
	Rejected bool
}

// collectLists gathers every list of codes under root. Only in a whole config is an element known to be rejected.
func (r *reader) collectLists(root *jsontree.Node, whole bool) {
	entries := []*jsontree.Node{root} // a piece may be a single entry
	if list := root.Get(keyMethodConfig); list != nil {
		entries = list.Items
	}
	named := map[name]bool{}
	for _, entry := range entries {
		if names := entry.Get(keyName); names != nil {
			for _, node := range names.Items {
				n, _ := readName(node)
				named[n] = true
			}
		}
	}
	entryOf := map[*jsontree.Node]*jsontree.Node{}
	for _, entry := range entries {
		entryOf[entry.Get(keyPolicy).Get(keyCodes)] = entry
	}
	for member := range root.Descendants() {
		if IsCodesKey(member.Key.Text) {
			entry := entryOf[member.Value]
			list := readList(member.Value, whole && entry != nil && entry != root)
			list.Idempotent = r.coversOnlyIdempotent(entry, named)
			r.Lists = append(r.Lists, list)
		}
	}
}

// scanLists finds the lists of codes in a text that does not parse as a whole.
func (r *reader) scanLists(text string) {
	if !IsJSONLike(text) {
		return
	}
	keys := codesKey.FindAllStringIndex(text, -1)
	for i, key := range keys {
		end := len(text)
		if i+1 < len(keys) {
			end = keys[i+1][0] // keeps the work linear
		}
		if list, err := jsontree.ParseAt(text[:end], key[1]); err == nil {
			r.Lists = append(r.Lists, readList(list, false))
		}
	}
}

// readList reads a list's elements. In one that grpc is not known to decode, only exact codes count, as it may be another system's.
func readList(node *jsontree.Node, decoded bool) CodeList {
	var list CodeList
	for _, item := range node.Items {
		element := Element{Start: item.Start, End: item.End}
		if !item.Partial && !item.Absent() {
			element.Code, element.HasCode = exactCode(item.Raw)
			if !element.HasCode && decoded {
				element.Rejected, element.Written = true, item.Kind.String()
				if item.Is(jsontree.String) || item.Is(jsontree.Number) {
					element.Written = shown(item)
					element.Code, element.HasCode = meantCode(item)
				}
			}
		}
		list.Elements = append(list.Elements, element)
	}
	return list
}

// exactCode reads a code as grpc does: by its bytes, so even an escape in a name is refused.
func exactCode(raw string) (catalog.Code, bool) {
	if number, err := strconv.ParseUint(raw, 10, 32); err == nil {
		return catalog.Code(number), catalog.Code(number).Defined()
	}
	code, ok := catalog.Parse(strings.Trim(raw, `"`))
	return code, ok && raw == `"`+code.Wire()+`"`
}

// meantCode returns the code that a misspelt element can only have been meant as.
func meantCode(item *jsontree.Node) (catalog.Code, bool) {
	if item.Is(jsontree.Number) {
		return catalog.Parse(strings.TrimSuffix(item.Raw, ".0"))
	}
	if code, ok := catalog.Parse(item.Text); ok {
		return code, true
	}
	near := slices.DeleteFunc(catalog.All(), func(code catalog.Code) bool {
		return code == catalog.OK || suggest.Distance(item.Text, code.Wire()) > 1+len(code.Wire())/12
	})
	if len(near) != 1 {
		return 0, false
	}
	return near[0], true
}
