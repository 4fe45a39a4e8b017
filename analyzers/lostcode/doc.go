// Package lostcode reports specific statuses that are lost on the way out.
package lostcode

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleFlattened   = "lostcode/flattened"
	ruleHidden      = "lostcode/hidden"
	ruleOverwritten = "lostcode/overwritten"
	ruleMapper      = "lostcode/mapper"
	ruleTableEntry  = "lostcode/table-entry"
	ruleOldGRPC     = "lostcode/old-grpc"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleFlattened, Severity: report.Error,
			What: "A status turned into text on its way out, by `%v`, `%s`, `Error()` or `Message()`. A downstream call's error counts too, and so does a sentinel that is flattened before the `errors.Is` that would give it its code. For a handler's own failed Send or Recv it is a warning about what logs and metrics record, since grpc has already sent that status; it passes on a server where no interceptor sees it.",
			Why:  "The code and the details survive only as words in the message, and the client sees Unknown.",
			Bad: `
func find(id string) error {
	if _, ok := orders[id]; !ok {
		return status.Error(codes.NotFound, "no such order")
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := find(req.GetId()); err != nil {
		return nil, fmt.Errorf("get order: %v", err)
	}
	return &pb.Order{}, nil
}`,
			Good: `
func find(id string) error {
	if _, ok := orders[id]; !ok {
		return status.Error(codes.NotFound, "no such order")
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := find(req.GetId()); err != nil {
		return nil, fmt.Errorf("get order: %w", err)
	}
	return &pb.Order{}, nil
}`,
			Limits: "A downstream error of no known code may be replaced by Internal or Unavailable. A status that a dependency makes or receives below an interface passes, and so does that of a Google Cloud client. So does one that the message of another failure only mentions, and one that an earlier step of the call, or an interceptor, would have met first.",
			Fix:    "Writes `%w`, where that restores the status.",
		},
		{
			ID: ruleHidden, Severity: report.Error,
			What: "A status inside a wrapper type that has no `Unwrap` method. One library's status returned to another, such as grpc's from a connect handler, is reported too.",
			Why:  "grpc finds a status by unwrapping. It cannot look inside this type, so the client sees Unknown.",
			Bad: `
type stepError struct{ cause error }

func (e *stepError) Error() string { return "step failed: " + e.cause.Error() }

func find(id string) error {
	if _, ok := orders[id]; !ok {
		return status.Error(codes.NotFound, "no such order")
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := find(req.GetId()); err != nil {
		return nil, &stepError{cause: err}
	}
	return &pb.Order{}, nil
}`,
			Good: `
type stepError struct{ cause error }

func (e *stepError) Error() string { return "step failed: " + e.cause.Error() }
func (e *stepError) Unwrap() error { return e.cause }

func find(id string) error {
	if _, ok := orders[id]; !ok {
		return status.Error(codes.NotFound, "no such order")
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := find(req.GetId()); err != nil {
		return nil, &stepError{cause: err}
	}
	return &pb.Order{}, nil
}`,
			Limits: "A wrapper with a `GRPCStatus` method of its own passes.",
		},
		{
			ID: ruleOverwritten, Severity: report.Error,
			What: "Known codes replaced by one fixed code. The finding names the codes that are lost. An interceptor that gives every error one code is reported too. A handler's own failed Send or Recv, rebuilt with a code such as Aborted, is a warning about what logs and metrics record.",
			Why:  "The callee chose a code that the client could act on, and the client gets a vaguer one.",
			Bad: `
func find(id string) error {
	if _, ok := orders[id]; !ok {
		return status.Error(codes.NotFound, "no such order")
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
func find(id string) error {
	if _, ok := orders[id]; !ok {
		return status.Error(codes.NotFound, "no such order")
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := find(req.GetId()); err != nil {
		return nil, err
	}
	return &pb.Order{}, nil
}`,
			Limits: "A translation that tests the code first passes. So does a downstream error of no known code that becomes Internal or Unavailable. Only a code that concerns the caller counts as lost, so not Internal or Canceled, and not one from a defensive check below an interface. NotFound may replace PermissionDenied, and PermissionDenied or Unauthenticated may replace NotFound, to hide which entities exist. A failure that an earlier step of the call, or an interceptor, would have met first is left out.",
		},
		{
			ID: ruleMapper, Severity: report.Error,
			What: "A status sent through a mapper that turns it into Unknown, or through an interceptor that turns it into Unknown or Internal.",
			Why:  "A mapper that knows only some errors, such as `status.FromContextError`, treats a status like any stranger.",
			Bad: `
func find(id string) error {
	if _, ok := orders[id]; !ok {
		return status.Error(codes.NotFound, "no such order")
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := find(req.GetId()); err != nil {
		return nil, status.FromContextError(err).Err()
	}
	return &pb.Order{}, nil
}`,
			Good: `
func find(id string) error {
	if _, ok := orders[id]; !ok {
		return status.Error(codes.NotFound, "no such order")
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *pb.GetOrderRequest) (*pb.Order, error) {
	if err := find(req.GetId()); err != nil {
		return nil, err
	}
	return &pb.Order{}, nil
}`,
			Limits: "A mapper that lets statuses through first passes, and so does an interceptor that tests for the code which it replaces. A handler's own failed Send or Recv is a warning, as in lostcode/flattened.",
		},
		{
			ID: ruleTableEntry, Severity: report.Error,
			What: "An entry that carries no status, in a table that maps errors to statuses.",
			Why:  "The table looks as if it handles the error, and the client still sees Unknown.",
			Bad: `
var public = map[error]error{
	sql.ErrNoRows:    status.Error(codes.NotFound, "no such order"),
	fs.ErrExist:      status.Error(codes.AlreadyExists, "the order exists"),
	fs.ErrPermission: errors.New("not your order"),
}

func toStatus(err error) error {
	if mapped, ok := public[err]; ok {
		return mapped
	}
	return status.Error(codes.Internal, "request failed")
}`,
			Good: `
var public = map[error]error{
	sql.ErrNoRows:    status.Error(codes.NotFound, "no such order"),
	fs.ErrExist:      status.Error(codes.AlreadyExists, "the order exists"),
	fs.ErrPermission: status.Error(codes.PermissionDenied, "not your order"),
}

func toStatus(err error) error {
	if mapped, ok := public[err]; ok {
		return mapped
	}
	return status.Error(codes.Internal, "request failed")
}`,
			Limits: "The table's other entries must carry statuses, or it is not taken for a mapper.",
		},
		{
			ID: ruleOldGRPC, Severity: report.Error,
			What: "A status wrapped with `%w` in a module whose grpc is older than 1.55.",
			Why:  "Those versions do not unwrap errors, so the client sees Unknown. Upgrading grpc cures every such finding.",
			Bad: `
func find(id string) error {
	if _, ok := parcels[id]; !ok {
		return status.Error(codes.NotFound, "no such parcel")
	}
	return nil
}

func (s *server) GetParcel(ctx context.Context, req *pb.Parcel) (*pb.Parcel, error) {
	if err := find(req.GetId()); err != nil {
		return nil, fmt.Errorf("get parcel: %w", err)
	}
	return &pb.Parcel{}, nil
}`,
			Good: `
func find(id string) error {
	if _, ok := parcels[id]; !ok {
		return status.Error(codes.NotFound, "no such parcel")
	}
	return nil
}

func (s *server) GetParcel(ctx context.Context, req *pb.Parcel) (*pb.Parcel, error) {
	if err := find(req.GetId()); err != nil {
		return nil, err
	}
	return &pb.Parcel{}, nil
}`,
			Limits: "It goes by the grpc that the module builds with. A program that imports the module may select a newer one.",
		},
	}
}
