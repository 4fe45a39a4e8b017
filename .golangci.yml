version: "2"

run:
  build-tags: [e2e]
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - misspell
    - modernize
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    # The stages, in order. Each may import itself and those before it; a test may import any.
    depguard:
      rules:
        model:
          files: ["**/internal/model/**", "!$test"]
          list-mode: lax
          allow: [&model github.com/grpcstatuslint/grpcstatuslint/internal/model]
          deny: &others [{pkg: github.com/grpcstatuslint/grpcstatuslint, desc: a stage imports only itself and those before it}]
        settings:
          files: ["**/internal/settings/**", "!$test"]
          list-mode: lax
          allow: [*model, &settings github.com/grpcstatuslint/grpcstatuslint/internal/settings]
          deny: *others
        extract:
          files: ["**/internal/extract/**", "!$test"]
          list-mode: lax
          allow: [*model, *settings, &extract github.com/grpcstatuslint/grpcstatuslint/internal/extract]
          deny: *others
        solve:
          files: ["**/internal/solve/**", "!$test"]
          list-mode: lax
          allow: [*model, *settings, *extract, &solve github.com/grpcstatuslint/grpcstatuslint/internal/solve]
          deny: *others
        cause:
          files: ["**/internal/cause/**", "!$test"]
          list-mode: lax
          allow: [*model, *settings, *extract, *solve, &cause github.com/grpcstatuslint/grpcstatuslint/internal/cause]
          deny: *others
        rule:
          files: ["**/internal/rule/**", "!$test"]
          list-mode: lax
          allow: [*model, *settings, *extract, *solve, *cause, &rule github.com/grpcstatuslint/grpcstatuslint/internal/rule]
          deny: *others
        retry:
          files: ["**/internal/retry/**", "!$test"]
          list-mode: lax
          allow: [*model, *settings, *extract, *solve, *cause, *rule, &retry github.com/grpcstatuslint/grpcstatuslint/internal/retry]
          deny: *others
        load:
          files: ["**/internal/load/**", "!$test"]
          list-mode: lax
          allow: [*model, *settings, *extract, *solve, *cause, *rule, *retry, &load github.com/grpcstatuslint/grpcstatuslint/internal/load]
          deny: *others
        app:
          files: ["**/internal/app/**", "!$test"]
          list-mode: lax
          allow: [*model, *settings, *extract, *solve, *cause, *rule, *retry, *load, &app github.com/grpcstatuslint/grpcstatuslint/internal/app]
          deny: *others
    misspell:
      ignore-rules: [cancelled] # the wire name of a code
    nolintlint:
      require-explanation: true
      require-specific: true

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/grpcstatuslint/grpcstatuslint]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
