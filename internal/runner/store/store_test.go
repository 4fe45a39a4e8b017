package store_test

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/runner/store"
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

type tree struct {
	Name     string
	Branches []*tree
}

func TestCodecValuesStandAlone(t *testing.T) {
	writer, reader := newCodec(t), newCodec(t)
	values := []*tree{{Name: "a", Branches: []*tree{{Name: "b"}}}, {}, {Name: "c"}}
	var encoded [][]byte
	for _, value := range values {
		data, err := writer.Encode(value)
		if err != nil {
			t.Fatal(err)
		}
		encoded = append(encoded, data)
	}
	got := &tree{}
	for _, i := range []int{2, 0, 1, 0} {
		if reader.Decode(encoded[0][:len(encoded[0])-1], got) == nil {
			t.Error("decoded a truncated value")
		}
		if err := reader.Decode(encoded[i], got); err != nil || !reflect.DeepEqual(got, values[i]) {
			t.Errorf("got %+v, %v; want %+v", got, err, values[i])
		}
	}
}

func TestCodecRefusesInterfaces(t *testing.T) {
	if _, err := store.NewCodec(reflect.TypeFor[struct{ Causes map[string][]error }]()); err == nil {
		t.Error("got no error")
	}
}

func newCodec(t *testing.T) *store.Codec {
	t.Helper()
	codec, err := store.NewCodec(reflect.TypeFor[tree]())
	if err != nil {
		t.Fatal(err)
	}
	return codec
}
