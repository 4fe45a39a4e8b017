package errflow

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
)

// This file follows errors and codes through the maps and lists that are written out as literals.

// table returns the entries of a map literal that is never changed.
func (f *function) table(v ssa.Value) ([]*ssa.MapUpdate, bool) {
	v = f.value(v)
	if initial := f.unit.initialValue(v); initial != nil {
		v = initial
	}
	if _, ok := v.(*ssa.MakeMap); !ok {
		return nil, false
	}
	var entries []*ssa.MapUpdate
	for _, instr := range referrers(v) {
		if entry, ok := instr.(*ssa.MapUpdate); ok {
			entries = append(entries, entry)
		}
	}
	return entries, len(entries) > 0
}

// lookup returns the values of a table, each on condition that the error looked up is its key.
func (f *function) lookup(lookup *ssa.Lookup) flow.Set {
	here := placeOf(lookup)
	miss := flow.Set{{}}
	if table, ok := lookup.X.Type().Underlying().(*types.Map); ok && f.unit.isCode(table.Elem()) {
		miss = f.bear(flow.Origin{How: flow.CodeMiss}, here, nil)
	}
	entries, ok := f.table(lookup.X)
	if !ok {
		return flow.Unknown("a map").Union(miss)
	}
	// Entries with the same outcome become one origin, so that a long table stays small.
	var values flow.Set
	var keys [][]string
	for _, entry := range entries {
		key, isSentinel := f.sentinelTest(f.subjectOf(entry.Key))
		for _, value := range f.seenFrom(f.owner(entry), entry.Value, entry) {
			at := slices.IndexFunc(values, func(o flow.Origin) bool {
				return o.Kind == flow.Status && value.Kind == flow.Status && o.Code == value.Code
			})
			if at < 0 {
				at, values, keys = len(values), append(values, value), append(keys, nil)
			}
			if isSentinel && f.unit.isError(lookup.Index.Type()) {
				keys[at] = append(keys[at], key.Key)
			}
		}
	}
	var origins flow.Set
	for i, value := range values {
		value.Flags |= flow.Inherited | flow.Mapped
		if value.Kind == flow.Plain {
			value.Flags |= flow.Unsure // the table's entry is what gets reported
		}
		if value = value.Through(f.span(lookup.Pos()).Start, ""); len(keys[i]) > 0 {
			tests := flow.Only(flow.Test{Op: flow.Equal, Holds: true, Key: strings.Join(keys[i], flow.KeySeparator)})
			value.Guard, value.Flags = &flow.Guard{Form: flow.Failure, Tests: tests}, value.Flags|flow.Conditional
			if value.From = f.at(lookup.Index, here).Refine(tests).Shallow(); len(value.From) == 0 {
				continue
			}
		}
		origins = append(origins, value)
	}
	return origins.Union(miss)
}

func (f *function) tableQuestions(lookup *ssa.Lookup) []question {
	if !f.unit.tracked(lookup.Index.Type()) {
		return nil
	}
	entries, ok := f.table(lookup.X)
	var keys []ssa.Value
	for _, entry := range entries {
		if value, isConstant := entry.Value.(*ssa.Const); lookup.CommaOk || !isConstant || value.Value == nil || value.Value.String() != "false" {
			keys = append(keys, entry.Key)
		}
	}
	return f.oneOf(lookup.Index, keys, ok)
}

// oneOf asks whether v equals any of the values.
func (f *function) oneOf(v ssa.Value, values []ssa.Value, complete bool) []question {
	q := question{subject: f.subjectOf(v), no: flow.Always()}
	var keys []string
	for _, value := range values {
		if test, ok := f.codeTest(f.subjectOf(value)); ok {
			test.Holds = true
			q.yes, q.no = q.yes.Or(flow.Only(test)), q.no.And(flow.Only(test.Not()))
		} else if test, ok := f.sentinelTest(f.subjectOf(value)); ok {
			keys = append(keys, test.Key)
		} else {
			complete = false
		}
	}
	switch {
	case !complete || len(values) == 0:
		return ask(q.subject, flow.Test{Op: flow.Asks, Key: "a table"})
	case len(keys) > 0:
		return ask(q.subject, flow.Test{Op: flow.Equal, Key: strings.Join(keys, flow.KeySeparator)})
	}
	return []question{q}
}
