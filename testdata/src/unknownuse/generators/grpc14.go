package generators

import (
	"context"
	"errors"
	"fmt"
	"io"

	"example.com/fixtures/src/depot/grpc14"
)

// grpc14Depot serves the stubs of protoc-gen-go-grpc 1.4: named stream interfaces.
type grpc14Depot struct {
	grpc14.UnimplementedParcelDepotServer
}

var _ grpc14.ParcelDepotServer = &grpc14Depot{}

func (*grpc14Depot) GetParcel(_ context.Context, parcel *grpc14.Parcel) (*grpc14.Parcel, error) {
	if parcel.Id == "" {
		return nil, errors.New("id is required") // want `InvalidArgument.*unknownuse/plain-error`
	}
	return parcel, nil
}

func (*grpc14Depot) Track(parcel *grpc14.Parcel, stream grpc14.ParcelDepot_TrackServer) error {
	if err := stream.Send(parcel); err != nil {
		return err
	}
	return errBelt // want `unknownuse/plain-error`
}

func (*grpc14Depot) Load(stream grpc14.ParcelDepot_LoadServer) error {
	parcel, err := stream.Recv()
	if err == io.EOF {
		return stream.SendAndClose(&grpc14.Parcel{})
	}
	if err != nil {
		return err
	}
	return fmt.Errorf("load %s: %w", parcel.Id, errBelt) // want `unknownuse/plain-error`
}

func (*grpc14Depot) Sort(grpc14.ParcelDepot_SortServer) error {
	return errBelt // want `unknownuse/plain-error`
}
