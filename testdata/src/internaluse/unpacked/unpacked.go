// Package unpacked reads bytes through a decompressor.
package unpacked

import (
	"bytes"
	"compress/gzip"
	"context"
	"io"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	packed map[string][]byte
}

func unpack(packed []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(reader)
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	notes, err := unpack(req.GetOrder().GetMetadata())
	if err != nil {
		return nil, status.Error(codes.Internal, "cannot unpack the notes") // want `InvalidArgument.*internaluse/request-parse`
	}
	return &shopv1.Order{Metadata: notes}, nil
}

// These bytes are the server's own.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	notes, err := unpack(s.packed[req.Id])
	if err != nil {
		return nil, status.Error(codes.Internal, "cannot unpack the notes")
	}
	return &shopv1.Order{Metadata: notes}, nil
}

func anyBlank(fields ...string) bool {
	for _, field := range fields {
		if field == "" {
			return true
		}
	}
	return false
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if anyBlank(req.Id, req.Etag) {
		return nil, status.Error(codes.Internal, "partial message") // want `InvalidArgument.*internaluse/request-check`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
