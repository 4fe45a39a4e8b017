package orders

import (
	"testing"

	"github.com/onsi/gomega"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func TestMatchError(t *testing.T) {
	g := gomega.NewWithT(t)
	_, err := client.GetOrder(t.Context(), absent)
	g.Expect(err).To(gomega.MatchError(gomega.ContainSubstring("no order"))) // want `msgassert/text-only`
}

func TestGomegaText(t *testing.T) {
	gomega.RegisterTestingT(t)
	_, err := client.GetOrder(t.Context(), absent)
	gomega.Expect(err.Error()).Should(gomega.HavePrefix("rpc error")) // want `msgassert/text-only`
}

func TestGomegaBoth(t *testing.T) {
	g := gomega.NewWithT(t)
	_, err := client.GetOrder(t.Context(), absent)
	g.Expect(status.Code(err)).To(gomega.Equal(codes.NotFound))
	g.Expect(err).To(gomega.MatchError(gomega.ContainSubstring("no order")))
}

func TestGomegaNoText(t *testing.T) {
	g := gomega.NewWithT(t)
	_, err := client.GetOrder(t.Context(), absent)
	g.Expect(err).To(gomega.HaveOccurred())
	g.Expect(err).To(gomega.MatchError(status.Error(codes.NotFound, `no order "orders/0"`)))
}
