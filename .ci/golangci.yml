version: "2"
run:
  tests: true
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nilerr, revive, unconvert, unparam, copyloopvar, intrange]
  settings:
    misspell:
      ignore-rules: [mosquitto] # the MQTT broker
  exclusions:
    presets: [std-error-handling]
    rules:
      # Each of these names is described once, where it is declared.
      - {path: 'model/types\.go', linters: [revive], text: 'comment on exported type'}
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
