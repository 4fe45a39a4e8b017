// Package errleak reports server internals in messages that clients receive.
package errleak

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleInternalError = "errleak/internal-error"
	ruleStack         = "errleak/stack"
	rulePanicValue    = "errleak/panic-value"
	ruleSecret        = "errleak/secret"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleInternalError, Severity: report.Warning,
			What: "The text of a database, OS or driver error in a message that a client receives.",
			Why:  "It shows strangers the server's tables, paths and hosts, and gives the client nothing to act on.",
			Bad: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if err := s.db.PingContext(ctx); err != nil {
		return nil, status.Errorf(codes.Internal, "pay: %v", err)
	}
	return &pb.PayResponse{}, nil
}`,
			Good: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if err := s.db.PingContext(ctx); err != nil {
		log.Printf("pay: %v", err)
		return nil, status.Error(codes.Internal, "the payment failed")
	}
	return &pb.PayResponse{}, nil
}`,
			Limits: "A validation error's text passes, and so do an error whose origin cannot be followed and a cause that its wrapper's `Error` method does not print.",
		},
		{
			ID: ruleStack, Severity: report.Error,
			What: "A stack trace in a message that a client receives.",
			Why:  "It lays out the server's code and libraries for anyone who can make a call fail.",
			Bad: `
func rescue(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (resp any, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = status.Errorf(codes.Internal, "crashed: %s", debug.Stack())
		}
	}()
	return handler(ctx, req)
}`,
			Good: `
func rescue(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (resp any, err error) {
	defer func() {
		if p := recover(); p != nil {
			log.Printf("crashed: %s", debug.Stack())
			err = status.Error(codes.Internal, "internal error")
		}
	}()
	return handler(ctx, req)
}`,
			Limits: "A stack in a DebugInfo detail passes.",
		},
		{
			ID: rulePanicValue, Severity: report.Error,
			What: "A recovered panic's value in a message that a client receives.",
			Why:  "A panic may hold anything, such as a query or another user's data.",
			Bad: `
func rescue(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (resp any, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = status.Errorf(codes.Internal, "crashed: %v", p)
		}
	}()
	return handler(ctx, req)
}`,
			Good: `
func rescue(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (resp any, err error) {
	defer func() {
		if p := recover(); p != nil {
			log.Printf("crashed: %v", p)
			err = status.Error(codes.Internal, "internal error")
		}
	}()
	return handler(ctx, req)
}`,
			Limits: "A value that is only logged passes.",
		},
		{
			ID: ruleSecret, Severity: report.Error,
			What: "A secret from the request, such as a password or a token, in a message.",
			Why:  "Error messages end up in the logs of clients, proxies and tracers.",
			Bad: `
func (s *server) Login(ctx context.Context, req *pb.LoginRequest) (*pb.LoginResponse, error) {
	return nil, status.Errorf(codes.Unauthenticated, "wrong password %q", req.GetPassword())
}`,
			Good: `
func (s *server) Login(ctx context.Context, req *pb.LoginRequest) (*pb.LoginResponse, error) {
	return nil, status.Error(codes.Unauthenticated, "wrong name or password")
}`,
			Limits: "Secrets are recognised by the names of their fields.",
		},
	}
}
