// Package wrapped wraps statuses in a module whose grpc does not unwrap them.
package wrapped

import (
	"context"
	"fmt"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/oldgrpc/src/depotv1"
)

type server struct {
	depotv1.UnimplementedParcelDepotServer
	parcels map[string]*depotv1.Parcel
}

func (s *server) find(id string) (*depotv1.Parcel, error) {
	parcel, ok := s.parcels[id]
	if !ok {
		return nil, status.Errorf(codes.NotFound, "no parcel %q", id)
	}
	return parcel, nil
}

func (s *server) GetParcel(_ context.Context, req *depotv1.Parcel) (*depotv1.Parcel, error) {
	parcel, err := s.find(req.Id)
	if err != nil {
		return nil, fmt.Errorf("find: %w", err) // want `NotFound.*lostcode/old-grpc`
	}
	return parcel, nil
}

// This grpc does unwrap a context's error.
func (s *server) Track(req *depotv1.Parcel, stream depotv1.ParcelDepot_TrackServer) error {
	if err := stream.Context().Err(); err != nil {
		return fmt.Errorf("track: %w", err)
	}
	parcel, err := s.find(req.Id)
	if err != nil {
		return err
	}
	return stream.Send(parcel)
}
