package oracle_test

import (
	"testing"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc/codes"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

func TestHTTPTableEqualsTheGateways(t *testing.T) {
	t.Parallel()
	all := catalog.All()
	if len(all) != int(codes.Unauthenticated)+1 {
		t.Fatalf("the catalog has %d codes", len(all))
	}
	for _, code := range append(all, 17, 404) {
		if got, want := code.HTTP(), runtime.HTTPStatusFromCode(codes.Code(code)); got != want {
			t.Errorf("%v is HTTP %d, but the gateway sends %d", code, got, want)
		}
		if got, want := code.String(), codes.Code(code).String(); got != want {
			t.Errorf("code %d is named %s, but grpc says %s", code, got, want)
		}
	}
}
