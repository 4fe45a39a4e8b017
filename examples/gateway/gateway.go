// Package gateway answers HTTP requests from the Shop service.
package gateway

import (
	"net/http"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/shop/shopv1"
)

// Pay serves POST /orders/{id}/pay.
func Pay(shop shopv1.ShopClient) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, err := shop.Pay(r.Context(), &shopv1.OrderID{Id: r.PathValue("id")})
		w.WriteHeader(httpStatus(status.Code(err)))
	}
}

func httpStatus(code codes.Code) int {
	switch code {
	case codes.OK:
		return http.StatusOK
	case codes.InvalidArgument:
		return http.StatusBadRequest
	case codes.NotFound:
		return http.StatusNotFound
	case codes.Unauthenticated:
		// Fault for httpmap: 403 tells the browser that signing in won't help.
		return http.StatusForbidden
	default:
		return http.StatusInternalServerError
	}
}
