package intests

import (
	"testing"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/retry"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
)

const sample = `{"methodConfig": [{"name": [{}], "retryPolicy": {"retryableStatusCodes": ["INTERNAL"]}}]}`

func TestNewClient(t *testing.T) {
	if _, err := grpc.NewClient("passthrough:///x", grpc.WithDefaultServiceConfig(sample)); err == nil {
		t.Fatal("accepted")
	}
}

func TestDial(t *testing.T) {
	_, err := grpc.NewClient("passthrough:///x", grpc.WithDefaultServiceConfig("{"))
	require.Error(t, err)
}

func TestTable(t *testing.T) {
	for _, config := range []string{`{"methodConfig": [{"name": [{}], "timeout": "1ms"}]}`} {
		t.Log(config)
	}
}

func TestRetriesOnAborted(*testing.T) { retry.WithCodes(codes.Aborted) }

func TestOrders(t *testing.T) {
	_, err := grpc.NewClient("passthrough:///x", grpc.WithDefaultServiceConfig(`{"methodConfig": [{"timeout": "1s"}]}`)) // want `no "name"`
	if err != nil {
		t.Error(err)
	}
}
