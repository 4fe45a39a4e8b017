package orders_test

import (
	"testing"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"
	gogostatus "github.com/gogo/status"
	"github.com/stretchr/testify/require"

	"example.com/fixtures/src/depot/gogopb"
	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
)

var (
	connectClient  shopv1connect.ShopClient
	connect2Client shopv1connect2.ShopClient
	gogoClient     gogopb.ParcelDepotClient
)

func TestConnect(t *testing.T) {
	_, err := connectClient.Pay(t.Context(), connect.NewRequest(&shopv1.PayRequest{}))
	require.ErrorContains(t, err, "amount") // want `msgassert/text-only`
}

func TestConnectBoth(t *testing.T) {
	_, err := connectClient.Pay(t.Context(), connect.NewRequest(&shopv1.PayRequest{}))
	var failure *connect.Error
	require.ErrorAs(t, err, &failure)
	require.Equal(t, connect.CodeInvalidArgument, failure.Code())
	require.Equal(t, "amount", failure.Message())
}

func TestConnect2(t *testing.T) {
	_, err := connect2Client.Pay(t.Context(), &shopv1.PayRequest{})
	require.ErrorContains(t, err, "amount") // want `msgassert/text-only`
}

func TestConnect2Both(t *testing.T) {
	_, err := connect2Client.Pay(t.Context(), &shopv1.PayRequest{})
	require.Equal(t, connect2.CodeInvalidArgument, connect2.CodeOf(err))
	require.ErrorContains(t, err, "amount")
}

func TestGogo(t *testing.T) {
	_, err := gogoClient.GetParcel(t.Context(), &gogopb.Parcel{})
	require.Equal(t, "no parcel", gogostatus.Convert(err).Message()) // want `msgassert/text-only`
}
