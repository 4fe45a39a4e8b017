// Package driver serves CSI, whose specification has codes of its own.
package driver

import (
	"context"
	"os"
	"strconv"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/support/csi"
)

type driver struct{ mounts map[string]int }

var _ csi.ControllerServer = &driver{}

func (d *driver) CreateVolume(ctx context.Context, req *csi.Request) (*csi.Response, error) {
	if req.RequiredBytes > 1<<40 {
		return nil, status.Error(codes.Unavailable, "the size exceeds the maximum") // want `use OutOfRange, as the CSI specification says`
	}
	return &csi.Response{}, nil
}

func (d *driver) DeleteVolume(ctx context.Context, req *csi.Request) (*csi.Response, error) {
	if d.mounts[req.VolumeId] > 0 {
		return nil, status.Error(codes.Internal, "the volume is still attached") // want `use FailedPrecondition, as the CSI specification says`
	}
	return &csi.Response{}, nil
}

func (d *driver) ListVolumes(ctx context.Context, req *csi.Request) (*csi.Response, error) {
	if _, err := strconv.Atoi(req.StartingToken); err != nil {
		return nil, status.Error(codes.NotFound, "not a number") // want `use Aborted, as the CSI specification says`
	}
	return &csi.Response{}, nil
}

func (d *driver) NodePublishVolume(ctx context.Context, req *csi.Request) (*csi.Response, error) {
	if req.VolumeId == "" {
		return nil, status.Error(codes.FailedPrecondition, "volume id is missing") // want `use InvalidArgument`
	}
	if req.StagingTargetPath == "" {
		return nil, status.Error(codes.FailedPrecondition, "the path is missing")
	}
	return &csi.Response{}, nil
}

// An id that does not parse names no volume.
func (d *driver) NodeGetVolumeStats(ctx context.Context, req *csi.Request) (*csi.Response, error) {
	if _, err := strconv.Atoi(req.VolumeId); err != nil {
		return nil, status.Error(codes.NotFound, "bad id")
	}
	return &csi.Response{}, nil
}

func (d *driver) refresh() error {
	if len(d.mounts) > 0 {
		return strconv.ErrRange
	}
	_, err := os.Stat("/etc/driver")
	return err
}

// Probe has one code for a plugin that is not healthy.
func (d *driver) Probe(ctx context.Context, req *csi.Request) (*csi.Response, error) {
	if err := d.refresh(); err != nil {
		return nil, status.Error(codes.FailedPrecondition, "the configuration is not there")
	}
	return &csi.Response{}, nil
}
