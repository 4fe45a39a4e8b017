// Package internaluse reports Internal or DataLoss sent for a bad request.
package internaluse

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleRequestCheck = "internaluse/request-check"
	ruleRequestParse = "internaluse/request-parse"
	ruleValidator    = "internaluse/validator"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleRequestCheck, Severity: report.Error,
			What: "Internal or DataLoss sent by a guard that reads only the request. Getters, nested fields, ranged items and received stream messages all count as the request. The guard may be in a helper or a store that can fail in other ways too.",
			Why:  "Internal means that the server is broken. It pages the server's owners, a gateway answers 500, and the caller never learns that its request is at fault.",
			Bad: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if req.GetAmountCents() <= 0 {
		return nil, status.Error(codes.Internal, "amount must be positive")
	}
	return &pb.PayResponse{}, nil
}`,
			Good: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if req.GetAmountCents() <= 0 {
		return nil, status.Error(codes.InvalidArgument, "amount must be positive")
	}
	return &pb.PayResponse{}, nil
}`,
			Limits: "A guard that also reads configuration, stored data or a downstream reply passes. So does one among a helper's other failures, if the handler has made the same check, or a validator has seen the request, or an earlier step or an interceptor would have met the same failure first. A callee may answer with Internal a field that its caller has checked, or has given a default.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleRequestParse, Severity: report.Error,
			What: "Internal or DataLoss sent because a part of the request does not parse. It knows the parsers of strconv, time, uuid, base64, json, url and regexp, and decompressors such as gzip. The parser may be in a helper that can fail in other ways too.",
			Why:  "Internal means that the server is broken. It pages the server's owners, a gateway answers 500, and the caller never learns that its request is at fault.",
			Bad: `
func (s *server) ListOrders(ctx context.Context, req *pb.ListOrdersRequest) (*pb.ListOrdersResponse, error) {
	if _, err := strconv.Atoi(req.GetPageToken()); err != nil {
		return nil, status.Error(codes.Internal, "bad page token")
	}
	return &pb.ListOrdersResponse{}, nil
}`,
			Good: `
func (s *server) ListOrders(ctx context.Context, req *pb.ListOrdersRequest) (*pb.ListOrdersResponse, error) {
	if _, err := strconv.Atoi(req.GetPageToken()); err != nil {
		return nil, status.Error(codes.InvalidArgument, "bad page token")
	}
	return &pb.ListOrdersResponse{}, nil
}`,
			Limits: "The same parser passes when it is fed from configuration, stored data or a downstream reply. One among a helper's other failures passes if the handler has already parsed or validated the request. A validator does not excuse a base64, base32 or hex decoder, such as a page token's: that passes only if the handler gives another code to a failure of the same decoder.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleValidator, Severity: report.Error,
			What: "Internal or DataLoss sent because a validator refused the request. That is a `Validate` method, protovalidate, or the project's own helper at any depth. A sentinel that the project answers with InvalidArgument elsewhere counts too, and the finding cites that place.",
			Why:  "Internal means that the server is broken. It pages the server's owners, a gateway answers 500, and the caller never learns that its request is at fault.",
			Bad: `
func validateOrder(order *pb.Order) error {
	if len(order.GetItems()) == 0 {
		return errors.New("an order needs an item")
	}
	return nil
}

func (s *server) CreateOrder(ctx context.Context, req *pb.CreateOrderRequest) (*pb.Order, error) {
	if err := validateOrder(req.GetOrder()); err != nil {
		return nil, status.Error(codes.Internal, err.Error())
	}
	return &pb.Order{}, nil
}`,
			Good: `
func validateOrder(order *pb.Order) error {
	if len(order.GetItems()) == 0 {
		return errors.New("an order needs an item")
	}
	return nil
}

func (s *server) CreateOrder(ctx context.Context, req *pb.CreateOrderRequest) (*pb.Order, error) {
	if err := validateOrder(req.GetOrder()); err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	return &pb.Order{}, nil
}`,
			Limits: "A helper counts only if it fails on its arguments alone, and those come from the request. One named like a validator may read more, if the message calls the request invalid. A message's own `Validate` passes behind an interceptor that refuses bad requests. A request that the handler has filled with the server's data no longer counts, and neither does a response.",
			Fix:    "Writes the better code, when only one fits.",
		},
	}
}
