// Package policy holds each RPC's contract to the codes that the settings allow, ban and require.
// It reports nothing until they have a policy.
package policy

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleForbidden = "policy/forbidden-code"
	ruleMissing   = "policy/missing-code"
)

const getOrder = `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	order, ok := orders[req.GetId()]
	if !ok {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return order, nil
}`

const serve = `

func register() { pb.RegisterShopServer(grpc.NewServer(), &server{}) }`

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleForbidden, Severity: report.Error,
			What: "A return that sends a code which the policy bans, or does not allow, for its method.",
			Why:  "Clients are written for the codes that the organisation's API guide promises, and mishandle any other.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	order, ok := orders[req.GetId()]
	if !ok {
		return nil, status.Error(codes.FailedPrecondition, "no such order")
	}
	return order, nil
}`,
			Good: getOrder,
			Limits: "The code is the one that leaves the interceptors. What an interceptor refuses by itself passes, " +
				"and so do an error that cannot be followed and the codes of a downstream call that are not known.",
			Settings: "`policy` lists the codes to `allow` or `ban`. The examples have `methods: /*/Get*` and `allow: [InvalidArgument, NotFound, Internal]`.",
		},
		{
			ID: ruleMissing, Severity: report.Error,
			What: "A handler that never sends a code which the policy requires of its method.",
			Why:  "Clients wait for that code to learn of the failure, and get another code or an empty success.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	return orders[req.GetId()], nil
}` + serve,
			Good:     getOrder + serve,
			Limits:   "Only a method whose contract is complete is reported, so its server must be in view. A code that an interceptor sends counts.",
			Settings: "`policy` lists the codes to `require`. The examples have `methods: /*/Get*` and `require: [NotFound]`.",
		},
	}
}
