package run

import (
	"cmp"
	"runtime/debug"
)

// Commit is set by the Makefile. A plain go build leaves it to Go's own stamp.
var Commit string

// Version returns the version and commit.
func Version() string { return "0.1.0+" + cmp.Or(Commit, stamped(), "unknown") }

func stamped() string {
	const short = 7
	if build, known := debug.ReadBuildInfo(); known {
		for _, setting := range build.Settings {
			if setting.Key == "vcs.revision" {
				return setting.Value[:min(short, len(setting.Value))]
			}
		}
	}
	return ""
}
