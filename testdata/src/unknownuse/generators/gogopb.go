package generators

import (
	"context"
	"errors"
	"fmt"
	"io"

	"example.com/fixtures/src/depot/gogopb"
)

// gogopbDepot serves the stubs of gogo/protobuf 1.3.
type gogopbDepot struct{}

var _ gogopb.ParcelDepotServer = gogopbDepot{}

func (gogopbDepot) GetParcel(_ context.Context, parcel *gogopb.Parcel) (*gogopb.Parcel, error) {
	if parcel.Id == "" {
		return nil, errors.New("id is required") // want `InvalidArgument.*unknownuse/plain-error`
	}
	return parcel, nil
}

func (gogopbDepot) Track(parcel *gogopb.Parcel, stream gogopb.ParcelDepot_TrackServer) error {
	if err := stream.Send(parcel); err != nil {
		return err
	}
	return errBelt // want `unknownuse/plain-error`
}

func (gogopbDepot) Load(stream gogopb.ParcelDepot_LoadServer) error {
	parcel, err := stream.Recv()
	if err == io.EOF {
		return stream.SendAndClose(&gogopb.Parcel{})
	}
	if err != nil {
		return err
	}
	return fmt.Errorf("load %s: %w", parcel.Id, errBelt) // want `unknownuse/plain-error`
}

func (gogopbDepot) Sort(gogopb.ParcelDepot_SortServer) error {
	return errBelt // want `unknownuse/plain-error`
}
