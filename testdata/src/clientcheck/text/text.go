// Package text branches on what an error says.
package text

import (
	"context"
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
)

var expired = regexp.MustCompile(`token .* expired`)

func exists(ctx context.Context, client shopv1.ShopClient, id string) (bool, error) {
	_, err := client.GetOrder(ctx, &shopv1.GetOrderRequest{Id: id})
	if err != nil && strings.Contains(err.Error(), "not found") { // want `clientcheck/error-text`
		return false, nil
	}
	return err == nil, err
}

func pay(ctx context.Context, client shopv1.ShopClient) error {
	if _, err := client.Pay(ctx, &shopv1.PayRequest{}); err != nil {
		return fmt.Errorf("pay: %w", err)
	}
	return nil
}

func mustSignIn(ctx context.Context, client shopv1.ShopClient) bool {
	err := pay(ctx, client)
	if err != nil && expired.MatchString(strings.ToLower(err.Error())) { // want `clientcheck/error-text`
		return true
	}
	return false
}

func drain(feed shopv1.Shop_WatchOrdersClient) error {
	for {
		_, err := feed.Recv()
		if status.Convert(err).Message() == "shutting down" { // want `clientcheck/error-text`
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func overConnect(ctx context.Context, one shopv1connect.ShopClient, two shopv1connect2.ShopClient) {
	if _, err := one.Pay(ctx, connect.NewRequest(&shopv1.PayRequest{})); err != nil && strings.HasPrefix(err.Error(), "not_found") { // want `clientcheck/error-text`
		log.Println("gone")
	}
	if _, err := two.Pay(ctx, &shopv1.PayRequest{}); err != nil && err.Error() == "aborted: stale" { // want `clientcheck/error-text`
		log.Println("stale")
	}
	if _, err := two.Pay(ctx, &shopv1.PayRequest{}); connect2.CodeOf(err) == connect2.CodeAborted && strings.Contains(err.Error(), "stale") {
		log.Println("stale")
	}
}

func narrowed(ctx context.Context, client shopv1.ShopClient) {
	_, err := client.Pay(ctx, &shopv1.PayRequest{})
	st := status.Convert(err)
	switch st.Code() {
	case codes.FailedPrecondition:
		if strings.Contains(st.Message(), "card") {
			log.Println("add a card")
		}
	default:
		log.Println("pay: " + st.Message())
	}
}

func noRPC(name string) {
	if _, err := os.Open(name); err != nil && strings.Contains(err.Error(), "too many open files") {
		log.Println("raise the limit")
	}
}
