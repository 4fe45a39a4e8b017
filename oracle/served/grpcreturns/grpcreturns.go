// Package grpcreturns has a unary and a streaming handler for each kind of error that a grpc handler can return.
package grpcreturns

import (
	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

// Kinds returns a server for each kind. One of them forwards the error of upstream.
func Kinds(upstream shopv1.ShopClient) []shopv1.ShopServer {
	return []shopv1.ShopServer{
		&plain{},
		&wrappedPlain{},
		&endOfFile{},
		&notExist{},
		&osDeadline{},
		&typedNil{},
		&contextCause{},
		&contextError{},
		&wrappedContext{},
		&flattenedContext{},
		&cancelledSentinel{},
		&convertedPlain{},
		&convertedContext{},
		&codeOfContext{},
		&fromContext{},
		&fromContextOfPlain{},
		&fromContextOfStatus{},
		&bare{},
		&wrapped{},
		&joined{},
		&pkgWrap{},
		&pkgWithStack{},
		&pkgWithMessage{},
		&percentV{},
		&percentS{},
		&errorText{},
		&pkgErrorf{},
		&twoJoined{},
		&twoWrapped{},
		&statusAfterPlain{},
		&statusAfterContext{},
		&ownType{},
		&ownTypeNilStatus{},
		&ownTypeOKStatus{},
		&statusErrorfWrap{},
		&overwritten{},
		&httpNumber{},
		&seventeen{},
		&largestCode{},
		&detailsDropped{},
		&protoChanged{},
		&invalidText{},
		&gogo{},
		&nothing{},
		&okCode{},
		&codeOfNil{},
		&convertedNil{},
		&nilStatus{},
		&fromContextOfNil{},
		&nilProto{},
		&wrappedNil{},
		&detailsOnOK{},
		&forwarded{upstream: upstream},
	}
}

// Upstream returns a server that fails with NotFound.
func Upstream() shopv1.ShopServer { return &bare{} }

// NewServer serves one kind, with no interceptor.
func NewServer(kind shopv1.ShopServer) *grpc.Server {
	s := grpc.NewServer()
	shopv1.RegisterShopServer(s, kind)
	return s
}
