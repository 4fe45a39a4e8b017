// Package okerror reports failures that reach clients as success.
package okerror

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleOKCode            = "okerror/ok-code"
	ruleZeroCode          = "okerror/zero-code"
	ruleNilError          = "okerror/nil-error"
	ruleClearedError      = "okerror/cleared-error"
	ruleDroppedStatus     = "okerror/dropped-status"
	ruleRecoveredPanic    = "okerror/recovered-panic"
	ruleFailureInResponse = "okerror/failure-in-response"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleOKCode, Severity: report.Error,
			What: "OK given to a constructor of errors.",
			Why:  "A status with the code OK is a nil error. The client sees success with an empty response, and the message is lost.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if req.GetId() == "" {
		return nil, status.Error(codes.OK, "id is required")
	}
	return &pb.Order{}, nil
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if req.GetId() == "" {
		return nil, status.Error(codes.InvalidArgument, "id is required")
	}
	return &pb.Order{}, nil
}`,
			Limits: "An OK status that is used as data, such as the result of one item in a batch, passes.",
		},
		{
			ID: ruleZeroCode, Severity: report.Error,
			What: "A code that may still be zero when the error is built. The variable is not set on some path, or is read from a map that may miss.",
			Why:  "The zero code is OK, so on that path the failure becomes a nil error.",
			Bad: `
func toStatus(err error) error {
	var code codes.Code
	if errors.Is(err, sql.ErrNoRows) {
		code = codes.NotFound
	}
	return status.Error(code, "request failed")
}`,
			Good: `
func toStatus(err error) error {
	code := codes.Internal
	if errors.Is(err, sql.ErrNoRows) {
		code = codes.NotFound
	}
	return status.Error(code, "request failed")
}`,
			Limits: "A code whose source cannot be followed passes.",
		},
		{
			ID: ruleNilError, Severity: report.Error,
			What: "An error that is proven nil, returned on a failure branch. Wrapping it, mapping it or making a status from it is reported too, and so is a named result that was never set. In a handler, so are `if err != nil || order == nil { return nil, err }` and an empty response to every failure of a store or a backend.",
			Why:  "The handler returns neither a response nor an error, and the client sees success with an empty message.",
			Bad: `
func (s *server) ListOrders(ctx context.Context, req *pb.ListOrdersRequest) (*pb.ListOrdersResponse, error) {
	size, err := strconv.Atoi(req.GetPageToken())
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, "bad page token")
	}
	if size < 0 {
		return nil, err
	}
	return &pb.ListOrdersResponse{}, nil
}`,
			Good: `
func (s *server) ListOrders(ctx context.Context, req *pb.ListOrdersRequest) (*pb.ListOrdersResponse, error) {
	size, err := strconv.Atoi(req.GetPageToken())
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, "bad page token")
	}
	if size < 0 {
		return nil, status.Error(codes.InvalidArgument, "negative page token")
	}
	return &pb.ListOrdersResponse{}, nil
}`,
			Limits: "The error must be nil on every path to the return, unless the branch does nothing with its own error and returns an earlier one. Returning a real response beside a nil error passes. So does a helper whose error has no way to a handler's return, and an empty response from a branch that logs the failure or has other grounds too, or from a method that asks a question, such as Validate.",
		},
		{
			ID: ruleClearedError, Severity: report.Error,
			What: "A failure that becomes nil on one path. The error of a clean-up takes its place, at a return or in a deferred function, or the branch for one context's end returns the `Err` of another.",
			Why:  "When the clean-up succeeds, or the other context is still alive, the error is nil. The client sees success with an empty message.",
			Bad: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	_, err := s.db.ExecContext(ctx, "INSERT INTO payments VALUES (?)", req.GetOrderId())
	if err != nil {
		if req.GetAmountCents() > 0 {
			if _, err = s.db.ExecContext(ctx, "DELETE FROM holds"); err != nil {
				return nil, status.Error(codes.Internal, "the hold is stuck")
			}
		}
		return nil, err
	}
	return &pb.PayResponse{Success: true}, nil
}`,
			Good: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	_, err := s.db.ExecContext(ctx, "INSERT INTO payments VALUES (?)", req.GetOrderId())
	if err != nil {
		if req.GetAmountCents() > 0 {
			if _, err := s.db.ExecContext(ctx, "DELETE FROM holds"); err != nil {
				return nil, status.Error(codes.Internal, "the hold is stuck")
			}
		}
		return nil, status.Error(codes.Internal, "the payment failed")
	}
	return &pb.PayResponse{Success: true}, nil
}`,
			Limits: "A clean-up is reported only where the function has a result besides its error and leaves it empty, since elsewhere it may be a second attempt; a database's `Rollback` never is. A method of yours that the return itself calls passes, as it may have the answer. A branch that has recognised the failure passes. Two contexts count as different if one is the call's and one is the server's, or if the first adds a deadline to the second.",
		},
		{
			ID: ruleDroppedStatus, Severity: report.Error,
			What: "A status that is built and then dropped or overwritten.",
			Why:  "Building a status does not end the call. The handler goes on, and the client sees success.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if req.GetId() == "" {
		status.Error(codes.InvalidArgument, "id is required")
	}
	return &pb.Order{}, nil
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if req.GetId() == "" {
		return nil, status.Error(codes.InvalidArgument, "id is required")
	}
	return &pb.Order{}, nil
}`,
			Limits: "A status that is logged, stored or sent somewhere counts as used. One that is assigned outside any branch is a default, and may be overwritten.",
		},
		{
			ID: ruleRecoveredPanic, Severity: report.Error,
			What: "A `recover` that leaves the error of a handler or an interceptor nil.",
			Why:  "After a recovered panic a function returns its results as they stand, so a crash reaches the client as success.",
			Bad: `
func rescue(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (resp any, err error) {
	defer func() {
		if p := recover(); p != nil {
			log.Print(p)
		}
	}()
	return handler(ctx, req)
}`,
			Good: `
func rescue(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (resp any, err error) {
	defer func() {
		if p := recover(); p != nil {
			log.Print(p)
			err = status.Error(codes.Internal, "internal error")
		}
	}()
	return handler(ctx, req)
}`,
			Limits: "A function that panics again passes, and so does a goroutine's own recovery.",
		},
		{
			ID: ruleFailureInResponse, Severity: report.Warning,
			What: "This call's failure put in the response, beside a nil error. That is the error's text, or a false success flag. It counts in a handler, and in a function whose results a handler returns as they are.",
			Why:  "Retry policies, gateways and dashboards read the code and see success. So does any client that forgets the flag.",
			Bad: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if err := s.db.PingContext(ctx); err != nil {
		return &pb.PayResponse{Success: false, Error: err.Error()}, nil
	}
	return &pb.PayResponse{Success: true}, nil
}`,
			Good: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if err := s.db.PingContext(ctx); err != nil {
		return nil, status.Error(codes.Unavailable, "the ledger is out of reach")
	}
	return &pb.PayResponse{Success: true}, nil
}`,
			Limits: "Results for each item of a batch, stored data about an earlier failure, an idempotent delete and a best-effort step that is only logged all pass. So does a method that asks a question, such as Validate, Check or IsAllowed.",
		},
	}
}
