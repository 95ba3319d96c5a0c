//go:build interchange

package main

import "testing"

// This needs the Python packages that make test-interchange installs.
func TestInterchange(t *testing.T) { runScripts(t, "testdata/interchange") }
