# "golangci-lint custom" reads this file and builds ./custom-gcl, which has grpcstatuslint in it.
# In a copy, point path at your clone of grpcstatuslint.
version: v2.15.0
plugins:
  - module: github.com/grpcstatuslint/grpcstatuslint
    import: github.com/grpcstatuslint/grpcstatuslint/plugin
    path: .
