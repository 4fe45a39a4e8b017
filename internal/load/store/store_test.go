package store_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
)

func TestLivesInTheUsersCacheDirectory(t *testing.T) {
	for _, variable := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(variable, t.TempDir())
	}
	t.Setenv(store.Variable, "")
	key := store.NewHash("key").Sum()
	store.Open().Put(key, []byte("value"))

	base, err := os.UserCacheDir()
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv(store.Variable, filepath.Join(base, "grpcstatuslint"))
	if got, _ := store.Open().Get(key); string(got) != "value" {
		t.Errorf("got %q", got)
	}
}

func TestPartsDoNotRunTogether(t *testing.T) {
	if store.NewHash("ab", "c").Sum() == store.NewHash("a", "bc").Sum() {
		t.Error("the digests are equal")
	}
}
