package orders

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/stretchr/testify/suite"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func TestEqualError(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	require.Error(t, err)
	assert.EqualError(t, err, "no order") // want `msgassert/text-only`
}

func TestErrorContainsf(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	require.ErrorContainsf(t, err, "no order", "id %s", absent.Id) // want `msgassert/text-only`
}

func TestAssertionsObject(t *testing.T) {
	is := assert.New(t)
	_, err := client.GetOrder(t.Context(), absent)
	is.Regexp("^no order", status.Convert(err).Message()) // want `msgassert/text-only`
}

func TestTestifyBoth(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	require.Equal(t, codes.NotFound, status.Code(err))
	require.Contains(t, err.Error(), "no order")
}

func TestTextExplainsAFailure(t *testing.T) {
	order, err := client.GetOrder(t.Context(), absent)
	assert.NotNil(t, order, err.Error())
	assert.Equal(t, "orders/0", order.GetId(), "failed with %s", err.Error())
}

type ordersSuite struct {
	suite.Suite
	server shopv1.ShopServer
}

func (s *ordersSuite) TestContains() {
	_, err := s.server.GetOrder(s.T().Context(), absent)
	s.Contains(err.Error(), "no order") // want `msgassert/text-only`
}

func (s *ordersSuite) TestRequire() {
	_, err := client.GetOrder(s.T().Context(), absent)
	s.Require().ErrorContains(err, "no order") // want `msgassert/text-only`
}

func (s *ordersSuite) TestBoth() {
	_, err := client.GetOrder(s.T().Context(), absent)
	st, ok := status.FromError(err)
	s.Require().True(ok)
	s.Equal(codes.NotFound, st.Code())
	s.Equal("no order", st.Message())
}
