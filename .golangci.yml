version: "2"
run:
  build-tags: [e2e]
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - gocyclo
    - intrange
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    depguard:
      rules:
        solver-knows-no-kubernetes:
          files: ["**/solver/**"]
          deny:
            - pkg: k8s.io
            - pkg: sigs.k8s.io
            - pkg: github.com/wardrota/wardrota/api
            - pkg: github.com/wardrota/wardrota/internal
    gocyclo:
      min-complexity: 22
    modernize:
      # Kubernetes' code generators read omitempty on metadata.
      disable: [omitzero]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/wardrota/wardrota]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
