package generators

import (
	"context"
	"errors"
	"fmt"
	"io"

	"example.com/fixtures/src/depot/grpc15"
)

// grpc15Depot serves the stubs of protoc-gen-go-grpc 1.5, with no need to embed anything.
type grpc15Depot struct{}

var _ grpc15.ParcelDepotServer = grpc15Depot{}

func (grpc15Depot) GetParcel(_ context.Context, parcel *grpc15.Parcel) (*grpc15.Parcel, error) {
	if parcel.Id == "" {
		return nil, errors.New("id is required") // want `InvalidArgument.*unknownuse/plain-error`
	}
	return parcel, nil
}

func (grpc15Depot) Track(parcel *grpc15.Parcel, stream grpc15.ParcelDepot_TrackServer) error {
	if err := stream.Send(parcel); err != nil {
		return err
	}
	return errBelt // want `unknownuse/plain-error`
}

func (grpc15Depot) Load(stream grpc15.ParcelDepot_LoadServer) error {
	parcel, err := stream.Recv()
	if err == io.EOF {
		return stream.SendAndClose(&grpc15.Parcel{})
	}
	if err != nil {
		return err
	}
	return fmt.Errorf("load %s: %w", parcel.Id, errBelt) // want `unknownuse/plain-error`
}

func (grpc15Depot) Sort(grpc15.ParcelDepot_SortServer) error {
	return errBelt // want `unknownuse/plain-error`
}
