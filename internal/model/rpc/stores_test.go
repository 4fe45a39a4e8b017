package rpc_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

func TestWhichCallsCanFindNothing(t *testing.T) {
	for key, want := range map[string]bool{
		"github.com/redis/go-redis/v9.cmdable.HGetAll": true,
		"github.com/go-redis/redis/v8.Cmdable.LRange":  true,
		"github.com/redis/go-redis/v9.cmdable.HGet":    false,
		"example.com/store.Store.Delete":               false,
	} {
		if got := rpc.AlwaysReplies(key); got != want {
			t.Errorf("AlwaysReplies(%s) = %v", key, got)
		}
	}
	for key, want := range map[string]bool{
		"github.com/jackc/pgx/v5.Row.Scan":  true,
		"github.com/jackc/pgx/v5.Rows.Scan": false,
		"github.com/jmoiron/sqlx.DB.Get":    true,
		"net/http.Client.Get":               false,
	} {
		if got := rpc.ReadsOneRow(key); got != want {
			t.Errorf("ReadsOneRow(%s) = %v", key, got)
		}
	}
}

func TestAScannerFailsWithTheSentinelOfItsDriver(t *testing.T) {
	want := rpc.FuncOf("github.com/jackc/pgx/v5.Row.Scan").Sentinel
	if got := rpc.FuncOf("github.com/georgysavva/scany/v2/pgxscan.Get").Sentinel; got != want || want != "github.com/jackc/pgx/v5.ErrNoRows" {
		t.Errorf("pgxscan.Get fails with %q, and Row.Scan with %q", got, want)
	}
}
