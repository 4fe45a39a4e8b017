// Package wrongcode reports codes that contradict the evident cause of a failure.
package wrongcode

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleNotFound          = "wrongcode/not-found"
	ruleAlreadyExists     = "wrongcode/already-exists"
	ruleUnauthenticated   = "wrongcode/unauthenticated"
	rulePermissionDenied  = "wrongcode/permission-denied"
	ruleResourceExhausted = "wrongcode/resource-exhausted"
	ruleConflict          = "wrongcode/conflict"
	rulePrecondition      = "wrongcode/precondition"
	ruleUnavailable       = "wrongcode/unavailable"
	ruleContext           = "wrongcode/context"
	ruleUnimplemented     = "wrongcode/unimplemented"
	ruleBadRequest        = "wrongcode/bad-request"
	ruleServerFault       = "wrongcode/server-fault"
	ruleUnmapped          = "wrongcode/unmapped"
	ruleConstraint        = "wrongcode/constraint"
	ruleUndefinedCode     = "wrongcode/undefined-code"
	ruleHiding            = "wrongcode/hiding"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleNotFound, Severity: report.Error,
			What: "An absent entity answered with another code than NotFound. Absence shows in `sql.ErrNoRows`, `fs.ErrNotExist`, their likes in pgx, gorm, mongo, redis and Kubernetes, a missed lookup, an update or a delete that matches no row, the end of a handler's search or the project's own sentinel.",
			Why:  "Clients branch on NotFound to create the entity or to move on, and a gateway answers 404.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	var id string
	err := s.db.QueryRowContext(ctx, "SELECT id FROM orders WHERE id = ?", req.GetId()).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, status.Error(codes.Internal, "no such order")
	}
	return &pb.Order{}, nil
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	var id string
	err := s.db.QueryRowContext(ctx, "SELECT id FROM orders WHERE id = ?", req.GetId()).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &pb.Order{}, nil
}`,
			Limits: "The key must come from the request: the server's own missing file is Internal. An unknown user at login may be Unauthenticated, and a missing prerequisite FailedPrecondition, but not the entity that the RPC gets, updates or deletes. A nil response from another RPC, an empty field of an entity that exists, and a miss whose message says something else, such as \"unsupported\" or \"not configured\", are no absence. Neither is a driver's missing table or column, or a miss whose message owns up to a bug, as \"should never happen\" does. Internal passes for an entity that the handler has just found or made.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleAlreadyExists, Severity: report.Error,
			What: "A create that met a duplicate, answered with another code than AlreadyExists.",
			Why:  "A client that repeats a create needs AlreadyExists to learn that its first try worked.",
			Bad: `
func (s *server) CreateOrder(ctx context.Context, req *pb.CreateOrderRequest) (*pb.Order, error) {
	if err := os.Mkdir(req.GetOrder().GetId(), 0o700); errors.Is(err, fs.ErrExist) {
		return nil, status.Error(codes.Internal, "the order exists")
	}
	return &pb.Order{}, nil
}`,
			Good: `
func (s *server) CreateOrder(ctx context.Context, req *pb.CreateOrderRequest) (*pb.Order, error) {
	if err := os.Mkdir(req.GetOrder().GetId(), 0o700); errors.Is(err, fs.ErrExist) {
		return nil, status.Error(codes.AlreadyExists, "the order exists")
	}
	return &pb.Order{}, nil
}`,
			Limits: "The duplicate must be evident from a sentinel, a predicate, a lookup or the message. A driver's numeric error is not always recognised.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleUnauthenticated, Severity: report.Error,
			What: "Missing, invalid or expired credentials answered with another code than Unauthenticated. The failure of a function such as `Authenticate` or `VerifyToken`, given the call's metadata, counts, and so does a lookup by a secret that finds nothing. Failures that a handler answers with one code and one message, such as an unknown user and a wrong password, get the same advice. A call with no current user is judged by what the project mostly answers: Unauthenticated is expected once three places, and two thirds of all, give it when the same function finds none. NotFound passes there too.",
			Why:  "Unauthenticated tells a client to sign in again. With PermissionDenied it gives up, and with Internal it blames the server.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if len(metadata.ValueFromIncomingContext(ctx, "authorization")) == 0 {
		return nil, status.Error(codes.PermissionDenied, "missing credentials")
	}
	return &pb.Order{}, nil
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if len(metadata.ValueFromIncomingContext(ctx, "authorization")) == 0 {
		return nil, status.Error(codes.Unauthenticated, "missing credentials")
	}
	return &pb.Order{}, nil
}`,
			Limits: "A failure of the identity provider itself is not the caller's, and passes. Since an authenticator may fail for its own reasons, Internal, Unavailable and PermissionDenied pass for it. A method that confirms a password may answer PermissionDenied. A login whose request leaves a required field empty may answer InvalidArgument.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: rulePermissionDenied, Severity: report.Error,
			What: "A known caller without the right, answered with another code than PermissionDenied. That includes a stored entity that is not the caller's: the message says so, or a field of it differs from a value in the context. It also includes a test of the signed-in user's role.",
			Why:  "With Unauthenticated the client signs in again, to no effect. With Internal a refusal looks like an outage.",
			Bad: `
var errPermissionDenied = errors.New("permission denied")

func authorize(ctx context.Context) error {
	if !isAdmin(ctx) {
		return errPermissionDenied
	}
	return nil
}

func (s *server) DeleteOrder(ctx context.Context, req *pb.DeleteOrderRequest) (*pb.DeleteOrderResponse, error) {
	if err := authorize(ctx); errors.Is(err, errPermissionDenied) {
		return nil, status.Error(codes.Unauthenticated, "only admins may delete")
	}
	return &pb.DeleteOrderResponse{}, nil
}`,
			Good: `
var errPermissionDenied = errors.New("permission denied")

func authorize(ctx context.Context) error {
	if !isAdmin(ctx) {
		return errPermissionDenied
	}
	return nil
}

func (s *server) DeleteOrder(ctx context.Context, req *pb.DeleteOrderRequest) (*pb.DeleteOrderResponse, error) {
	if err := authorize(ctx); errors.Is(err, errPermissionDenied) {
		return nil, status.Error(codes.PermissionDenied, "only admins may delete")
	}
	return &pb.DeleteOrderResponse{}, nil
}`,
			Limits: "NotFound passes too, since it may hide that the entity exists; wrongcode/hiding enforces one or the other. Where only the condition shows the cause, as that comparison or a predicate such as `IsMember` does, any code but Internal and DataLoss passes.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleResourceExhausted, Severity: report.Error,
			What: "A quota, a rate limit or a lack of space answered with another code than ResourceExhausted.",
			Why:  "ResourceExhausted tells a client to back off, and a gateway answers 429. With Unavailable it retries at once and adds to the load.",
			Bad: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if !s.limiter.Allow() {
		return nil, status.Error(codes.Internal, "rate limit exceeded")
	}
	return &pb.PayResponse{}, nil
}`,
			Good: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if !s.limiter.Allow() {
		return nil, status.Error(codes.ResourceExhausted, "rate limit exceeded")
	}
	return &pb.PayResponse{}, nil
}`,
			Limits: "The limit must be evident from a known limiter, a sentinel or the message. A request that does not fit may also be FailedPrecondition, OutOfRange or InvalidArgument.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleConflict, Severity: report.Error,
			What: "A version or transaction conflict answered with another code than Aborted.",
			Why:  "Aborted tells a client to read again and redo its change. Other codes make it give up, or repeat the stale write.",
			Bad: `
var errVersionConflict = errors.New("version conflict")

func remove(id, etag string) error {
	if orders[id].GetEtag() != etag {
		return errVersionConflict
	}
	return nil
}

func (s *server) DeleteOrder(ctx context.Context, req *pb.DeleteOrderRequest) (*pb.DeleteOrderResponse, error) {
	if err := remove(req.GetId(), req.GetEtag()); errors.Is(err, errVersionConflict) {
		return nil, status.Error(codes.Internal, "the order has changed")
	}
	return &pb.DeleteOrderResponse{}, nil
}`,
			Good: `
var errVersionConflict = errors.New("version conflict")

func remove(id, etag string) error {
	if orders[id].GetEtag() != etag {
		return errVersionConflict
	}
	return nil
}

func (s *server) DeleteOrder(ctx context.Context, req *pb.DeleteOrderRequest) (*pb.DeleteOrderResponse, error) {
	if err := remove(req.GetId(), req.GetEtag()); errors.Is(err, errVersionConflict) {
		return nil, status.Error(codes.Aborted, "the order has changed")
	}
	return &pb.DeleteOrderResponse{}, nil
}`,
			Limits: "FailedPrecondition passes too, as guides differ.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: rulePrecondition, Severity: report.Error,
			What: "A state that must change first, answered with another code than FailedPrecondition. That includes an entity that is still in use, and a feature that is switched off.",
			Why:  "The request is valid and the server is well. The client has to change the state, and only FailedPrecondition tells it so.",
			Bad: `
func (s *server) DeleteOrder(ctx context.Context, req *pb.DeleteOrderRequest) (*pb.DeleteOrderResponse, error) {
	if len(orders[req.GetId()].GetItems()) > 0 {
		return nil, status.Error(codes.Internal, "the order is not empty")
	}
	return &pb.DeleteOrderResponse{}, nil
}`,
			Good: `
func (s *server) DeleteOrder(ctx context.Context, req *pb.DeleteOrderRequest) (*pb.DeleteOrderResponse, error) {
	if len(orders[req.GetId()].GetItems()) > 0 {
		return nil, status.Error(codes.FailedPrecondition, "the order is not empty")
	}
	return &pb.DeleteOrderResponse{}, nil
}`,
			Limits: "The cause must be evident from a sentinel or an unmistakable phrase in the message. Against Internal and DataLoss, it is enough that the `Status`, `State` or `Phase` of a record that the request names is not some constant, or that the message states a rule of the business, such as insufficient funds.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleUnavailable, Severity: report.Error,
			What: "A passing outage, maintenance or a shutdown answered with another code than Unavailable.",
			Why:  "Unavailable is the one code that clients retry. With any other, a short outage becomes a failed call.",
			Bad: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if s.stopping.Load() {
		return nil, status.Error(codes.Internal, "the server is shutting down")
	}
	return &pb.PayResponse{}, nil
}`,
			Good: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if s.stopping.Load() {
		return nil, status.Error(codes.Unavailable, "the server is shutting down")
	}
	return &pb.PayResponse{}, nil
}`,
			Limits: "A database's error of no known kind may be Internal or Unavailable.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleContext, Severity: report.Warning,
			What: "The end of the call's context answered with another code than Canceled or DeadlineExceeded. A context that a tracer derives from it counts as the same.",
			Why:  "Callers that hang up then count as server faults, and hide the real ones.",
			Bad: `
func (s *server) ListOrders(ctx context.Context, req *pb.ListOrdersRequest) (*pb.ListOrdersResponse, error) {
	if err := ctx.Err(); err != nil {
		return nil, status.Error(codes.Internal, "listing stopped")
	}
	return &pb.ListOrdersResponse{}, nil
}`,
			Good: `
func (s *server) ListOrders(ctx context.Context, req *pb.ListOrdersRequest) (*pb.ListOrdersResponse, error) {
	if err := ctx.Err(); err != nil {
		return nil, status.FromContextError(err).Err()
	}
	return &pb.ListOrdersResponse{}, nil
}`,
			Limits: "A call that may fail for other reasons too passes, unless it is a helper of the same package that returns the context's error itself.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleUnimplemented, Severity: report.Error,
			What: "A feature that is not there, answered with another code than Unimplemented. That includes a registered handler that does nothing but panic.",
			Why:  "Clients test for Unimplemented to fall back on an older method.",
			Bad: `
func (s *server) Login(ctx context.Context, req *pb.LoginRequest) (*pb.LoginResponse, error) {
	return nil, status.Error(codes.Internal, "not implemented")
}`,
			Good: `
func (s *server) Login(ctx context.Context, req *pb.LoginRequest) (*pb.LoginResponse, error) {
	return nil, status.Error(codes.Unimplemented, "not implemented")
}`,
			Limits: "An unsupported value in a request may also be InvalidArgument.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleBadRequest, Severity: report.Error,
			What: "A malformed request answered with NotFound, AlreadyExists, FailedPrecondition or Unavailable.",
			Why:  "Those codes send the client to look at the server's state, or to retry, when only another request can help.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if req.GetId() == "" {
		return nil, status.Error(codes.NotFound, "id is required")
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
			Limits: "OutOfRange passes for a value past a bound, and FailedPrecondition for one that the message calls unsupported. NotFound passes for an id that does not decode, if an absent entity gets the same message. In a CSI service, the codes that its specification lists for the RPC pass and are advised, under every rule. Internal for a malformed request is internaluse's, and is reported here only if that is off.",
			Fix:    "Writes the better code, when only one fits.",
		},
		{
			ID: ruleServerFault, Severity: report.Error,
			What: "The server's own failure blamed on the caller. That includes a database's outage, where every failure of a lookup or a write is NotFound, AlreadyExists, InvalidArgument, FailedPrecondition, Unauthenticated, PermissionDenied or Unimplemented, as under `if err != nil || order == nil`. The failure of a downstream RPC counts as the server's own too, unless the branch tests which failure it is. So does an HTTP call to an address of the server's own, a query behind an `exists` that is false for any error, and one whose empty result is tested before its error. A mapper whose last resort blames the caller is reported once, at that case. Where a store returns one sentinel for every failure and a mapper gives that such a code, the store's return is reported.",
			Why:  "The client changes a request that was right, and the server's owners see no fault on their dashboards.",
			Bad: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if _, err := os.ReadFile("/etc/shop/prices.json"); err != nil {
		return nil, status.Error(codes.InvalidArgument, "cannot read the prices")
	}
	return &pb.PayResponse{}, nil
}`,
			Good: `
func (s *server) Pay(ctx context.Context, req *pb.PayRequest) (*pb.PayResponse, error) {
	if _, err := os.ReadFile("/etc/shop/prices.json"); err != nil {
		return nil, status.Error(codes.Internal, "cannot read the prices")
	}
	return &pb.PayResponse{}, nil
}`,
			Limits:   "Any other operation that takes its input from the request passes, since the request may be at fault. A parser counts only if it is given stored data. Against Unauthenticated and PermissionDenied only a database counts, since an identity provider fails in the same way when it refuses the caller.",
			Settings: "Under `server-fault: Unknown`, that is the code advised.",
			Fix:      "Writes the better code, when only one fits.",
		},
		{
			ID: ruleUnmapped, Severity: report.Error,
			What: "An error with an evident cause that nothing maps, so that a catch-all gives it Internal. The finding names each such cause, and cites the place where the project gives the same error its code, if there is one. A missing or duplicate entity counts even where a layer between puts a vaguer error in its place. So do three refusals that come as a library's ordinary error: a Redis key or a Kubernetes object that the request names and that is not there, and a password that is too long for bcrypt.",
			Why:  "The store says that the entity is absent or a duplicate, and the client hears only that the server failed.",
			Bad: `
var errNotFound = errors.New("not found")

func find(id string) error {
	if _, err := os.Stat("/var/lib/shop"); err != nil {
		return errors.New("the store is not mounted")
	}
	if _, ok := orders[id]; !ok {
		return errNotFound
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := find(req.GetId()); err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &pb.Order{}, nil
}`,
			Good: `
var errNotFound = errors.New("not found")

func find(id string) error {
	if _, err := os.Stat("/var/lib/shop"); err != nil {
		return errors.New("the store is not mounted")
	}
	if _, ok := orders[id]; !ok {
		return errNotFound
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := find(req.GetId()); errors.Is(err, errNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	} else if err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &pb.Order{}, nil
}`,
			Limits:   "An absent entity or a duplicate counts only where the request is the key of the call, and not for a record that the call has just listed. An entity that a Create method does not find passes, and so does one that any step misses or meets after the call has written to a store. So does a duplicate of a key that the server generates, or in an update of a record that has just been read. Where a store's method takes a record as `any`, a sentinel passes if only the project's mapping elsewhere gives it a meaning. A duplicate from such a method is reported, unless the handler makes an id, as with `uuid.NewString`. A failure that an earlier step of the call, or an interceptor, would have met first is left out, as is one behind a branch on a constant argument, one that only a failed clean-up wraps, and one from a hook that a constant name picks among several in a map. A missing row passes if its statement comes from a builder, unless the function is named like a lookup. A refusal that would be PermissionDenied or FailedPrecondition passes if it is made deep below the function that the handler calls, since the steps between may rule it out. It is still reported if its check reads only the request, or if only decorators and closures lie between. A field with a rule of protovalidate or protoc-gen-validate passes behind an interceptor that validates.",
			Settings: "`translators` declares an interceptor that is out of view, such as one that another module installs.",
		},
		{
			ID: ruleConstraint, Severity: report.Error,
			What: "A value of the request that the database refuses, so that a catch-all gives it Internal or Unavailable. It is a text that goes unchecked to a column of uuids, integers, times, addresses or an enum, a duplicate in a unique key, or a foreign key to nothing. The tables are read from the `.sql` files of the module or workspace, and from constants.",
			Why:  "A typo in an id, or a name that is taken, is the caller's to mend. As Internal it tells the caller nothing, and fires an alarm.",
			Bad: `
func migrate(ctx context.Context, conn *pgconn.PgConn) error {
	return conn.Exec(ctx, "CREATE TABLE orders (id uuid PRIMARY KEY)").Close()
}

func (s *server) DeleteOrder(ctx context.Context, req *pb.DeleteOrderRequest) (*pb.DeleteOrderResponse, error) {
	if _, err := s.db.ExecContext(ctx, "DELETE FROM orders WHERE id = $1", req.GetId()); err != nil {
		return nil, status.Error(codes.Internal, "the delete failed")
	}
	return &pb.DeleteOrderResponse{}, nil
}`,
			Good: `
func migrate(ctx context.Context, conn *pgconn.PgConn) error {
	return conn.Exec(ctx, "CREATE TABLE orders (id uuid PRIMARY KEY)").Close()
}

func (s *server) DeleteOrder(ctx context.Context, req *pb.DeleteOrderRequest) (*pb.DeleteOrderResponse, error) {
	id, err := uuid.Parse(req.GetId())
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, "id is no UUID")
	}
	if _, err := s.db.ExecContext(ctx, "DELETE FROM orders WHERE id = $1", id); err != nil {
		return nil, status.Error(codes.Internal, "the delete failed")
	}
	return &pb.DeleteOrderResponse{}, nil
}`,
			Limits: "The module must import a driver for PostgreSQL, MySQL or SQLite. For the last two only unique keys count, since they convert texts and may ignore foreign keys. The statement must be put together from constants, with `$1` or `?` placeholders; an ORM's or a builder's is not read. Lengths and CHECK are not judged. A value passes if an earlier step may have checked it or looked it up, although a race can still break a key. A refusal that a function on its way tests for passes, whatever becomes of it. A constraint does not count if any migration drops or alters it, or if two tables of that name differ in it. Files in `testdata` and `vendor`, and the parts of migrations that undo them, are not read.",
		},
		{
			ID: ruleUndefinedCode, Severity: report.Error,
			What: "An HTTP status, or any number above 16, used as a code. Each constant or conversion is reported once.",
			Why:  "grpc sends the number as it is. No client knows `Code(404)`, and a gateway answers it with 500.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	return nil, status.Error(http.StatusNotFound, "no such order")
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	return nil, status.Error(codes.NotFound, "no such order")
}`,
			Limits: "A project with codes of its own turns this rule off.",
			Fix:    "Writes the code for an HTTP status, when only one fits.",
		},
		{
			ID: ruleHiding, Severity: report.Error,
			What: "A refusal whose code goes against the project's policy on hiding entities. The example is under `hiding: not-found`.",
			Why:  "If one method answers NotFound and another PermissionDenied, a stranger can still find out what exists.",
			Bad: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if orders[req.GetId()].GetCustomerEmail() != caller(ctx) {
		return nil, status.Error(codes.PermissionDenied, "permission denied")
	}
	return &pb.Order{}, nil
}`,
			Good: `
func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if orders[req.GetId()].GetCustomerEmail() != caller(ctx) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &pb.Order{}, nil
}`,
			Limits:   "It reports nothing until a policy is set.",
			Settings: "`hiding` is `any` (the default), `not-found` or `permission-denied`.",
		},
	}
}
