version: "2"
linters:
  enable:
    - errorlint
    - gocritic
    - misspell
    - revive
    - unconvert
    - unparam
  settings:
    errcheck:
      exclude-functions:
        # Nothing is lost when closing what was only read, or removing a draft, fails.
        - (*os.File).Close
        - (io.ReadCloser).Close
        - (*graphmeter/internal/files/input.stream).Close
        - os.Remove
        # Tables go to a buffer, whose flush is checked; warnings have no one to fail to.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
  exclusions:
    rules:
      # The comparison is in the pointer checks that cgo writes.
      - path: comm/mpi/
        linters: [gocritic]
        text: dupSubExpr
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
