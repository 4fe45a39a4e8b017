package frameworks_test

import (
	"testing"

	"github.com/zeromicro/go-zero/core/conf"
	"github.com/zeromicro/go-zero/zrpc"
	"google.golang.org/grpc"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/served/gozero"
)

// startGoZero starts zrpc with its default middleware. It insists on a port of its own, which nothing calls.
func startGoZero(t *testing.T) *grpc.Server {
	t.Helper()
	var config zrpc.RpcServerConf
	const settings = `{"Name": "shop", "ListenOn": "127.0.0.1:0", "Log": {"Level": "severe", "Stat": false}, "Health": false, "CpuThreshold": 0, "DevServer": {"Enabled": false}}`
	if err := conf.LoadFromJsonBytes([]byte(settings), &config); err != nil {
		t.Fatal(err)
	}
	started := make(chan *grpc.Server)
	go gozero.Serve(config, func(s *grpc.Server) { started <- s })
	return <-started
}
