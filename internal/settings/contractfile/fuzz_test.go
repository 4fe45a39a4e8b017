package contractfile_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/contractfile"
)

func FuzzWhatIsReadReadsBack(f *testing.F) {
	f.Add(`{"version": 1, "methods": [{"method": "/M", "codes": [{"code": "NotFound"}, {"code": "CODE(404)"}]}]}`)
	f.Add(`{"version": 2, "methods": [{"method": "/S/M", "followed": true, "passesOn": ["/T/N"], "codes": [{"code": "5", "ways": 1, "when": ["<a>"]}]}]}`)
	f.Add(`{"version": 2, "methods": [{"method": "a\nb"}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := contractfile.Parse([]byte(text))
		if err != nil {
			return
		}
		first, _ := json.Marshal(file) // it is plain data
		again, err := contractfile.Parse(first)
		if second, _ := json.Marshal(again); err != nil || string(second) != string(first) {
			t.Errorf("%s reads back as %s, %v", first, second, err)
		}
		for _, method := range file.Methods {
			for _, sent := range method.Codes {
				if code, ok := contractfile.ParseCode(sent.Code); !ok || code.Wire() != sent.Code || strings.ToUpper(sent.Code) != sent.Code {
					t.Errorf("%q is no wire name", sent.Code)
				}
			}
		}
	})
}
