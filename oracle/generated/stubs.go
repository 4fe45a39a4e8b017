package generated

import "fmt"

// signatures are the parameters and results of a handler, by its kind.
var signatures = map[Kind]string{
	Unary:        "(ctx context.Context, req *msg.Request) (*msg.Reply, error)",
	ServerStream: "(req *msg.Request, stream grpc.ServerStreamingServer[msg.Reply]) error",
	ClientStream: "(stream grpc.ClientStreamingServer[msg.Request, msg.Reply]) error",
	BidiStream:   "(stream grpc.BidiStreamingServer[msg.Request, msg.Reply]) error",
}

const unaryStub = `func _Orders_${M}_Handler(srv interface{}, ctx context.Context, dec func(interface{}) error, interceptor grpc.UnaryServerInterceptor) (interface{}, error) {
	in := new(msg.Request)
	if err := dec(in); err != nil {
		return nil, err
	}
	if interceptor == nil {
		return srv.(OrdersServer).$M(ctx, in)
	}
	info := &grpc.UnaryServerInfo{
		Server:     srv,
		FullMethod: Orders_${M}_FullMethodName,
	}
	handler := func(ctx context.Context, req interface{}) (interface{}, error) {
		return srv.(OrdersServer).$M(ctx, req.(*msg.Request))
	}
	return interceptor(ctx, in, info, handler)
}`

const serverStreamStub = `func _Orders_${M}_Handler(srv interface{}, stream grpc.ServerStream) error {
	m := new(msg.Request)
	if err := stream.RecvMsg(m); err != nil {
		return err
	}
	return srv.(OrdersServer).$M(m, &grpc.GenericServerStream[msg.Request, msg.Reply]{ServerStream: stream})
}`

const clientStreamStub = `func _Orders_${M}_Handler(srv interface{}, stream grpc.ServerStream) error {
	return srv.(OrdersServer).$M(&grpc.GenericServerStream[msg.Request, msg.Reply]{ServerStream: stream})
}`

const serviceStub = `const (
$names)

type OrdersServer interface {
	${methods}mustEmbedUnimplementedOrdersServer()
}

type UnimplementedOrdersServer struct{}

func (UnimplementedOrdersServer) mustEmbedUnimplementedOrdersServer() {}

func RegisterOrdersServer(s grpc.ServiceRegistrar, srv OrdersServer) {
	s.RegisterService(&Orders_ServiceDesc, srv)
}

var Orders_ServiceDesc = grpc.ServiceDesc{
	ServiceName: "$id.v1.Orders",
	HandlerType: (*OrdersServer)(nil),
	Methods: []grpc.MethodDesc{
	$unary},
	Streams: []grpc.StreamDesc{
	$streams},
	Metadata: "$id/orders.proto",
}`

// declareStubs writes the server's half of what protoc-gen-go-grpc would.
func (s *service) declareStubs() {
	all := vars{"id": s.id, "unary": "", "streams": ""}
	for _, h := range s.handlers {
		v := vars{"M": h.goName(), "signature": signatures[h.Kind], "nil": ""}
		all["names"] += fmt.Sprintf("Orders_%s_FullMethodName = %q\n", h.goName(), h.Method)
		all["methods"] += h.goName() + signatures[h.Kind] + "\n"
		stub, flags := clientStreamStub, "ClientStreams: true"
		switch h.Kind {
		case Unary:
			stub, v["nil"] = unaryStub, "nil, "
			all["unary"] += fill("{\nMethodName: \"$M\",\nHandler: _Orders_${M}_Handler,\n},\n", v)
		case ServerStream:
			stub, flags = serverStreamStub, "ServerStreams: true"
		case BidiStream:
			flags += ",\nServerStreams: true"
		}
		if h.Kind != Unary {
			all["streams"] += fill("{\nStreamName: \"$M\",\nHandler: _Orders_${M}_Handler,\n"+flags+",\n},\n", v)
		}
		s.declare("pb", stub+`

func (UnimplementedOrdersServer) $M$signature {
	return ${nil}status.Error(codes.Unimplemented, "method $M not implemented")
}`, v)
	}
	s.declare("pb", serviceStub, all)
}
