//go:build !amd64

package simd

import "testing"

func atEachLevel(t *testing.T, test func(*testing.T)) { test(t) }
