package rpc_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

func TestKeys(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ key, path, short string }{
		{"io.EOF", "io", "io.EOF"},
		{"database/sql.DB.Exec", "database/sql", "sql.DB.Exec"},
		{rpc.TypePrefix + "io/fs.PathError", "io/fs", "fs.PathError"},
		{"gopkg.in/yaml.v3.Unmarshal", "gopkg.in/yaml.v3", "yaml.v3.Unmarshal"},
		{"github.com/jackc/pgx/v5.ErrNoRows", "github.com/jackc/pgx/v5", "pgx.ErrNoRows"},
		{"example.com/vault/v12.Open", "example.com/vault/v12", "vault.Open"},
		{"example.com/shop/v1beta.Order", "example.com/shop/v1beta", "v1beta.Order"},
		{"example.com/shop.validate", "example.com/shop", "shop.validate"},
		{"", "", ""},
	} {
		if got := rpc.PackageOf(c.key); got != c.path {
			t.Errorf("PackageOf(%q) = %q, want %q", c.key, got, c.path)
		}
		if got := rpc.Short(c.key); got != c.short {
			t.Errorf("Short(%q) = %q, want %q", c.key, got, c.short)
		}
	}
}

func TestEveryMajorVersionMeansTheSame(t *testing.T) {
	t.Parallel()
	for key, want := range map[string]rpc.Meaning{
		"github.com/jackc/pgx.ErrNoRows":                      rpc.Absent,
		"github.com/jackc/pgx/v4.ErrNoRows":                   rpc.Absent,
		"github.com/jackc/pgx/v10.ErrNoRows":                  rpc.Absent,
		"go.mongodb.org/mongo-driver/v2/mongo.ErrNoDocuments": rpc.Absent,
		"github.com/jackc/pgx/v5x.ErrNoRows":                  rpc.NoMeaning,
		"github.com/jackc/pgx/v.ErrNoRows":                    rpc.NoMeaning,
	} {
		if got := rpc.MeaningOf(key); got != want {
			t.Errorf("MeaningOf(%q) = %v, want %v", key, got, want)
		}
	}
}
