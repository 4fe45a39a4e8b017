// Package signupv1 is a service whose request has rules, for protovalidate and for the validator middleware.
package signupv1

import "errors"

// PROTOVALIDATE is the folder that holds buf/validate/validate.proto.
//go:generate protoc -I.. -I$PROTOVALIDATE --go_out=paths=source_relative:.. --go-grpc_out=paths=source_relative:.. signupv1/signup.proto

// Validate is the method that the validator middleware looks for.
func (r *CreateUserRequest) Validate() error {
	if r.GetName() == "" {
		return errors.New("name is required")
	}
	return nil
}
