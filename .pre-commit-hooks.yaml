- id: grpcstatuslint
  name: grpcstatuslint
  description: Report wrong gRPC status codes in the changed files.
  entry: grpcstatuslint
  language: golang
  require_serial: true
  files: &files '(\.go|\.(?i:json)|(^|/)(go\.(mod|work)|\.grpcstatuslint\.ya?ml))$'
  exclude: &exclude '(^|/)(vendor|testdata|node_modules)/'

- id: grpcstatuslint-fix
  name: grpcstatuslint -fix
  description: Correct wrong gRPC status codes in the changed files, and report the rest.
  entry: grpcstatuslint -fix
  language: golang
  require_serial: true
  files: *files
  exclude: *exclude
