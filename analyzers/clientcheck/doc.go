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
			Limits: "Text that narrows a code already tested passes. So does a search for a bare name such as NotFound in an error that may be another API's. The text of a dependency's service passes unless it names a code or a cause, since that service may send it as Unknown.",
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
			Limits: "`io.EOF` from a stream passes. So does a context error from a connect client, which wraps the caller's own, one beside a test for the matching code, and a sentinel that a client interceptor or stream wrapper of the project puts back.",
			Fix:    "Turns a test for a context error into a test of `status.Code`.",
		},
		{
			ID: ruleSentinelForStatus, Severity: report.Error,
			What: "A plain sentinel looked for in an error that is always a status, as when a store already gives its failures their codes.",
			Why:  "The test is never true, so the case that it was written for is handled as a failure.",
			Bad: `
var errNoOrder = errors.New("no such order")

func load(id string) (*pb.Order, error) {
	if order, ok := orders[id]; ok {
		return order, nil
	}
	return nil, status.Error(codes.NotFound, "no such order")
}

func isFree(id string) bool {
	_, err := load(id)
	return errors.Is(err, errNoOrder)
}`,
			Good: `
func load(id string) (*pb.Order, error) {
	if order, ok := orders[id]; ok {
		return order, nil
	}
	return nil, status.Error(codes.NotFound, "no such order")
}

func isFree(id string) bool {
	_, err := load(id)
	return status.Code(err) == codes.NotFound
}`,
			Limits: "Every error that can arrive must be followed to a status. A test beside one of the code passes.",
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
			Limits:   "A loop that moves on to the next item, reads again after Aborted, or waits for RetryInfo's delay passes. So does one that goes round after success too, one that polls on a ticker for a code such as NotFound, and one that repeats on any code that it does not name. A loop may also narrow a code by the status's details or text, edit the request, renew its credentials after Unauthenticated or its deadline after DeadlineExceeded, or wait out NotFound until its context ends. A new deadline does not excuse an RPC that creates something, unless it is declared idempotent.",
			Settings: "`retry-codes` lists the codes that may be retried besides Unavailable.",
		},
		{
			ID: ruleRetryPredicate, Severity: report.Error,
			What: "A function that tells a retry helper to repeat a call on a code that retryable would report. It may be a predicate, as for go-grpc-middleware's `WithRetriable`, or a classifier that marks the other errors as final, as with `backoff.Permanent`.",
			Why:  "It decides for every call that it is used with. One that failed half way may take effect twice, and one that was refused will be refused again.",
			Bad: `
func persist(attempt func() error, again func(error) bool) (err error) {
	for range 3 {
		if err = attempt(); err == nil || !again(err) {
			break
		}
	}
	return err
}

func pay(ctx context.Context, req *pb.PayRequest) error {
	return persist(func() error {
		_, err := client.Pay(ctx, req)
		return err
	}, func(err error) bool {
		return status.Code(err) == codes.Unavailable || status.Code(err) == codes.Internal
	})
}`,
			Good: `
func persist(attempt func() error, again func(error) bool) (err error) {
	for range 3 {
		if err = attempt(); err == nil || !again(err) {
			break
		}
	}
	return err
}

func pay(ctx context.Context, req *pb.PayRequest) error {
	return persist(func() error {
		_, err := client.Pay(ctx, req)
		return err
	}, func(err error) bool {
		return status.Code(err) == codes.Unavailable
	})
}`,
			Limits:   "What passes retry-loop passes here. The helper's loop is read from its source, in the module or in a dependency. The predicates of go-grpc-middleware, gax and avast/retry-go are known by the option that takes them.",
			Settings: "`retry-codes` lists the codes that may be retried besides Unavailable.",
		},
		{
			ID: ruleSendEOF, Severity: report.Warning,
			What: "A client that gives up on the error of a stream's `Send` and never receives the status.",
			Why:  "When the server ends the call, `Send` returns only `io.EOF`. The code and the message come from the next receive, so the caller sees \"EOF\" instead.",
			Bad: `
func upload(ctx context.Context, all []*pb.Order) error {
	stream, err := client.ImportOrders(ctx)
	if err != nil {
		return err
	}
	for _, order := range all {
		if err := stream.Send(order); err != nil {
			return err
		}
	}
	_, err = stream.CloseAndRecv()
	return err
}`,
			Good: `
func upload(ctx context.Context, all []*pb.Order) error {
	stream, err := client.ImportOrders(ctx)
	if err != nil {
		return err
	}
	for _, order := range all {
		if err := stream.Send(order); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
	}
	_, err = stream.CloseAndRecv()
	return err
}`,
			Limits: "Only a stream that the function opens and keeps to itself, or that it closes to get the reply, is judged, since other code may receive from any other.",
		},
		{
			ID: ruleRecvError, Severity: report.Error,
			What: "A client that takes any error of `Recv` for the end of the stream and reports success, or that never asks a connect stream for its `Err`.",
			Why:  "A stream that fails half way gives a short result that looks complete.",
			Bad: `
func all(feed pb.Shop_WatchOrdersClient) (found []*pb.Order, err error) {
	for {
		order, err := feed.Recv()
		if err != nil {
			return found, nil
		}
		found = append(found, order)
	}
}`,
			Good: `
func all(feed pb.Shop_WatchOrdersClient) (found []*pb.Order, err error) {
	for {
		order, err := feed.Recv()
		if errors.Is(err, io.EOF) {
			return found, nil
		}
		if err != nil {
			return nil, err
		}
		found = append(found, order)
	}
}`,
			Limits: "A function with no result passes, and so does one that only drains the stream, that opens it again, or that keeps or examines the error.",
		},
		{
			ID: ruleResponseBesideError, Severity: report.Warning,
			What: "A client that looks at the response of a call that has failed.",
			Why:  "A response that a handler returns beside an error is never sent. The client's is nil, so a test of it is dead, a getter gives zero and a field panics.",
			Bad: `
func draft(ctx context.Context, req *pb.CreateOrderRequest) string {
	order, err := client.CreateOrder(ctx, req)
	if err != nil && order != nil {
		return order.GetId()
	}
	return ""
}`,
			Good: `
func draft(ctx context.Context, req *pb.CreateOrderRequest) string {
	if _, err := client.CreateOrder(ctx, req); err != nil {
		return req.GetOrder().GetId()
	}
	return ""
}`,
			Limits: "Only a generated client's own call is judged, since a wrapper can return both. A response that is returned or printed as it is passes.",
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
			Limits:   "The method's contract must be complete, from its handlers in the module or from a contract file; see `grpcstatuslint codes`. The call and the test may each be in a helper. Codes that grpc or a proxy can produce pass, and so do a helper that sorts several codes and a test of a method that tests implement themselves.",
			Settings: "`contracts` names the contract files of servers in other repositories.",
		},
	}
}
