// Package unknownuse reports errors that reach clients as Unknown.
package unknownuse

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleExplicit       = "unknownuse/explicit"
	rulePlainError     = "unknownuse/plain-error"
	ruleConverted      = "unknownuse/converted"
	ruleMapperFallback = "unknownuse/mapper-fallback"
	ruleInProcess      = "unknownuse/in-process"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleExplicit, Severity: report.Warning,
			What: "Unknown chosen on purpose, directly or through a helper. It is an error when the failure is the caller's, and a warning when it should merely be Internal.",
			Why:  "Unknown tells a client nothing: it cannot tell its own mistake from a server fault, and a gateway answers 500.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if req.GetId() == "" {
		return nil, status.Error(codes.Unknown, "id is required")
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
			Settings: "Under `server-fault: Unknown`, only the caller's faults are reported.",
			Limits:   "A comparison with Unknown is not reported, nor is the answer to a failure that only a programming error could cause. Neither is a code that is known only at run time. A mapper's last resort is unknownuse/mapper-fallback, even if no handler calls it. For a handler's own failed Send or Recv it is a warning about what logs and metrics record, since grpc has already sent that status.",
			Fix:      "Writes the better code, when only one fits.",
		},
		{
			ID: rulePlainError, Severity: report.Warning,
			What: "An error with no status that leaves a handler or an interceptor. The finding names the place where the error is made, and a code for each cause that the return carries. It is an error when the failure is the caller's, and is then reported even if an interceptor spells out the Unknown. For a query of one row by the caller's key, it advises NotFound if the row is missing (Unauthenticated if the key is a credential) and Internal for the database's own failures. Where another failure of the same return may be the caller's, it advises Internal only for the server's own.",
			Why:  "grpc and connect send such an error as Unknown, so every failure looks alike to clients, retry policies and dashboards.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if req.GetId() == "" {
		return nil, errors.New("id is required")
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
			Limits:   "A context error, a wrapped status and a downstream call's error pass, as they keep a code. An error whose origin cannot be followed is never reported, and neither is one that cannot happen: a check that the caller or an interceptor has already made, a fallback for a value that an interceptor has put in the context, a handler's test for a nil request, or a failure to draw random numbers or to sign a token. Nor is a programming error: a helper's test for nil or for a type, a failure to marshal, a value that is missing from the context, or a helper's check whose message owns up to a bug, as \"should never happen\" does. An error that a decorator passes on is reported once, at the handler. Behind a generated handler, as go-zero's, it is reported in the function that you wrote. A handler that no server in view has is judged by its returns, and the finding says so if another module could serve it.",
			Settings: "`translators` declares an interceptor that is out of view, such as one that another module installs. Under `server-fault: Unknown`, only the caller's faults are reported.",
			Fix:      "Makes the error a status, when its cause is known.",
		},
		{
			ID: ruleConverted, Severity: report.Warning,
			What: "A plain or context error that `status.Convert` or `status.Code` turns into Unknown.",
			Why:  "These functions read a status and do not choose one. For a context error that is worse than returning it as it is, which gives Canceled or DeadlineExceeded.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := ctx.Err(); err != nil {
		return nil, status.Convert(err).Err()
	}
	return &pb.Order{}, nil
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := ctx.Err(); err != nil {
		return nil, status.FromContextError(err).Err()
	}
	return &pb.Order{}, nil
}`,
			Limits: "An error that may carry a status, or whose origin cannot be followed, passes. So does one that only a programming error could cause, and an interceptor whose handlers are all in view and return only statuses.",
		},
		{
			ID: ruleMapperFallback, Severity: report.Warning,
			What: "A function that maps errors to codes and falls back to Unknown. It is reported once, at the mapper, and not at its callers. A function that no handler calls is taken for a mapper if it is given an error, a status or a code, and no context.",
			Why:  "What a mapper does not expect is the server's own failure, and Internal says so.",
			Bad: `
func toStatus(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return status.Error(codes.NotFound, "no such order")
	}
	return status.Error(codes.Unknown, "request failed")
}`,
			Good: `
func toStatus(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return status.Error(codes.NotFound, "no such order")
	}
	return status.Error(codes.Internal, "request failed")
}`,
			Limits:   "Some guides keep Unknown as the last resort. A project that agrees turns this rule off. Unknown returned beside `false` or an error passes. So does a mapper that tells only context errors apart, if no handler is seen to use it. A mapping from HTTP statuses passes too. An error below it whose cause the caller could act on is still reported, where it leaves the handler.",
			Settings: "`server-fault: Unknown` turns it off.",
		},
		{
			ID: ruleInProcess, Severity: report.Error,
			What: "A service that is registered in process with grpc-gateway, although only an interceptor gives one of its errors its code. It is reported once, at the registration.",
			Why:  "The in-process route calls the handlers directly. No interceptor runs, so HTTP clients get 500 where gRPC clients get NotFound or InvalidArgument.",
			Bad: `
var errNotFound = errors.New("not found")

func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	return nil, errNotFound
}

func mapErrors(ctx context.Context, req any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	resp, err := next(ctx, req)
	if errors.Is(err, errNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return resp, err
}

func serve(ctx context.Context, mux *http.ServeMux) error {
	pb.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(mapErrors)), &server{})
	return pb.RegisterShopHandlerServer(ctx, mux, &server{})
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	return nil, status.Error(codes.NotFound, "no such order")
}

func serve(ctx context.Context, mux *http.ServeMux) error {
	pb.RegisterShopServer(grpc.NewServer(), &server{})
	return pb.RegisterShopHandlerServer(ctx, mux, &server{})
}`,
			Limits: "An error that the interceptor makes Internal passes, since the gateway answers 500 either way. A service that is on no grpc server is judged by its returns, like any other.",
		},
	}
}
