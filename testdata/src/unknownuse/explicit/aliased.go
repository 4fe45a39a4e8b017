package explicit

import (
	"log"

	rpccodes "google.golang.org/grpc/codes"
	rpcstatus "google.golang.org/grpc/status"
)

func aliased() error {
	return rpcstatus.Error(rpccodes.Unknown, "printer jam") // want `unknownuse/explicit`
}

// A look-alike is told apart by its type.
type journal struct{}

func (journal) Errorf(code rpccodes.Code, format string, args ...any) {
	log.Printf(code.String()+format, args...)
}

func lookAlike() {
	var status journal
	status.Errorf(rpccodes.Unknown, "printer %d jammed", 2)
}
