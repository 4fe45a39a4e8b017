package generators

import (
	"context"
	"errors"
	"fmt"
	"io"

	"example.com/fixtures/src/depot/grpc12"
)

// grpc12Depot serves the stubs of protoc-gen-go-grpc 1.2: named stream interfaces and no method constants.
type grpc12Depot struct {
	grpc12.UnimplementedParcelDepotServer
}

var _ grpc12.ParcelDepotServer = &grpc12Depot{}

func (*grpc12Depot) GetParcel(_ context.Context, parcel *grpc12.Parcel) (*grpc12.Parcel, error) {
	if parcel.Id == "" {
		return nil, errors.New("id is required") // want `InvalidArgument.*unknownuse/plain-error`
	}
	return parcel, nil
}

func (*grpc12Depot) Track(parcel *grpc12.Parcel, stream grpc12.ParcelDepot_TrackServer) error {
	if err := stream.Send(parcel); err != nil {
		return err
	}
	return errBelt // want `unknownuse/plain-error`
}

func (*grpc12Depot) Load(stream grpc12.ParcelDepot_LoadServer) error {
	parcel, err := stream.Recv()
	if err == io.EOF {
		return stream.SendAndClose(&grpc12.Parcel{})
	}
	if err != nil {
		return err
	}
	return fmt.Errorf("load %s: %w", parcel.Id, errBelt) // want `unknownuse/plain-error`
}

func (*grpc12Depot) Sort(grpc12.ParcelDepot_SortServer) error {
	return errBelt // want `unknownuse/plain-error`
}
