// Package openapi adds the error responses of RPCs to a Swagger 2 or OpenAPI 3 document.
//
// The document is someone else's, so it is edited and never generated again: it is read into a tree, the tree yields a list
// of edits, and the edits are made in the original text. Each response that we write has the key x-grpc-codes. That is how
// a later run tells ours, which it renews, from those written by hand, which it keeps.
package openapi

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/contract"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// marker is the key that lists a response's codes, and marks it as ours.
const marker = "x-grpc-codes"

// Result is a document with error responses.
type Result struct {
	Text []byte
	// Operations counts the document's operations, and Matched those that belong to an RPC.
	Operations, Matched int
	Notes               []string
}

// operation is one HTTP method of one path.
type operation struct {
	path, verb string
	item, node *yaml.Node
}

func (o operation) String() string { return strings.ToUpper(o.verb) + " " + o.path }

func (d *Document) operations() []operation {
	var all []operation
	for path, item := range members(lookup(d.root, "paths")) {
		for verb, node := range members(item) {
			isVerb := slices.Contains([]string{"get", "put", "post", "delete", "options", "head", "patch", "trace"}, verb)
			if strings.HasPrefix(path, "/") && isVerb && target(node).Kind == yaml.MappingNode {
				all = append(all, operation{path, verb, item, node})
			}
		}
	}
	return all
}

// AddErrors returns the document with a response for each HTTP status that an operation's RPC can fail with.
// Routes is called at most once, if an operation's id names no RPC.
func (d *Document) AddErrors(rpcs []contract.RPC, routes func() []Route) (Result, error) {
	operations := d.operations()
	result := Result{Operations: len(operations)}
	rpcOf, schema := newMatcher(d, operations, rpcs, routes), d.statusSchema()
	var edits []edit
	for _, op := range operations {
		rpc, err := rpcOf.match(op)
		if err != nil {
			result.Notes = append(result.Notes, fmt.Sprintf("%s %v", op, err))
			continue
		}
		result.Matched++
		for _, status := range impossible(op, rpc) {
			result.Notes = append(result.Notes, fmt.Sprintf("%s documents %s, which %s cannot send", op, status, rpc.Method))
		}
		if !d.editable("paths", op.path, op.verb, "responses") {
			result.Notes = append(result.Notes, fmt.Sprintf("%s is left as it is: its responses are shared through a YAML anchor, or are no mapping", op))
			continue
		}
		edits = append(edits, d.responseEdits(op, rpc, schema)...)
	}
	if schema.needed {
		if !d.editable(schema.path[:len(schema.path)-1]...) {
			return Result{}, fmt.Errorf("the error schema cannot be added to %s, which is shared through a YAML anchor or is no mapping", schema.path[0])
		}
		edits = append(edits, edit{schema.path, statusDefinition()})
	}
	var err error
	result.Text, err = d.apply(edits)
	return result, err
}

func byStatus(rpc contract.RPC) map[string][]contract.Answer {
	answers := map[string][]contract.Answer{}
	for _, answer := range rpc.Answers {
		status := strconv.Itoa(answer.Code.HTTP())
		answers[status] = append(answers[status], answer)
	}
	return answers
}

func (d *Document) responseEdits(op operation, rpc contract.RPC, schema *statusSchema) []edit {
	at := func(status string) []string { return []string{"paths", op.path, op.verb, "responses", status} }
	responses, answers := lookup(op.node, "responses"), byStatus(rpc)
	var edits []edit
	for status, sent := range answers {
		if old := lookup(responses, status); old == nil || lookup(old, marker) != nil && d.editable(at(status)...) {
			if response := d.response(op, sent, schema); !equal(old, response) {
				edits = append(edits, edit{at(status), response})
			}
		}
	}
	slices.SortFunc(edits, func(a, b edit) int { return slices.Compare(a.path, b.path) })
	for status, old := range members(responses) {
		if answers[status] == nil && lookup(old, marker) != nil && d.editable(at(status)...) {
			edits = append(edits, edit{path: at(status)})
		}
	}
	return edits
}

func (d *Document) response(op operation, answers []contract.Answer, schema *statusSchema) *yaml.Node {
	codes := &yaml.Node{Kind: yaml.SequenceNode}
	var paragraphs []string
	for _, answer := range answers {
		codes.Content = append(codes.Content, text(answer.Code.Wire()))
		lead, conditions := "`"+answer.Code.Wire()+"`:", answer.When()
		for i, condition := range conditions {
			conditions[i] = contract.Escape(condition)
		}
		if len(conditions) == 1 {
			paragraphs = append(paragraphs, lead+" "+conditions[0])
		} else {
			paragraphs = append(paragraphs, lead+"\n- "+strings.Join(conditions, "\n- "))
		}
	}
	return mapping(field{"description", text(strings.Join(paragraphs, "\n\n"))}, d.errorBody(op, schema), field{marker, codes})
}

// impossible returns the error statuses that are documented by hand, and that a complete contract rules out.
func impossible(op operation, rpc contract.RPC) []string {
	if !rpc.Complete() {
		return nil
	}
	// Any call can end in these without reaching its handler, and the gateway itself rejects input that it cannot parse.
	possible := []int{catalog.Canceled.HTTP(), catalog.Internal.HTTP(), catalog.Unavailable.HTTP(), catalog.DeadlineExceeded.HTTP()}
	if lookup(op.node, "parameters") != nil || lookup(op.item, "parameters") != nil || lookup(op.node, "requestBody") != nil {
		possible = append(possible, catalog.InvalidArgument.HTTP())
	}
	answers := byStatus(rpc)
	var statuses []string
	for status, response := range members(lookup(op.node, "responses")) {
		number, _ := strconv.Atoi(status) // default and 4XX are no status
		if number >= 400 && !slices.Contains(possible, number) && answers[status] == nil && lookup(response, marker) == nil {
			statuses = append(statuses, status)
		}
	}
	return statuses
}
