package cause

import (
	"regexp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// This file holds the codes of the Container Storage Interface, whose specification wins over the usual advice.

// csiError is one condition in the tables of errors of the specification.
type csiError struct {
	// methods are separated by spaces. The empty string stands for all of them.
	methods string
	code    catalog.Code
	// words recognise the condition in a message, or in the name of the field that a guard reads.
	// A row without them is for a cause that has this code anyway.
	words *regexp.Regexp
	// refines is the cause that the words make more exact. If it is None, they show one of this kind by themselves.
	refines, kind Kind
}

var csiErrors = []csiError{
	{"", catalog.Aborted, regexp.MustCompile(`\boperation\b.*\b(pending|in progress|already exists)\b`), None, Conflict},
	{"ListVolumes ListSnapshots", catalog.Aborted, regexp.MustCompile(`token`), BadRequest, BadRequest},
	{"CreateVolume ControllerExpandVolume NodeExpandVolume", catalog.OutOfRange, regexp.MustCompile(`(capacity|size|bytes)\b.*\b(exceeds?|larger|smaller|less than|greater|too)\b`), BadRequest, BadRequest},
	{"NodePublishVolume", catalog.FailedPrecondition, regexp.MustCompile(`staging.?target.?path`), BadRequest, BadRequest},
	{"NodePublishVolume NodeStageVolume", catalog.FailedPrecondition, regexp.MustCompile(`\bmust be (called|staged|published|attached)\b`), None, Precondition},
	{"ControllerPublishVolume", catalog.ResourceExhausted, regexp.MustCompile(`\b(max\w*|too many|limit of|any more)\b.*\bvolumes\b|\battach\w* limit\b`), None, Exhausted},
	{"ControllerPublishVolume", catalog.FailedPrecondition, regexp.MustCompile(`\b(attached|published) to (another|a different|the wrong)\b`), None, Precondition},
	{
		"DeleteVolume DeleteSnapshot DeleteVolumeGroupSnapshot ControllerExpandVolume NodeExpandVolume", catalog.FailedPrecondition,
		regexp.MustCompile(`\b(is in use|still (in use|used|attached|published|staged))\b`), None, Precondition,
	},
	{"CreateVolume CreateSnapshot CreateVolumeGroupSnapshot", catalog.ResourceExhausted, noRoom, None, Exhausted},
	{methods: "Probe CreateVolumeGroupSnapshot GetMetadataDelta", code: catalog.FailedPrecondition},
	{methods: "GetMetadataAllocated GetMetadataDelta", code: catalog.OutOfRange},
	{methods: "CreateVolume ControllerPublishVolume CreateSnapshot NodeStageVolume NodePublishVolume CreateVolumeGroupSnapshot", code: catalog.AlreadyExists},
	{
		methods: "CreateVolume ControllerPublishVolume ControllerUnpublishVolume ValidateVolumeCapabilities ControllerGetVolume ControllerModifyVolume " +
			"GetSnapshot ControllerExpandVolume NodeStageVolume NodeUnstageVolume NodePublishVolume NodeUnpublishVolume NodeGetVolumeStats " +
			"NodeExpandVolume GetVolumeGroupSnapshot GetMetadataAllocated GetMetadataDelta",
		code: catalog.NotFound,
	},
}

// csiMethod returns the RPC of CSI that the failure happens in, or "".
func (f *Failure) csiMethod() string {
	for call := f.At.Call; call != nil; call = call.Caller {
		for _, served := range call.Func.Serves {
			if strings.HasPrefix(served.Service, "csi.v1.") {
				return served.Method.GoName
			}
		}
	}
	return ""
}

// MustSucceedIfAbsent reports whether the failure is in an RPC for which no code is right if its entity is not there.
func (f *Failure) MustSucceedIfAbsent() bool {
	return strings.HasPrefix(f.csiMethod(), "Delete") || f.csiMethod() == "ControllerUnpublishVolume"
}

// MustFailAs reports whether the specification gives this code to every failure of the RPC, the plugin's own too.
func (f *Failure) MustFailAs(code catalog.Code) bool {
	return code == catalog.FailedPrecondition && f.csiMethod() == "Probe"
}

// underProtocol accepts the codes that the specification lists for the RPC, and advises the one for the condition.
func (f *Failure) underProtocol(c Cause) Cause {
	method := f.csiMethod()
	if method == "" || c.Kind == ServerFault || c.IsOfContext() {
		return c
	}
	if c.Kind == NotFound && f.MustSucceedIfAbsent() {
		return Cause{}
	}
	text := strings.ToLower(f.Message() + " " + f.Guard.Name + " " + f.parsedField())
	lacksField := c.Kind == BadRequest && f.Guard.Empty
	for _, row := range csiErrors {
		if row.methods != "" && !slices.Contains(strings.Fields(row.methods), method) {
			continue
		}
		shows := row.refines == None && f.Guard.Form != Answer || row.refines != None && row.refines == c.Kind
		switch {
		case shows && row.words != nil && row.words.MatchString(text):
			if c.Kind != row.kind {
				c = Cause{Kind: row.kind}
			}
			c.Evidence, c.fixed = Protocol, row.code
			return c
		case !lacksField && row.methods != "":
			c = c.allowing(row.code)
		}
	}
	return c
}

// parsedField names the field that a library's function has failed on, if it is given one first.
func (f *Failure) parsedField() string {
	for behind := range f.Behind {
		if behind.Guard.Form == Input && behind.Site.Instr().Calls() && len(behind.Site.Instr().Args) > 0 {
			return f.finder.nameOf(behind.Site.Arg(0), behind.Call, false)
		}
	}
	return ""
}
