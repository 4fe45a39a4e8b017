package serviceconfig

import (
	"encoding/json"
	"math"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/types/known/durationpb"
)

// grpc takes more than protobuf does, so only what protobuf takes is compared.
func FuzzDurationAgreesWithProtobuf(f *testing.F) {
	for _, seed := range []string{"1s", "-0.000000001s", ".5s", "1.s", "+2s", "315576000000s", "100ms"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, ok := parseDuration(text)
		quoted, _ := json.Marshal(text) // any string can be
		var duration durationpb.Duration
		// protobuf alone takes a point with no digit on either side.
		if protojson.Unmarshal(quoted, &duration) != nil || text == ".s" || text == "+.s" || text == "-.s" {
			return
		}
		if want := float64(duration.GetSeconds()) + float64(duration.GetNanos())/1e9; !ok || math.Abs(got-want) > 1e-12*math.Abs(want) {
			t.Errorf("%q is %g, %t; want %g", text, got, ok, want)
		}
	})
}
