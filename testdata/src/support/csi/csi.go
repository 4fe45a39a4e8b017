// Package csi has the shape of the stubs of the Container Storage Interface, with a few methods on one service.
package csi

import (
	"context"

	"google.golang.org/grpc"
)

// Request stands for the request of every method.
type Request struct {
	VolumeId, StartingToken, StagingTargetPath string
	RequiredBytes                              int64
}

// Response stands for every response.
type Response struct{}

// ControllerServer is the service.
type ControllerServer interface {
	CreateVolume(context.Context, *Request) (*Response, error)
	DeleteVolume(context.Context, *Request) (*Response, error)
	ListVolumes(context.Context, *Request) (*Response, error)
	NodePublishVolume(context.Context, *Request) (*Response, error)
	NodeGetVolumeStats(context.Context, *Request) (*Response, error)
	Probe(context.Context, *Request) (*Response, error)
}

var _Controller_CreateVolume_Handler, _Controller_DeleteVolume_Handler, _Controller_ListVolumes_Handler, _Controller_NodePublishVolume_Handler, _Controller_NodeGetVolumeStats_Handler, _Controller_Probe_Handler grpc.MethodHandler

// Controller_ServiceDesc describes it.
var Controller_ServiceDesc = grpc.ServiceDesc{
	ServiceName: "csi.v1.Controller",
	Methods: []grpc.MethodDesc{
		{MethodName: "CreateVolume", Handler: _Controller_CreateVolume_Handler},
		{MethodName: "DeleteVolume", Handler: _Controller_DeleteVolume_Handler},
		{MethodName: "ListVolumes", Handler: _Controller_ListVolumes_Handler},
		{MethodName: "NodePublishVolume", Handler: _Controller_NodePublishVolume_Handler},
		{MethodName: "NodeGetVolumeStats", Handler: _Controller_NodeGetVolumeStats_Handler},
		{MethodName: "Probe", Handler: _Controller_Probe_Handler},
	},
}
