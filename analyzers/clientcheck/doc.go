// Package clientcheck reports clients that misread or wrongly retry an RPC's error.
package clientcheck

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleErrorText      = "clientcheck/error-text"
	ruleNeverMatches   = "clientcheck/never-matches"
	ruleRetryLoop      = "clientcheck/retry-loop"
	ruleImpossibleCode = "clientcheck/impossible-code"

	ruleSentinelForStatus   = "clientcheck/sentinel-for-status"
	ruleRetryPredicate      = "clientcheck/retry-predicate"
	ruleSendEOF             = "clientcheck/send-eof"
	ruleRecvError           = "clientcheck/recv-error"
	ruleResponseBesideError = "clientcheck/response-beside-error"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleErrorText, Severity: report.Warning,
			What: "A branch on the text of an RPC's error, outside tests.",
			Why:  "Messages get reworded, and grpc itself adds to them when retries run out. The code is the contract.",
			Bad: `
func exists(ctx context.Context, client pb.ShopClient, id string) (bool, error) {
	_, err := client.GetOrder(ctx, &pb.GetOrderRequest{Id: id})
	if err != nil && strings.Contains(err.Error(), "no such order") {
		return false, nil
	}
	return err == nil, err
}`,
			Good: `
func exists(ctx context.Context, client pb.ShopClient, id string) (bool, error) {
	_, err := client.GetOrder(ctx, &pb.GetOrderRequest{Id: id})
	if status.Code(err) == codes.NotFound {
		return false, nil
	}
	return err == nil, err
}`,
			Limits: "Text that narrows a code already tested passes. So does a search for a bare name such as NotFound in an error that may be another API's.",
		},
		{
			ID: ruleNeverMatches, Severity: report.Error,
			What: "An RPC's error compared with a context error or a plain sentinel, by `errors.Is` or `==`.",
			Why:  "Only a code, a message and details cross the wire. Over grpc the test is never true, even for the caller's own deadline.",
			Bad: `
func timedOut(ctx context.Context, client pb.ShopClient) bool {
	_, err := client.ListOrders(ctx, &pb.ListOrdersRequest{})
	return errors.Is(err, context.DeadlineExceeded)
}`,
			Good: `
func timedOut(ctx context.Context, client pb.ShopClient) bool {
	_, err := client.ListOrders(ctx, &pb.ListOrdersRequest{})
	return status.Code(err) == codes.DeadlineExceeded
}`,
			Limits: "`io.EOF` from a stream passes. So does a context error from a connect client, which wraps the caller's own, and one beside a test for the matching code.",
			Fix:    "Turns a test for a context error into a test of `status.Code`.",
		},
		{
			ID: ruleRetryLoop, Severity: report.Error,
			What: "A hand-written loop that repeats a call on a code that retryable would report. Its severities are those of retryable/unsafe-code.",
			Why:  "A call that failed half way may take effect twice, and one that was refused will be refused again.",
			Bad: `
func pay(ctx context.Context, client pb.ShopClient, req *pb.PayRequest) (err error) {
	for range 3 {
		_, err = client.Pay(ctx, req)
		if status.Code(err) != codes.Internal {
			break
		}
		time.Sleep(time.Second)
	}
	return err
}`,
			Good: `
func pay(ctx context.Context, client pb.ShopClient, req *pb.PayRequest) (err error) {
	for range 3 {
		_, err = client.Pay(ctx, req)
		if status.Code(err) != codes.Unavailable {
			break
		}
		time.Sleep(time.Second)
	}
	return err
}`,
			Limits:   "A loop that moves on to the next item, reads again after Aborted, or waits for RetryInfo's delay passes. So does one that polls, on a ticker or after success too, for a code such as NotFound. A loop may also edit the request, renew its credentials after Unauthenticated, or wait out NotFound until its context ends.",
			Settings: "`retry-codes` lists the codes that may be retried besides Unavailable.",
		},
		{
			ID: ruleImpossibleCode, Severity: report.Warning, OptIn: true,
			What: "A client or a test that checks for a code that the method never sends.",
			Why:  "The branch is dead, and the failure that it was written for goes unhandled.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if _, ok := orders[req.GetId()]; !ok {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &pb.Order{}, nil
}

func newServer() *grpc.Server {
	s := grpc.NewServer()
	pb.RegisterShopServer(s, &server{})
	return s
}

func exists(ctx context.Context, client pb.ShopClient, id string) (bool, error) {
	_, err := client.GetOrder(ctx, &pb.GetOrderRequest{Id: id})
	if status.Code(err) == codes.AlreadyExists {
		return false, nil
	}
	return err == nil, err
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if _, ok := orders[req.GetId()]; !ok {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &pb.Order{}, nil
}

func newServer() *grpc.Server {
	s := grpc.NewServer()
	pb.RegisterShopServer(s, &server{})
	return s
}

func exists(ctx context.Context, client pb.ShopClient, id string) (bool, error) {
	_, err := client.GetOrder(ctx, &pb.GetOrderRequest{Id: id})
	if status.Code(err) == codes.NotFound {
		return false, nil
	}
	return err == nil, err
}`,
			Limits: "Only the command reports it, and only for a method of the same module whose contract is complete; see `grpcstatuslint codes`. Codes that grpc itself can produce pass.",
		},
	}
}
