package generators

import (
	"context"
	"errors"
	"fmt"
	"io"

	"example.com/fixtures/src/depot/golangpb"
)

// golangpbDepot serves the stubs of golang/protobuf 1.3.
type golangpbDepot struct{}

var _ golangpb.ParcelDepotServer = golangpbDepot{}

func (golangpbDepot) GetParcel(_ context.Context, parcel *golangpb.Parcel) (*golangpb.Parcel, error) {
	if parcel.Id == "" {
		return nil, errors.New("id is required") // want `InvalidArgument.*unknownuse/plain-error`
	}
	return parcel, nil
}

func (golangpbDepot) Track(parcel *golangpb.Parcel, stream golangpb.ParcelDepot_TrackServer) error {
	if err := stream.Send(parcel); err != nil {
		return err
	}
	return errBelt // want `unknownuse/plain-error`
}

func (golangpbDepot) Load(stream golangpb.ParcelDepot_LoadServer) error {
	parcel, err := stream.Recv()
	if err == io.EOF {
		return stream.SendAndClose(&golangpb.Parcel{})
	}
	if err != nil {
		return err
	}
	return fmt.Errorf("load %s: %w", parcel.Id, errBelt) // want `unknownuse/plain-error`
}

func (golangpbDepot) Sort(golangpb.ParcelDepot_SortServer) error {
	return errBelt // want `unknownuse/plain-error`
}
