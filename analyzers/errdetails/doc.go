// Package errdetails reports statuses that lack the details a client needs.
package errdetails

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleBadRequest     = "errdetails/bad-request"
	ruleRetryInfo      = "errdetails/retry-info"
	ruleEmptyMessage   = "errdetails/empty-message"
	ruleDroppedDetails = "errdetails/dropped-details"
	ruleNoRecovery     = "errdetails/no-recovery"
	ruleErrorInfo      = "errdetails/error-info"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleBadRequest, Severity: report.Warning,
			What: "InvalidArgument without a BadRequest detail.",
			Why:  "With it a client can point at the wrong field. Without it, the client has to parse the message.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if req.GetId() == "" {
		return nil, status.Error(codes.InvalidArgument, "id is required")
	}
	return &pb.Order{}, nil
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if req.GetId() == "" {
		st, err := status.New(codes.InvalidArgument, "id is required").WithDetails(&errdetails.BadRequest{
			FieldViolations: []*errdetails.BadRequest_FieldViolation{{Field: "id", Description: "is required"}},
		})
		if err != nil {
			return nil, status.Error(codes.Internal, "cannot describe the failure")
		}
		return nil, st.Err()
	}
	return &pb.Order{}, nil
}`,
			Limits: "This is a house style: no standard ties a detail to a code.",
		},
		{
			ID: ruleRetryInfo, Severity: report.Warning,
			What: "ResourceExhausted without a RetryInfo detail.",
			Why:  "A client that is not told how long to wait either gives up or comes back too soon.",
			Bad: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if !s.limiter.Allow() {
		return nil, status.Error(codes.ResourceExhausted, "too many payments")
	}
	return &pb.PayResponse{}, nil
}`,
			Good: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if !s.limiter.Allow() {
		st, err := status.New(codes.ResourceExhausted, "too many payments").WithDetails(&errdetails.RetryInfo{
			RetryDelay: durationpb.New(time.Second),
		})
		if err != nil {
			return nil, status.Error(codes.Internal, "cannot describe the failure")
		}
		return nil, st.Err()
	}
	return &pb.PayResponse{}, nil
}`,
			Limits: "It does not know whether waiting can help, as it cannot with a full disk.",
		},
		{
			ID: ruleEmptyMessage, Severity: report.Warning,
			What: "A status with an empty message.",
			Why:  "Whoever reads the client's log sees a code, and nothing about what it refers to.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	return nil, status.Error(codes.NotFound, "")
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	return nil, status.Error(codes.NotFound, "no such order")
}`,
			Limits: "Only a constant message is judged.",
		},
		{
			ID: ruleDroppedDetails, Severity: report.Error,
			What: "The result of `WithDetails` dropped. The same goes for connect v2's `WithDetail`.",
			Why:  "It returns a copy and leaves the status as it was, so the client gets no details.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	st := status.New(codes.NotFound, "no such order")
	st.WithDetails(&errdetails.ResourceInfo{ResourceName: req.GetId()})
	return nil, st.Err()
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	st := status.New(codes.NotFound, "no such order")
	if detailed, err := st.WithDetails(&errdetails.ResourceInfo{ResourceName: req.GetId()}); err == nil {
		st = detailed
	}
	return nil, st.Err()
}`,
			Limits: "connect v1's `AddDetail` changes the error in place, and passes.",
		},
		{
			ID: ruleNoRecovery, Severity: report.Warning, OptIn: true,
			What: "A server with no interceptor that turns a panic into Internal.",
			Why:  "grpc does not recover panics. One bad request ends the process, and every call in flight with it.",
			Bad: `
func newServer() *grpc.Server {
	s := grpc.NewServer()
	pb.RegisterShopServer(s, &server{})
	return s
}`,
			Good: `
func crashed(any) error { return status.Error(codes.Internal, "internal error") }

func newServer() *grpc.Server {
	s := grpc.NewServer(
		grpc.UnaryInterceptor(recovery.UnaryServerInterceptor(recovery.WithRecoveryHandler(crashed))),
		grpc.StreamInterceptor(recovery.StreamServerInterceptor(recovery.WithRecoveryHandler(crashed))),
	)
	pb.RegisterShopServer(s, &server{})
	return s
}`,
			Limits: "A server whose options cannot be followed passes.",
		},
		{
			ID: ruleErrorInfo, Severity: report.Warning, OptIn: true,
			What: "A status without the ErrorInfo that AIP-193 requires, or with a malformed one. A reason is UPPER_SNAKE_CASE of at most 63 characters, and a metadata key starts in lower case and has at most 64.",
			Why:  "The reason and the domain let a client tell apart failures that share a code, without reading the message.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	return nil, status.Error(codes.NotFound, "no such order")
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	st := status.New(codes.NotFound, "no such order")
	detailed, err := st.WithDetails(&errdetails.ErrorInfo{
		Reason: "ORDER_NOT_FOUND",
		Domain: "shop.example.com",
	})
	if err == nil {
		st = detailed
	}
	return nil, st.Err()
}`,
			Limits: "Only constant reasons and keys are judged.",
		},
	}
}
