// Package rpc knows what libraries look like: their constructors, handlers, client calls and sentinels.
// Each library has one file.
package rpc

// Service is a generated service, as plain data.
type Service struct {
	Name      string // on the wire: shop.v1.Shop
	Interface string // what handlers implement: import/path.ShopServer
	Methods   []Method
}

// Method is one RPC of a service.
type Method struct {
	Name       string // on the wire
	GoName     string
	Streaming  bool
	Idempotent bool // declared IDEMPOTENT or NO_SIDE_EFFECTS
}
