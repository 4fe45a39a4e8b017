- id: grpcstatuslint
  name: grpcstatuslint
  description: Report wrong gRPC status codes in the changed files, and those that the commit causes elsewhere.
  entry: grpcstatuslint -and-since HEAD
  language: golang
  require_serial: true
  files: &files '(\.go|\.(?i:json)|(^|/)(go\.(mod|work)|\.grpcstatuslint\.ya?ml))$'
  exclude: &exclude '(^|/)(vendor|testdata|node_modules)/'

- id: grpcstatuslint-fix
  name: grpcstatuslint -fix
  description: Correct wrong gRPC status codes in the changed files and where the commit causes them, and report the rest.
  entry: grpcstatuslint -and-since HEAD -fix
  language: golang
  require_serial: true
  files: *files
  exclude: *exclude
